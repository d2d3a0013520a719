import { findPeak } from "./_find_peak.ts";
import { checkSh, scaleBands } from "./sh_arrays.ts";
import { irradianceSh } from "./irradiance_sh.ts";
import type { Sh } from "./sh.ts";
import { shBasis } from "./sh_basis.ts";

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

/** The most times that the window is narrowed; two or three are usual. */
const ROUNDS = 32;

/** The window sinc⁴(π · band / width), from Sloan's "Deringing Spherical Harmonics". */
function windowAt(band: number, width: number): number {
  const angle = Math.PI * band / width;
  return angle === 0 ? 1 : band >= width ? 0 : (Math.sin(angle) / angle) ** 4;
}

/** Applies the window of a width. */
function applyWindow(sh: Sh, width: number): Sh {
  return scaleBands(sh, (band) => windowAt(band, width));
}

/** The widest window, up to `width`, that lifts a sum of one term for each band to the margin. */
function widthToLift(terms: number[], width: number): number {
  // Bisects the inverse of the width. At 1 only the mean is left, which is always enough.
  let tooWeak = 1 / width, enough = 1;
  for (let step = 0; step < 20; step++) {
    const middle = (tooWeak + enough) / 2;
    const value = terms.reduce((sum, term, band) => sum + term * windowAt(band, 1 / middle), 0);
    if (value >= MARGIN * terms[0]) enough = middle;
    else tooWeak = middle;
  }
  return 1 / enough;
}

/** Narrows a window until one channel is nowhere negative, each time at its darkest direction. */
function widthForChannel(channel: Sh, start: number): number {
  const { bands, data } = channel, mean = data[0] / Math.sqrt(4 * Math.PI);
  if (!(mean > 0)) return start;
  for (let round = 0, width = start; round < ROUNDS; round++) {
    const darkest = findPeak(applyWindow(channel, width).data.map((value) => -value), bands);
    if (-darkest.value >= (width === Infinity ? 0 : MARGIN / 2 * mean)) return width;
    const terms = new Array<number>(bands).fill(0);
    shBasis(darkest.direction, { bands })
      .forEach((basis, i) => terms[Math.floor(Math.sqrt(i))] += basis * data[i]);
    width = widthToLift(terms, width);
  }
  return 1;
}

/** The widest window under which no channel is negative. */
function automaticWidth({ bands, channels, data }: Sh): number {
  let width = Infinity;
  // A narrower window for one channel may move another's ripples, so go on until all agree.
  for (let c = 0, agreed = 0; agreed < channels; c = (c + 1) % channels) {
    const channel = data.filter((_, i) => i % channels === c);
    const needed = widthForChannel({ bands, channels: 1, data: channel }, width);
    agreed = needed === width ? agreed + 1 : 1;
    width = needed;
  }
  return width;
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
