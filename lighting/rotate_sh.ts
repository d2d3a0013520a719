import { rotateCoefficients } from "./_rotate.ts";
import { checkSh } from "./sh_arrays.ts";
import type { Sh } from "./sh.ts";

/** The column-major 3×3 matrix of a quaternion, times the square of its length. */
function quaternionMatrix([x, y, z, w]: number[]): number[] {
  return [
    [w * w + x * x - y * y - z * z, 2 * (x * y + z * w), 2 * (x * z - y * w)],
    [2 * (x * y - z * w), w * w - x * x + y * y - z * z, 2 * (y * z + x * w)],
    [2 * (x * z + y * w), 2 * (y * z - x * w), w * w - x * x - y * y + z * z],
  ].flat();
}

/** The 3×3 matrix of a rotation in any of its forms, without its scale. */
function orthogonalMatrix(rotation: number[]): number[] {
  if (![4, 9, 16].includes(rotation.length)) {
    throw new RangeError(`A rotation has 4, 9 or 16 numbers, not ${rotation.length}`);
  }
  const matrix = rotation.length === 4 ? quaternionMatrix(rotation) : rotation;
  const columns = [0, 1, 2].map((i) => {
    const start = i * Math.sqrt(matrix.length), column = matrix.slice(start, start + 3);
    return column.map((value) => value / Math.hypot(...column));
  });
  for (const [i, [x, y, z]] of columns.entries()) {
    const next = columns[(i + 1) % 3];
    if (!(Math.abs(x * next[0] + y * next[1] + z * next[2]) < 1e-3)) {
      throw new RangeError("This is not a rotation: its axes are zero or not at right angles");
    }
  }
  return columns.flat();
}

/**
 * Turns an environment, so that the light from direction `d` comes from `rotation · d`.
 * The rotation is a quaternion `[x, y, z, w]`, or a column-major 3×3 or 4×4 matrix, which may also
 * mirror. Translation and scale are ignored.
 *
 * @example
 * ```ts
 * import { rotateSh, type Sh } from "@cubelight/std/lighting";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const fromX: Sh = { bands: 2, channels: 1, data: Float32Array.of(1, 0, 0, 1) };
 * const fromY = rotateSh(fromX, [0, 0, Math.SQRT1_2, Math.SQRT1_2]);
 * assertAlmostEquals(fromY.data[1], 1, 1e-6);
 * ```
 */
export function rotateSh(sh: Sh, rotation: ArrayLike<number>): Sh {
  checkSh(sh);
  const { bands, channels } = sh, matrix = orthogonalMatrix(Array.from(rotation));
  const data = Float32Array.from(rotateCoefficients(sh.data, { bands, channels, matrix }));
  return { bands, channels, data };
}
