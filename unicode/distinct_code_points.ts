import { codePoints } from "./code_points.ts";

/**
 * Lists each code point of one or many sample texts once, in the order of first appearance.
 *
 * @example
 * ```ts
 * import { distinctCodePoints } from "@cubelight/std/unicode";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(distinctCodePoints(["baba", "😀a"]), [0x62, 0x61, 0x1f600]);
 * ```
 */
export function distinctCodePoints(
  samples: string | Uint8Array | Iterable<string | Uint8Array>,
): number[] {
  const seen = new Set<number>();
  const isOne = typeof samples === "string" || samples instanceof Uint8Array;
  for (const sample of isOne ? [samples] : samples) {
    for (const codePoint of codePoints(sample)) seen.add(codePoint);
  }
  return [...seen];
}
