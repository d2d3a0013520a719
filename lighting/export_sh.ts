import type { Vec3 } from "../geometry/mesh.ts";
import { checkSh } from "./sh_arrays.ts";
import { irradianceSh } from "./irradiance_sh.ts";
import type { Sh } from "./sh.ts";

/**
 * An engine with a convention of its own for nine coefficients.
 *
 * - `"three"`: radiance, for `SphericalHarmonics3` and `LightProbe`.
 * - `"babylon"`: irradiance over π with the Condon–Shortley sign, for
 *   `SphericalHarmonics.FromArray`.
 * - `"filament"`: irradiance over π with the constants of the basis multiplied in, for
 *   `IndirectLight.Builder.irradiance`.
 */
export type ShEngine = "three" | "babylon" | "filament";

/** The squares of the constants before 1, y, z, x, xy, yz, 3z² − 1, xz and x² − y², times 4π. */
const SQUARED_CONSTANTS = [1, 3, 3, 3, 15, 15, 5 / 4, 15, 15 / 4];

/** Nine RGB coefficients, each times its factor. Missing bands are zero. */
function nineColors({ channels, data }: Sh, factor: (index: number) => number): Vec3[] {
  return Array.from({ length: 9 }, (_, i) => {
    const value = (c: number) => (data[i * channels + c % channels] ?? 0) * factor(i);
    return [value(0), value(1), value(2)];
  });
}

/**
 * The first nine coefficients of radiance, in the convention of an engine. Axes are kept, so the
 * result agrees with the cube map that it came from.
 *
 * @example
 * ```ts
 * import { exportSh, type Sh } from "@cubelight/std/lighting";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const whiteSky: Sh = { bands: 1, channels: 1, data: Float32Array.of(Math.sqrt(4 * Math.PI)) };
 * assertAlmostEquals(exportSh(whiteSky, "filament")[0][0], 1, 1e-6);
 * ```
 */
export function exportSh(sh: Sh, engine: ShEngine): Vec3[] {
  checkSh(sh);
  switch (engine) {
    case "three":
      return nineColors(sh, () => 1);
    case "babylon":
      // An index is odd exactly when its order m is.
      return nineColors(irradianceSh(sh), (i) => (i % 2 === 1 ? -1 : 1) / Math.PI);
    case "filament":
      return nineColors(
        irradianceSh(sh),
        (i) => Math.sqrt(SQUARED_CONSTANTS[i] / (4 * Math.PI)) / Math.PI,
      );
    default:
      throw new RangeError(`engine must be three, babylon or filament, not ${engine}`);
  }
}
