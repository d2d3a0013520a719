import { codePointToString } from "./code_point_to_string.ts";

/**
 * The character of a code point for a message, or `#` and its decimal number if it does not print.
 *
 * Control and format characters and the line and paragraph separators do not print.
 *
 * @example
 * ```ts
 * import { codePointToReadableString } from "@cubelight/std/unicode";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([0xf3, 10].map(codePointToReadableString), ["ó", "#10"]);
 * ```
 */
export function codePointToReadableString(codePoint: number): string {
  const character = codePointToString(codePoint);
  return /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/u.test(character) ? `#${codePoint}` : character;
}
