import { scalarValue } from "./_offsets.ts";

/**
 * The character of a code point, or U+FFFD for a surrogate and for any number that is no code point.
 *
 * @example
 * ```ts
 * import { codePointToString } from "@cubelight/std/unicode";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(codePointToString(0x1f600), "😀");
 * assertEquals(codePointToString(0x110000), "\ufffd");
 * ```
 */
export function codePointToString(codePoint: number): string {
  const inRange = Number.isInteger(codePoint) && codePoint >= 0 && codePoint <= 0x10ffff;
  return inRange ? String.fromCodePoint(scalarValue(codePoint)) : "\ufffd";
}
