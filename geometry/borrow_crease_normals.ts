// @internal Shared between modules; no part of the public API.
import { buildNormalTree, sumNearNormals } from "./_normal_tree.ts";
import { loadSurface, type Surface } from "./_surface.ts";
import type { CreaseNormalsOptions } from "./crease_normals.ts";

// Blends the corners of a vertex that has too many for the kernel, which gave them their mean.
function blendCrowd(
  { buffer, at }: Surface,
  corners: Int32Array,
  limit: number,
  result: Float32Array,
): void {
  const normals = new Float32Array(buffer, at.normals),
    angles = new Float32Array(buffer, at.angles);
  const faceOf = new Int32Array(buffer, at.faceOf);
  const fan = new Float64Array(4 * corners.length), sum = new Float64Array(3);
  corners.forEach((corner, i) => {
    const from = 3 * (at.faceOf ? faceOf[corner] : Math.floor(corner / 3));
    for (let axis = 0; axis < 3; axis++) fan[4 * i + axis] = normals[from + axis];
    fan[4 * i + 3] = angles[corner];
  });
  const tree = buildNormalTree(fan, Array.from(corners, (_, i) => 4 * i));
  corners.forEach((corner, i) => {
    if (fan[4 * i] === 0 && fan[4 * i + 1] === 0 && fan[4 * i + 2] === 0) return;
    sumNearNormals(tree, fan, 4 * i, limit, sum.fill(0));
    const length = Math.hypot(sum[0], sum[1], sum[2]), usable = length > 1e-3 * fan[4 * i + 3];
    for (let axis = 0; axis < 3; axis++) {
      result[3 * corner + axis] = usable ? sum[axis] / length : fan[4 * i + axis];
    }
  });
}

/** The dot product of normals above which two faces blend. */
export function creaseLimit(creaseAngle: number): number {
  // The margin keeps faces at exactly the crease angle apart, however their normals were rounded.
  return creaseAngle >= Math.PI ? -2 : Math.cos(creaseAngle) + 4e-7;
}

/** The result of `creaseNormals` as a view of the kernel's memory: the next normals overwrite it. */
export function borrowCreaseNormals(
  positions: ArrayLike<number>,
  options: CreaseNormalsOptions,
): Float32Array {
  const { creaseAngle = Math.PI / 3 } = options;
  if (!(creaseAngle >= 0)) {
    throw new RangeError(`creaseAngle must be 0 or more, not ${creaseAngle}`);
  }
  const limit = creaseLimit(creaseAngle);
  const surface = loadSurface(positions, options), { kernel, buffer, at } = surface;
  kernel.group(at.places, at.corners);
  const crowded = kernel.blend(at.places, at.corners, limit, at.positions);
  const result = new Float32Array(buffer, at.positions, 3 * surface.cornerCount);
  if (crowded === 0) return result;
  const most: number = kernel.MAX_PAIRWISE.value, corners = new Int32Array(buffer, at.corners);
  let start = 0;
  for (const end of new Int32Array(buffer, at.places, surface.placeCount)) {
    if (end - start > most) blendCrowd(surface, corners.subarray(start, end), limit, result);
    start = end;
  }
  return result;
}
