// @internal Shared between modules; no part of the public API.
// The basis by recurrence. With `P(l, m)` the normalised Legendre function divided by sinᵐθ,
//
//     Y(l, m) = P(l, m) · Re (x + iy)ᵐ        Y(l, −m) = P(l, m) · Im (x + iy)ᵐ
//     P(l, m) = rise · z · P(l − 1, m) − fall · P(l − 2, m),  from a constant P(m, m)
//
// which needs no angle and no factorial, so it is accurate at the poles and in high bands.
import { MAX_BANDS } from "./sh_arrays.ts";

/** The factors of the recurrence, by coefficient index. `rise` holds `P(m, m)` where `l = m`. */
export interface Recurrence {
  rise: Float64Array;
  fall: Float64Array;
}

let factors: Recurrence | undefined;

/** The factors for all bands, made on first use. */
export function recurrence(): Recurrence {
  if (factors) return factors;
  const rise = new Float64Array(MAX_BANDS ** 2), fall = new Float64Array(MAX_BANDS ** 2);
  let diagonal = Math.sqrt(1 / (4 * Math.PI));
  for (let m = 0; m < MAX_BANDS; m++) {
    if (m > 0) diagonal *= Math.sqrt((2 * m + 1) / (2 * m));
    rise[m * (m + 2)] = m === 0 ? diagonal : Math.SQRT2 * diagonal;
    for (let l = m + 1; l < MAX_BANDS; l++) {
      const i = l * (l + 1) + m;
      rise[i] = Math.sqrt((4 * l * l - 1) / (l * l - m * m));
      fall[i] = l === m + 1 ? 0 : rise[i] / rise[i - 2 * l];
    }
  }
  return factors = { rise, fall };
}

/** Writes the first `bands²` basis functions at a unit direction into `out`. */
export function fillBasis(out: Float64Array, bands: number, x: number, y: number, z: number): void {
  const { rise, fall } = factors ?? recurrence();
  let real = 1, imaginary = 0;
  for (let m = 0; m < bands; m++) {
    let previous = 0, current = rise[m * (m + 2)];
    for (let l = m; l < bands; l++) {
      const center = l * (l + 1);
      if (l > m) {
        const next = rise[center + m] * z * current - fall[center + m] * previous;
        previous = current;
        current = next;
      }
      // Where m is 0 both land on one element, and the second is the right one.
      out[center - m] = current * imaginary;
      out[center + m] = current * real;
    }
    const turned = real * x - imaginary * y;
    imaginary = real * y + imaginary * x;
    real = turned;
  }
}

/** The sum of `basis[i] · data[i · stride + offset]` over the whole basis. */
export function combine(
  basis: Float64Array,
  data: ArrayLike<number>,
  stride = 1,
  offset = 0,
): number {
  let sum = 0;
  for (let i = 0; i < basis.length; i++) sum += basis[i] * data[i * stride + offset];
  return sum;
}
