import { fillBasis } from "./basis.ts";
import { checkBands, unitDirection } from "./sh_arrays.ts";

/** Options of {@linkcode shBasis}. */
export interface ShBasisOptions {
  /** The number of bands, from 1 to 16. Default: 3. */
  bands?: number;
  /** Receives the values, instead of a new array. It must hold at least `bands²`. */
  out?: Float64Array;
}

/**
 * The value of each basis function in a direction, which need not have unit length.
 *
 * @example
 * ```ts
 * import { shBasis } from "@cubelight/std/lighting";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const up = shBasis([0, 1, 0], { bands: 2 });
 * assertAlmostEquals(up[1], 0.488603, 1e-6);
 * ```
 */
export function shBasis(direction: ArrayLike<number>, options: ShBasisOptions = {}): Float64Array {
  const { bands = 3 } = options;
  checkBands(bands);
  const { out = new Float64Array(bands * bands) } = options;
  if (out.length < bands * bands) {
    throw new RangeError(`out holds ${out.length} numbers, and ${bands} bands need ${bands ** 2}`);
  }
  const [x, y, z] = unitDirection(direction);
  fillBasis(out, bands, x, y, z);
  return out;
}
