// The bounds and statistics of many shapes in the world.
import { type Box, emptyBox, transformBox } from "../geometry/box.ts";
import type { Mesh } from "../geometry/mesh.ts";
import { AreaMeter } from "./_area_meter.ts";
import { faceTriangles } from "./_face_triangles.ts";
import { checkGeometry } from "./_geometry_mesh.ts";
import type { FaceGeometry } from "./geometry.ts";
import { isCollapsed } from "./is_collapsed.ts";
import type { SceneStats } from "./scene.ts";
import type { Shape } from "./shape.ts";

// Up to this many entries of `faces`, measuring afresh costs less than keeping anything would.
const FEW_CORNERS = 256;

let room: Uint32Array | undefined;
const borrowIndices = (length: number) =>
  (room ??= new Uint32Array(3 * FEW_CORNERS)).subarray(0, length);

/** The smallest world box around shapes, and around a box that it grows in place. */
export function boundsOf(shapes: Shape[], { min, max }: Box = emptyBox()): Box {
  for (const shape of shapes) {
    // Most shapes are well inside, which their turned local box shows without a look at any vertex.
    const rough = transformBox(shape.localBounds(), shape.worldMatrix);
    if (min.every((least, axis) => least <= rough.min[axis] && rough.max[axis] <= max[axis])) {
      continue;
    }
    if (isCollapsed(shape)) continue;
    const box = shape.bounds();
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], box.min[axis]);
      max[axis] = Math.max(max[axis], box.max[axis]);
    }
  }
  return { min, max };
}

// Adds the finite triangles and corners of a few faces under an affine matrix.
function addFaces(stats: SceneStats, { positions: p, faces }: FaceGeometry, m: Float64Array): void {
  const indices = faceTriangles(p, faces, borrowIndices), { min, max } = stats;
  stats.triangles += indices.length / 3;
  for (let at = 0; at < m.length; at++) if (!Number.isFinite(m[at])) return;
  let twiceArea = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const a = 3 * indices[at], b = 3 * indices[at + 1], c = 3 * indices[at + 2];
    const ex = p[b] - p[a], ey = p[b + 1] - p[a + 1], ez = p[b + 2] - p[a + 2];
    const fx = p[c] - p[a], fy = p[c + 1] - p[a + 1], fz = p[c + 2] - p[a + 2];
    const ux = m[0] * ex + m[4] * ey + m[8] * ez, vx = m[0] * fx + m[4] * fy + m[8] * fz;
    const uy = m[1] * ex + m[5] * ey + m[9] * ez, vy = m[1] * fx + m[5] * fy + m[9] * fz;
    const uz = m[2] * ex + m[6] * ey + m[10] * ez, vz = m[2] * fx + m[6] * fy + m[10] * fz;
    const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
    const length = Math.sqrt(x * x + y * y + z * z);
    if (length < Infinity) twiceArea += length;
  }
  stats.area += twiceArea / 2;
  for (let at = 0; at < indices.length; at++) {
    const from = 3 * indices[at], x = p[from], y = p[from + 1], z = p[from + 2];
    if (!Number.isFinite(x + y + z)) continue;
    for (let axis = 0; axis < 3; axis++) {
      const moved = m[axis] * x + m[4 + axis] * y + m[8 + axis] * z + m[12 + axis];
      if (moved < min[axis]) min[axis] = moved;
      if (moved > max[axis]) max[axis] = moved;
    }
  }
}

/** Counts and measures shapes, without normals or any other attribute of their meshes. */
export function measureShapes(shapes: Shape[]): SceneStats {
  const stats = { shapes: shapes.length, triangles: 0, area: 0, ...emptyBox() };
  const instances = new Map<Mesh, Shape[]>();
  for (const shape of shapes) {
    const { geometry } = shape;
    if (geometry.type === "faces" && geometry.faces?.length <= FEW_CORNERS) {
      checkGeometry(geometry);
      if (isCollapsed(shape)) stats.triangles += shape.triangleCount();
      else addFaces(stats, geometry, shape.worldMatrix);
      continue;
    }
    const mesh = shape._cache().bareMesh();
    if (!instances.get(mesh)?.push(shape)) instances.set(mesh, [shape]);
  }
  for (const [mesh, group] of instances) {
    if (mesh.indices.length === 0) continue;
    const meter = new AreaMeter(mesh);
    stats.triangles += group.length * mesh.indices.length / 3;
    for (const shape of group) stats.area += meter.area(shape.worldMatrix);
    boundsOf(group, stats);
  }
  if (stats.triangles === 0) boundsOf(shapes, stats);
  return stats;
}
