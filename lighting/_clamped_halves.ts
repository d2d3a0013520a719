import { fitRange, HALF_RANGE } from "../images/fit_range.ts";
import { toHalves } from "../images/packed_floats.ts";

/** Half floats of values times a scale. What is too large is clamped, and NaN becomes 0. */
export function clampedHalves(values: Float32Array, scale: number): Uint16Array {
  if (!(scale > 0 && scale < Infinity)) {
    throw new RangeError(`scale must be a finite number above 0, not ${scale}`);
  }
  return toHalves(fitRange([values.map((value) => value * scale)], HALF_RANGE, {})[0]);
}
