import { matrixDeterminant } from "../geometry/matrix.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import { cross } from "./_vectors.ts";
import type { LightmapLayout, LightmappedShape } from "./lightmap_layout.ts";

/** The triangles of all lit shapes as one mesh in the world, counter-clockwise from their fronts. */
export interface Surfaces {
  /** Measured from the stage's origin. */
  positions: Float32Array;
  /** Unit shading normals; zeros where triangles are flat. */
  normals: Float32Array;
  /** Places on the pages, in texels. */
  places: Float32Array;
  /** For each vertex, the height of the narrowest triangle that has it. */
  narrowest: Float32Array;
  indices: Uint32Array;
  /** For each triangle, its chart. */
  charts: Uint32Array;
  /** For each chart: its page, whether its back can be seen, and whether that is the side to light. */
  pages: Uint16Array;
  doubleSided: Uint8Array;
  turned: Uint8Array;
}

function placeVertices(
  { shape, charts: { sourceVertices } }: LightmappedShape,
  { surfaces, first, origin }: { surfaces: Surfaces; first: number; origin: Vec3 },
): void {
  const { positions, normals } = shape.mesh(), m = shape.worldMatrix;
  const [x, y, z] = [0, 4, 8].map((at): Vec3 => [m[at], m[at + 1], m[at + 2]]);
  // Normals turn by the cofactors.
  const turn = [...cross(y, z), ...cross(z, x), ...cross(x, y)];
  const side = matrixDeterminant(m) < 0 ? -1 : 1, turned = [0, 0, 0];
  sourceVertices.forEach((source, vertex) => {
    const from = 3 * source, to = 3 * (first + vertex);
    for (let k = 0; k < 3; k++) {
      surfaces.positions[to + k] = m[k] * positions[from] + m[4 + k] * positions[from + 1] +
        m[8 + k] * positions[from + 2] + (m[12 + k] - origin[k]);
      if (!normals) continue;
      turned[k] = turn[k] * normals[from] + turn[3 + k] * normals[from + 1] +
        turn[6 + k] * normals[from + 2];
    }
    const scale = side / Math.sqrt(turned[0] ** 2 + turned[1] ** 2 + turned[2] ** 2);
    for (let k = 0; k < 3; k++) surfaces.normals[to + k] = turned[k] * scale || 0;
  });
}

/** Winds a triangle to face the way that its normals do. Gives its least height; 0 if it has no area. */
function orient({ positions: p, normals: n, indices }: Surfaces, at: number): number {
  const a = 3 * indices[at], b = 3 * indices[at + 1], c = 3 * indices[at + 2];
  const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
  const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
  const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
  const facing = x * (n[a] + n[b] + n[c]) + y * (n[a + 1] + n[b + 1] + n[c + 1]) +
    z * (n[a + 2] + n[b + 2] + n[c + 2]);
  if (facing < 0) [indices[at + 1], indices[at + 2]] = [c / 3, b / 3];
  const longest = Math.max(
    ux * ux + uy * uy + uz * uz,
    vx * vx + vy * vy + vz * vz,
    (ux - vx) ** 2 + (uy - vy) ** 2 + (uz - vz) ** 2,
  );
  return Math.sqrt((x * x + y * y + z * z) / longest) || 0;
}

/** Gathers the triangles that have area. */
export function gatherSurfaces({ shapes, pages }: LightmapLayout, origin: Vec3): Surfaces {
  const total = (count: (lit: LightmappedShape) => number) =>
    shapes.reduce((sum, lit) => sum + count(lit), 0);
  const vertices = total(({ uvs }) => uvs.length / 2),
    corners = total(({ charts }) => charts.indices.length);
  const chartCount = total(({ charts }) => charts.chartCount);
  const surfaces: Surfaces = {
    positions: new Float32Array(3 * vertices),
    normals: new Float32Array(3 * vertices),
    places: new Float32Array(2 * vertices),
    narrowest: new Float32Array(vertices).fill(Infinity),
    indices: new Uint32Array(corners),
    charts: new Uint32Array(corners / 3),
    pages: new Uint16Array(chartCount),
    doubleSided: new Uint8Array(chartCount),
    turned: new Uint8Array(chartCount),
  };
  const { indices, narrowest } = surfaces;
  let first = 0, firstChart = 0, at = 0;
  for (const lit of shapes) {
    const { shape, page, uvs, charts } = lit, { width, height } = pages[page];
    const mirrors = +(matrixDeterminant(shape.worldMatrix) < 0);
    placeVertices(lit, { surfaces, first, origin });
    surfaces.places.set(uvs.map((value, i) => value * (i & 1 ? height : width)), 2 * first);
    surfaces.pages.fill(page, firstChart, firstChart + charts.chartCount);
    surfaces.doubleSided.fill(
      +!!shape.material.doubleSided,
      firstChart,
      firstChart + charts.chartCount,
    );
    charts.triangleCharts.forEach((chart, triangle) => {
      if (chart < 0) return;
      indices[at] = first + charts.indices[3 * triangle];
      indices[at + 1 + mirrors] = first + charts.indices[3 * triangle + 1];
      indices[at + 2 - mirrors] = first + charts.indices[3 * triangle + 2];
      const least = orient(surfaces, at);
      if (!least) return;
      surfaces.charts[at / 3] = firstChart + chart;
      for (const end = at + 3; at < end; at++) {
        narrowest[indices[at]] = Math.min(narrowest[indices[at]], least);
      }
    });
    first += uvs.length / 2;
    firstChart += charts.chartCount;
  }
  return {
    ...surfaces,
    indices: indices.subarray(0, at),
    charts: surfaces.charts.subarray(0, at / 3),
  };
}
