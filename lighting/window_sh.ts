import { findPeak } from "./_find_peak.ts";
import { checkSh, scaleBands } from "./_sh.ts";
import { irradianceSh } from "./irradiance_sh.ts";
import type { Sh } from "./sh.ts";

/** Options of {@linkcode windowSh}. */
export interface WindowShOptions {
  /**
   * The band at which the window reaches zero, from 1 up: a smaller width blurs more.
   * Default: `"auto"`, the widest window that leaves no negative light.
   */
  width?: number | "auto";
  /** What `"auto"` keeps from going negative. Default: `"irradiance"`, which takes less blur. */
  nonNegative?: "irradiance" | "radiance";
}

/** An automatic window lifts the darkest direction to this share of the mean, clear of rounding. */
const MARGIN = 1e-3;

/** Applies the window sinc⁴(π · band / width), from Sloan's "Deringing Spherical Harmonics". */
function applyWindow(sh: Sh, width: number): Sh {
  return scaleBands(sh, (band) => {
    const angle = Math.PI * band / width;
    return angle === 0 ? 1 : band >= width ? 0 : (Math.sin(angle) / angle) ** 4;
  });
}

/** Whether each channel with any light stays above a share of its mean, in every direction. */
function staysAbove({ bands, channels, data }: Sh, share: number): boolean {
  for (let c = 0; c < channels; c++) {
    const mean = data[c] / Math.sqrt(4 * Math.PI);
    const negated = Float64Array.from({ length: bands * bands }, (_, i) => -data[i * channels + c]);
    if (mean > 0 && -findPeak(negated, bands).value < share * mean) return false;
  }
  return true;
}

/** The widest window under which a function is nowhere negative. */
function automaticWidth(sh: Sh): number {
  if (staysAbove(sh, 0)) return Infinity;
  // Bisects the inverse of the width. At 1 only the mean is left, which is always enough.
  let tooWeak = 0, enough = 1;
  for (let step = 0; step < 12; step++) {
    const middle = (tooWeak + enough) / 2;
    if (staysAbove(applyWindow(sh, 1 / middle), MARGIN)) enough = middle;
    else tooWeak = middle;
  }
  return 1 / enough;
}

/**
 * Fades the higher bands of radiance against ringing: by default, just enough that a bright sun
 * gives no negative irradiance. The total light stays, and all channels get one window, so hue
 * stays too.
 *
 * @example
 * ```ts
 * import { evaluateSh, irradianceSh, type Sh, shBasis, windowSh } from "@cubelight/std/lighting";
 * import { assert } from "@std/assert";
 *
 * const sun: Sh = { bands: 3, channels: 1, data: Float32Array.from(shBasis([0, 1, 0])) };
 * const shaded = [0.85, -0.53, 0];
 * assert(evaluateSh(irradianceSh(sun), shaded)[0] < 0);
 * assert(evaluateSh(irradianceSh(windowSh(sun)), shaded)[0] >= 0);
 * ```
 */
export function windowSh(sh: Sh, options: WindowShOptions = {}): Sh {
  checkSh(sh);
  const { width = "auto", nonNegative = "irradiance" } = options;
  if (width === "auto") {
    return applyWindow(sh, automaticWidth(nonNegative === "radiance" ? sh : irradianceSh(sh)));
  }
  if (!(width >= 1)) throw new RangeError(`width must be "auto" or at least 1, not ${width}`);
  return applyWindow(sh, width);
}
