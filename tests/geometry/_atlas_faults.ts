// Checks an atlas by brute force, with none of the library's own measures.
import { assert, assertEquals } from "@std/assert";
import { type Atlas, transformPoint, type UnwrapInstance } from "../../geometry/mod.ts";

type Point = [number, number];

/** Texels a unit along the most and the least stretched direction of a triangle, and its area. */
export interface Stretch {
  instance: number;
  most: number;
  least: number;
  area: number;
}

const side = (a: Point, b: Point, [x, y]: Point) =>
  (b[1] - a[1]) * (x - a[0]) - (b[0] - a[0]) * (y - a[1]);

// By separating axes; the texel is already within the triangle's bounds.
function touches(corners: Point[], x: number, y: number): boolean {
  const square: Point[] = [[x, y], [x + 1, y], [x, y + 1], [x + 1, y + 1]];
  return corners.every((a, k) => square.some((p) => side(a, corners[(k + 1) % 3], p) > 0));
}

function stretchOf(world: number[][], [a, b, c]: Point[]) {
  const u = world[1].map((x, i) => x - world[0][i]), v = world[2].map((x, i) => x - world[0][i]);
  const base = Math.hypot(...u), along = u.reduce((sum, x, i) => sum + x * v[i], 0) / base;
  const height = Math.hypot(...v.map((x, i) => x - u[i] * along / base));
  const [p, q] = [0, 1].map((i) => (b[i] - a[i]) / base);
  const [r, s] = [p, q].map((x, i) => (c[i] - a[i] - x * along) / height);
  const sum = Math.hypot(p + s, q - r), difference = Math.hypot(p - s, q + r);
  const area = base * height / 2;
  return { most: (sum + difference) / 2, least: Math.abs(sum - difference) / 2, area };
}

/**
 * Asserts that the triangles are the meshes' own, on their pages, neither flipped nor on each other,
 * and that charts are `padding` apart. Gives each triangle's stretch.
 */
export function checkAtlas(instances: UnwrapInstance[], atlas: Atlas, padding = 2): Stretch[] {
  const owners = atlas.pages.map(({ width, height }) => new Int32Array(width * height));
  const taken = owners.map(({ length }) => new Uint8Array(length)), stretches: Stretch[] = [];
  let firstChart = 1;
  atlas.instances.forEach(({ page, uvs, charts }, instance) => {
    const { mesh, matrix } = instances[instance], { width, height } = atlas.pages[page];
    assertEquals(charts.indices.map((vertex) => charts.sourceVertices[vertex]), mesh.indices);
    assert(uvs.every((x) => x >= 0 && x <= 1), "a UV is off the page");
    charts.triangleCharts.forEach((chart, t) => {
      if (chart < 0) return;
      const corners = [...charts.indices.subarray(3 * t, 3 * t + 3)]
        .map((v): Point => [uvs[2 * v] * width, uvs[2 * v + 1] * height]);
      assert(side(corners[0], corners[1], corners[2]) > -1e-4, `triangle ${t} is flipped`);
      const world = [...mesh.indices.subarray(3 * t, 3 * t + 3)]
        .map((v) => [...mesh.positions.subarray(3 * v, 3 * v + 3)])
        .map((point) => matrix ? transformPoint(matrix, point) : point);
      stretches.push({ instance, ...stretchOf(world, corners) });
      const [xs, ys] = [0, 1].map((i) => corners.map((corner) => corner[i]));
      for (let y = Math.floor(Math.min(...ys)); y < Math.max(...ys); y++) {
        for (let x = Math.floor(Math.min(...xs)); x < Math.max(...xs); x++) {
          if (!touches(corners, x, y)) continue;
          const at = y * width + x, probe: Point = [x + 0.4713, y + 0.5291];
          assert([0, firstChart + chart].includes(owners[page][at]), "two charts share a texel");
          owners[page][at] = firstChart + chart;
          if (!corners.every((a, k) => side(a, corners[(k + 1) % 3], probe) > 0)) continue;
          assert(taken[page][at]++ === 0, "a chart lies on itself");
        }
      }
    });
    firstChart += charts.chartCount;
  });
  atlas.pages.forEach(({ width, height }, page) =>
    owners[page].forEach((owner, at) => {
      const x = at % width, y = (at - x) / width;
      for (let row = y; owner && row <= Math.min(y + padding, height - 1); row++) {
        for (let i = Math.max(x - padding, 0); i <= Math.min(x + padding, width - 1); i++) {
          const other = owners[page][row * width + i];
          if (other && other !== owner) throw new Error(`Two charts are too near at ${x}, ${y}`);
        }
      }
    })
  );
  return stretches;
}

/** The share of the area that is within a factor of `density` in every direction. */
export function shareWithin(stretches: Stretch[], density: number, factor: number): number {
  const sum = (list: Stretch[]) => list.reduce((sum, { area }) => sum + area, 0);
  const near = stretches.filter((s) => s.most < density * factor && s.least > density / factor);
  return sum(near) / sum(stretches);
}
