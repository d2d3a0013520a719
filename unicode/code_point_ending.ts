import { type SameTextKind, sliceCodePoints } from "./slice_code_points.ts";

/**
 * Takes a string or UTF-8 bytes from the code point `start`, counted from 0, to the end.
 *
 * @example
 * ```ts
 * import { codePointEnding } from "@cubelight/std/unicode";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(codePointEnding("😀żółw", 2), "ółw");
 * assertEquals(codePointEnding("😀żółw", 99), "");
 * ```
 */
export function codePointEnding<Text extends string | Uint8Array>(
  text: Text,
  start: number,
): SameTextKind<Text> {
  return sliceCodePoints(text, { start });
}
