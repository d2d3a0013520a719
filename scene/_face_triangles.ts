import { countTriangles, coverFaces } from "../geometry/cover_faces.ts";
import { countVertices } from "../geometry/points.ts";
import { slabArray } from "../geometry/slab.ts";
import { TriangleList } from "../geometry/triangle_list_builder.ts";

const newIndices = (length: number): Uint32Array => slabArray(Uint32Array, length);

/** Whether every face has three corners. */
export function allTriangles(faces: Int32Array): boolean {
  if (faces.length % 4 !== 0 && faces.length % 4 !== 3) return false;
  for (let at = 0; at < faces.length; at += 4) {
    if ((faces[at] | faces[at + 1] | faces[at + 2]) < 0) return false;
    if (at + 3 < faces.length && faces[at + 3] !== -1) return false;
  }
  return true;
}

// Whether a quad, seen along its normal, is convex by a margin that rounding cannot cross.
function isPlainlyConvex(p: Float32Array, faces: Int32Array, at: number): boolean {
  const a = 3 * faces[at], b = 3 * faces[at + 1], c = 3 * faces[at + 2], d = 3 * faces[at + 3];
  const ex = p[b] - p[a], ey = p[b + 1] - p[a + 1], ez = p[b + 2] - p[a + 2];
  const ux = p[c] - p[a], uy = p[c + 1] - p[a + 1], uz = p[c + 2] - p[a + 2];
  const vx = p[d] - p[b], vy = p[d + 1] - p[b + 1], vz = p[d + 2] - p[b + 2];
  // The diagonals u and v must cross well inside both: at these shares of their lengths.
  const uu = ux * ux + uy * uy + uz * uz, vv = vx * vx + vy * vy + vz * vz;
  const uv = ux * vx + uy * vy + uz * vz, spread = uu * vv - uv * uv;
  const eu = ex * ux + ey * uy + ez * uz, ev = ex * vx + ey * vy + ez * vz;
  const alongU = (eu * vv - ev * uv) / spread, alongV = (eu * uv - ev * uu) / spread;
  return spread > 1e-6 * uu * vv && Math.abs(alongU - 0.5) < 0.49 && Math.abs(alongV - 0.5) < 0.49;
}

/**
 * Triangulates faces as `triangulateFaces` does, at less cost for triangles and convex quads.
 * `allocate` gives the array for so many indices.
 */
export function faceTriangles(
  positions: Float32Array,
  faces: Int32Array,
  allocate = newIndices,
): Uint32Array {
  const vertexCount = countVertices(positions, 3), { length } = faces;
  const indices = allocate(3 * countTriangles(faces, vertexCount));
  let at = 0, written = 0;
  while (at + 2 < length && (faces[at] | faces[at + 1] | faces[at + 2]) >= 0) {
    const isQuad = at + 3 < length && faces[at + 3] >= 0;
    if (isQuad && at + 4 < length && faces[at + 4] >= 0) break;
    if (isQuad && !isPlainlyConvex(positions, faces, at)) break;
    for (let second = at + 1; second <= at + (isQuad ? 2 : 1); second++) {
      indices[written++] = faces[at];
      indices[written++] = faces[second];
      indices[written++] = faces[second + 1];
    }
    at += isQuad ? 5 : 4;
  }
  if (at >= length) return indices;
  const list = new TriangleList(faces, indices, false);
  list.start = at;
  list.count = written / 3;
  coverFaces({ positions, vertexCount, dimensions: 3, indices: faces }, list, false);
  return list.indices;
}
