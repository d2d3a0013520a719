import type { Vec3 } from "../geometry/mesh.ts";
import { combine } from "./basis.ts";
import { findPeak } from "./_find_peak.ts";
import { checkSh, luminance } from "./sh_arrays.ts";
import type { Sh } from "./sh.ts";
import { shBasis } from "./sh_basis.ts";

/** One directional light and an even glow, which together stand in for an environment. */
export interface DominantLight {
  /** The unit direction towards the light. */
  direction: Vec3;
  /** The irradiance that the light gives to a surface facing it. */
  color: Vec3;
  /** The radiance that is left over, spread evenly over all directions. */
  ambient: Vec3;
}

/**
 * The directional light that best stands in for an environment: it lies where the radiance is
 * brightest, with the colour that fits best by least squares. More bands tell a sun from its sky
 * better. An even environment gives a black light overhead.
 *
 * @example
 * ```ts
 * import { dominantLight, shBasis } from "@cubelight/std/lighting";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const data = Float32Array.from(shBasis([0.6, 0.8, 0]), (value) => 5 * value);
 * const { direction, color } = dominantLight({ bands: 3, channels: 1, data });
 * assertAlmostEquals(direction[1], 0.8, 1e-3);
 * assertAlmostEquals(color[0], 5, 1e-3);
 * ```
 */
export function dominantLight(sh: Sh): DominantLight {
  checkSh(sh);
  const { bands, channels, data } = sh;
  const [red, green, blue] = channels === 3 ? [0, 1, 2] : [0, 0, 0];
  // Band 0 is left out of the search and of the fit, since the ambient term can match any of it.
  const brightness = Float64Array.from({ length: bands * bands }, (_, i) => {
    const at = i * channels;
    return i === 0 ? 0 : luminance(data[at + red], data[at + green], data[at + blue]);
  });
  const peak = findPeak(brightness, bands);
  const even = !(peak.value > 1e-6 * Math.abs(luminance(data[red], data[green], data[blue])));
  const direction: Vec3 = even ? [0, 1, 0] : peak.direction;
  const basis = shBasis(direction, { bands }).fill(0, 0, 1);
  const color: Vec3 = [0, 0, 0], ambient: Vec3 = [0, 0, 0];
  for (const [i, channel] of [red, green, blue].entries()) {
    const total = Math.max(0, data[channel] * Math.sqrt(4 * Math.PI));
    const fit = even ? 0 : combine(basis, data, channels, channel) / combine(basis, basis);
    color[i] = Math.min(Math.max(0, fit), total);
    ambient[i] = (total - color[i]) / (4 * Math.PI);
  }
  return { direction, color, ambient };
}
