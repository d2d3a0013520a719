import { checkSh, scaleBands } from "./sh_arrays.ts";
import type { Sh } from "./sh.ts";

/** What the clamped cosine does to a band: π, 2π/3, π/4, 0, −π/24, 0, π/64… */
function cosineFactor(band: number): number {
  if (band === 0) return Math.PI;
  if (band % 2 === 1) return band === 1 ? 2 * Math.PI / 3 : 0;
  return cosineFactor(band - 2) * (3 - band) / (band + 2);
}

/**
 * Convolves radiance to irradiance: evaluated at a normal, the result is the light `E` that falls
 * on a surface. A matte surface then has the radiance `albedo · E / π`.
 *
 * @example
 * ```ts
 * import { evaluateSh, irradianceSh, type Sh } from "@cubelight/std/lighting";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const whiteSky: Sh = { bands: 1, channels: 1, data: Float32Array.of(Math.sqrt(4 * Math.PI)) };
 * assertAlmostEquals(evaluateSh(irradianceSh(whiteSky), [0, 1, 0])[0], Math.PI, 1e-6);
 * ```
 */
export function irradianceSh(sh: Sh): Sh {
  checkSh(sh);
  return scaleBands(sh, cosineFactor);
}
