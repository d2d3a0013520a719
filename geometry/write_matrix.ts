// @internal Shared between modules; no part of the public API.
// Matrix arithmetic into an array that the caller has, which it gives back.
import type { MatrixParts } from "./matrix.ts";

const ORIGIN = [0, 0, 0], NO_TURN = [0, 0, 0, 1], SAME_SIZE = [1, 1, 1];

/** Writes the result of `composeMatrix`. */
export function writeComposed(matrix: Float64Array, parts: MatrixParts): Float64Array {
  const { translation = ORIGIN, rotation = NO_TURN, scale = SAME_SIZE } = parts;
  const x = rotation[0], y = rotation[1], z = rotation[2], w = rotation[3];
  const squaredLength = x * x + y * y + z * z + w * w;
  const k = squaredLength === 0 ? 0 : 2 / squaredLength;
  matrix[0] = (1 - k * (y * y + z * z)) * scale[0];
  matrix[1] = k * (x * y + z * w) * scale[0];
  matrix[2] = k * (x * z - y * w) * scale[0];
  matrix[4] = k * (x * y - z * w) * scale[1];
  matrix[5] = (1 - k * (x * x + z * z)) * scale[1];
  matrix[6] = k * (y * z + x * w) * scale[1];
  matrix[8] = k * (x * z + y * w) * scale[2];
  matrix[9] = k * (y * z - x * w) * scale[2];
  matrix[10] = (1 - k * (x * x + y * y)) * scale[2];
  for (let axis = 0; axis < 3; axis++) {
    matrix[4 * axis + 3] = 0;
    matrix[12 + axis] = translation[axis];
  }
  matrix[15] = 1;
  return matrix;
}

/** Writes the result of `multiplyMatrices`, to an array that is neither factor. */
export function writeProduct(
  product: Float64Array,
  a: ArrayLike<number>,
  b: ArrayLike<number>,
): Float64Array {
  for (let at = 0; at < 16; at += 4) {
    for (let row = 0; row < 4; row++) {
      product[at + row] = a[row] * b[at] + a[4 + row] * b[at + 1] + a[8 + row] * b[at + 2] +
        a[12 + row] * b[at + 3];
    }
  }
  return product;
}
