// A matrix is 16 numbers, column after column, as in glTF, WebGPU and three.js.
import { writeComposed, writeProduct } from "./write_matrix.ts";
import type { Vec3 } from "./mesh.ts";

/** The parts of a transform, applied in the order scale, rotation, translation. */
export interface MatrixParts {
  /** Default `[0, 0, 0]`. */
  translation?: ArrayLike<number>;
  /** A quaternion `[x, y, z, w]` of any length. Default: no rotation. */
  rotation?: ArrayLike<number>;
  /** Default `[1, 1, 1]`. */
  scale?: ArrayLike<number>;
}

/**
 * Makes the 4×4 matrix that changes nothing.
 *
 * @example
 * ```ts
 * import { identityMatrix, transformPoint } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(transformPoint(identityMatrix(), [1, 2, 3]), [1, 2, 3]);
 * ```
 */
export function identityMatrix(): Float64Array {
  const matrix = new Float64Array(16);
  matrix[0] =
    matrix[5] =
    matrix[10] =
    matrix[15] =
      1;
  return matrix;
}

/**
 * Makes the matrix that scales, then rotates, then translates.
 *
 * @example
 * ```ts
 * import { composeMatrix, transformPoint } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const matrix = composeMatrix({ translation: [10, 0, 0], scale: [2, 2, 2] });
 * assertEquals(transformPoint(matrix, [1, 1, 1]), [12, 2, 2]);
 * ```
 */
export function composeMatrix(parts: MatrixParts = {}): Float64Array {
  return writeComposed(new Float64Array(16), parts);
}

/**
 * Multiplies two matrices; the product applies `b` first and then `a`.
 *
 * @example
 * ```ts
 * import { composeMatrix, multiplyMatrices, transformPoint } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const double = composeMatrix({ scale: [2, 2, 2] });
 * const move = composeMatrix({ translation: [1, 0, 0] });
 * assertEquals(transformPoint(multiplyMatrices(double, move), [0, 1, 1]), [2, 2, 2]);
 * ```
 */
export function multiplyMatrices(a: ArrayLike<number>, b: ArrayLike<number>): Float64Array {
  return writeProduct(new Float64Array(16), a, b);
}

// The signed determinant of what is left without one row and one column.
function cofactor(matrix: ArrayLike<number>, row: number, column: number): number {
  const r0 = row > 0 ? 0 : 1, r1 = row > 1 ? 1 : 2, r2 = row > 2 ? 2 : 3;
  const c0 = column > 0 ? 0 : 4, c1 = column > 1 ? 4 : 8, c2 = column > 2 ? 8 : 12;
  const minor =
    matrix[c0 + r0] * (matrix[c1 + r1] * matrix[c2 + r2] - matrix[c1 + r2] * matrix[c2 + r1]) -
    matrix[c0 + r1] * (matrix[c1 + r0] * matrix[c2 + r2] - matrix[c1 + r2] * matrix[c2 + r0]) +
    matrix[c0 + r2] * (matrix[c1 + r0] * matrix[c2 + r1] - matrix[c1 + r1] * matrix[c2 + r0]);
  return (row + column) % 2 ? 0 - minor : minor;
}

/**
 * Gives the factor by which a matrix scales volumes; it is negative for a mirror.
 *
 * @example
 * ```ts
 * import { composeMatrix, matrixDeterminant } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(matrixDeterminant(composeMatrix({ scale: [2, 3, -1] })), -6);
 * ```
 */
export function matrixDeterminant(matrix: ArrayLike<number>): number {
  let sum = 0;
  for (let column = 0; column < 4; column++) {
    sum += matrix[4 * column + 3] * cofactor(matrix, 3, column);
  }
  return sum;
}

/**
 * Inverts a matrix, or gives `undefined` if it has no inverse.
 *
 * @example
 * ```ts
 * import { composeMatrix, invertMatrix, transformPoint } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const back = invertMatrix(composeMatrix({ translation: [1, 2, 3] }))!;
 * assertEquals(transformPoint(back, [2, 3, 4]), [1, 1, 1]);
 * assertEquals(invertMatrix(composeMatrix({ scale: [1, 0, 1] })), undefined);
 * ```
 */
export function invertMatrix(matrix: ArrayLike<number>): Float64Array | undefined {
  const determinant = matrixDeterminant(matrix);
  const inverse = new Float64Array(16);
  for (let i = 0; i < 16; i++) {
    inverse[i] = cofactor(matrix, i >> 2, i & 3) / determinant;
    if (!Number.isFinite(inverse[i])) return undefined;
  }
  return inverse;
}

/**
 * Moves a point by a matrix, dividing by `w` if the matrix is a projection.
 *
 * @example
 * ```ts
 * import { composeMatrix, transformPoint } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(transformPoint(composeMatrix({ translation: [0, 5, 0] }), [1, 1, 1]), [1, 6, 1]);
 * ```
 */
export function transformPoint(matrix: ArrayLike<number>, point: ArrayLike<number>): Vec3 {
  const x = point[0], y = point[1], z = point[2];
  const w = matrix[3] * x + matrix[7] * y + matrix[11] * z + matrix[15];
  return [
    (matrix[0] * x + matrix[4] * y + matrix[8] * z + matrix[12]) / w,
    (matrix[1] * x + matrix[5] * y + matrix[9] * z + matrix[13]) / w,
    (matrix[2] * x + matrix[6] * y + matrix[10] * z + matrix[14]) / w,
  ];
}

/**
 * Turns and scales a direction by a matrix, leaving out the translation.
 *
 * @example
 * ```ts
 * import { composeMatrix, transformDirection } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const matrix = composeMatrix({ translation: [9, 9, 9], scale: [2, 2, 2] });
 * assertEquals(transformDirection(matrix, [1, 2, 3]), [2, 4, 6]);
 * ```
 */
export function transformDirection(matrix: ArrayLike<number>, direction: ArrayLike<number>): Vec3 {
  const x = direction[0], y = direction[1], z = direction[2];
  return [
    matrix[0] * x + matrix[4] * y + matrix[8] * z,
    matrix[1] * x + matrix[5] * y + matrix[9] * z,
    matrix[2] * x + matrix[6] * y + matrix[10] * z,
  ];
}
