/**
 * The roughness of each level that `prefilterGgx` makes by default, for faces of a given size.
 * Levels halve down to 8×8, with at least three where the size allows, and level `i` of `n` has
 * the roughness `i / (n − 1)`: a shader reads the level `roughness · (n − 1)`.
 *
 * @example
 * ```ts
 * import { prefilterRoughness } from "@cubelight/std/lighting";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(prefilterRoughness(128), [0, 0.25, 0.5, 0.75, 1]);
 * ```
 */
export function prefilterRoughness(size: number): number[] {
  if (!Number.isInteger(size) || size < 1) {
    throw new RangeError(`size must be a whole number above 0, not ${size}`);
  }
  const halvings = Math.floor(Math.log2(size));
  const last = Math.min(halvings, Math.max(2, halvings - 3));
  return Array.from({ length: last + 1 }, (_, level) => level && level / last);
}
