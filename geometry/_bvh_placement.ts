// What both kinds of top level need to know about an instance's matrix.
import {
  HEADER_PACKETS,
  NO_TRIANGLE,
  PACKET_NUMBERS,
  PACKET_WORDS,
  packetsStart,
  readCorners,
} from "./_bvh_layout.ts";
import { type Box, isEmptyBox, transformBox } from "./box.ts";
import { buildBvh } from "./build_bvh.ts";
import { stateOf } from "./_bvh_state.ts";
import type { Bvh } from "./bvh.ts";
import { invertMatrix } from "./matrix.ts";

/** A tree in the world. */
export interface Placement {
  bvh: Bvh;
  /** Both are missing for the identity. */
  matrix?: Float64Array;
  inverse?: Float64Array;
  /** The box in the world. */
  box: Box;
}

/** A copy of a matrix that is known to be finite and affine; nothing for the identity. */
export function checkedMatrix(
  matrix: ArrayLike<number> | undefined,
  instance: number,
): Float64Array | undefined {
  if (!matrix) return undefined;
  const copy = new Float64Array(matrix);
  if (copy.length !== 16 || !copy.every(Number.isFinite)) {
    throw new RangeError(`The matrix of instance ${instance} must be 16 finite numbers`);
  }
  if (Math.abs(copy[3]) + Math.abs(copy[7]) + Math.abs(copy[11]) + Math.abs(copy[15] - 1) > 1e-6) {
    throw new RangeError(`The matrix of instance ${instance} must have a last row of 0, 0, 0, 1`);
  }
  copy[3] = copy[7] = copy[11] = 0;
  copy[15] = 1;
  return copy.every((value, i) => value === (i % 5 ? 0 : 1)) ? undefined : copy;
}

/** A tree of the same triangles, moved by `matrix`. */
function transformedTree(bvh: Bvh, matrix: Float64Array): Bvh {
  const { words, floats } = stateOf(bvh);
  const soup = new Float32Array(9 * bvh.triangleCount).fill(NaN), corners = new Float64Array(9);
  const first = packetsStart(words);
  for (let i = 0; i < 4 * words[HEADER_PACKETS]; i++) {
    const lane = first + (i >> 2) * PACKET_WORDS + (i & 3);
    const triangle = words[lane + PACKET_NUMBERS] & NO_TRIANGLE;
    if (triangle === NO_TRIANGLE) continue;
    readCorners(floats, lane, matrix, corners);
    soup.set(corners, 9 * triangle);
  }
  return buildBvh(soup);
}

/** How much the linear part of a matrix can lengthen a vector, roughly. */
function stretch(m: Float64Array): number {
  let most = 0;
  for (let i = 0; i < 11; i++) most = Math.max(most, Math.abs(m[i]));
  return most;
}

/** Places a tree. No ray can be taken back through a matrix that flattens, so that is applied to a copy. */
export function place(bvh: Bvh, matrix: Float64Array | undefined): Placement {
  if (!matrix) return { bvh, matrix, inverse: undefined, box: bvh.bounds };
  const inverse = invertMatrix(matrix);
  if (!inverse || stretch(matrix) * stretch(inverse) > 1e9) {
    return place(transformedTree(bvh, matrix), undefined);
  }
  return { bvh, matrix, inverse, box: transformBox(bvh.bounds, matrix) };
}

/** The box of a placement, widened by more than single precision can move a hit on it. */
export function paddedBox({ box, matrix }: Pick<Placement, "box" | "matrix">): Box {
  if (isEmptyBox(box)) return box;
  const { min, max } = box;
  let size = 0;
  for (let axis = 0; axis < 3; axis++) {
    const lever = matrix ? Math.abs(min[axis] - matrix[12 + axis]) : 0;
    size = Math.max(size, max[axis] - min[axis] + lever);
  }
  const padding = (x: number) => size * 2 ** -18 + Math.abs(x) * 2 ** -22;
  return {
    min: [min[0] - padding(min[0]), min[1] - padding(min[1]), min[2] - padding(min[2])],
    max: [max[0] + padding(max[0]), max[1] + padding(max[1]), max[2] + padding(max[2])],
  };
}
