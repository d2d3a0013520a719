import { advance, clampIndex } from "./_offsets.ts";
import { decodeUtf8, surveyUtf8, utf8Encoder } from "./utf8.ts";

/** A part of a text, in characters counted from 0. Both ends are clamped to the text. */
export interface TextRange {
  /** The first character. Default: 0. */
  start?: number;
  /** The character after the last. Default: the end of the text. */
  end?: number;
}

/** `string` for any string, and `Uint8Array` for any bytes. */
export type SameTextKind<Text> = Text extends string ? string
  : Text extends Uint8Array<ArrayBuffer> ? Uint8Array<ArrayBuffer>
  : Uint8Array;

/**
 * Takes part of a string or of UTF-8 bytes by code point, and gives it as the same kind.
 *
 * Valid bytes give a view of the input. What is invalid becomes U+FFFD, in a copy.
 *
 * @example
 * ```ts
 * import { sliceCodePoints } from "@cubelight/std/unicode";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(sliceCodePoints("a😀bc", { start: 1, end: 3 }), "😀b");
 * assertEquals(sliceCodePoints("a😀bc", { start: -5, end: 99 }), "a😀bc");
 * ```
 */
export function sliceCodePoints<Text extends string | Uint8Array>(
  text: Text,
  range: TextRange,
): SameTextKind<Text> {
  const start = clampIndex(range.start ?? 0);
  const end = clampIndex(range.end ?? Infinity);
  const from = advance(text, 0, start);
  const to = end > start ? advance(text, from, end - start) : from;
  if (typeof text === "string") return text.slice(from, to).toWellFormed() as SameTextKind<Text>;
  const part = text.subarray(from, to);
  const valid = surveyUtf8(part).invalid === 0;
  return (valid ? part : utf8Encoder().encode(decodeUtf8(part))) as SameTextKind<Text>;
}
