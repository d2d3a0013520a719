import type { Vec3 } from "../geometry/mesh.ts";
import { combine } from "./basis.ts";
import { checkSh } from "./sh_arrays.ts";
import type { Sh } from "./sh.ts";
import { shBasis } from "./sh_basis.ts";

/** One array for each band count: making a typed array costs more than the evaluation. */
const bases: Float64Array[] = [];

/**
 * The colour that spherical harmonics give in a direction; grey fills all three components.
 *
 * @example
 * ```ts
 * import { evaluateSh, type Sh } from "@cubelight/std/lighting";
 * import { assert } from "@std/assert";
 *
 * const brighterAbove: Sh = { bands: 2, channels: 1, data: Float32Array.of(2, 1, 0, 0) };
 * assert(evaluateSh(brighterAbove, [0, 1, 0])[0] > evaluateSh(brighterAbove, [0, -1, 0])[0]);
 * ```
 */
export function evaluateSh(sh: Sh, direction: ArrayLike<number>): Vec3 {
  checkSh(sh);
  const { bands, channels, data } = sh;
  const basis = shBasis(direction, { bands, out: bases[bands] ??= new Float64Array(bands ** 2) });
  const first = combine(basis, data, channels);
  if (channels === 1) return [first, first, first];
  return [first, combine(basis, data, 3, 1), combine(basis, data, 3, 2)];
}
