import { clampIndex } from "./_offsets.ts";
import { utf8Encoder } from "./utf8.ts";
import { graphemes } from "./graphemes.ts";
import type { SameTextKind, TextRange } from "./slice_code_points.ts";

/**
 * Takes part of a string or of UTF-8 bytes by grapheme, so that no accent or emoji is cut apart.
 *
 * @example
 * ```ts
 * import { sliceGraphemes } from "@cubelight/std/unicode";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(sliceGraphemes("🇵🇱e\u0301x", { end: 2 }), "🇵🇱e\u0301");
 * ```
 */
export function sliceGraphemes<Text extends string | Uint8Array>(
  text: Text,
  range: TextRange,
): SameTextKind<Text> {
  const start = clampIndex(range.start ?? 0);
  const end = clampIndex(range.end ?? Infinity);
  let part = "", index = 0;
  for (const grapheme of graphemes(text)) {
    if (index >= end) break;
    if (index++ >= start) part += grapheme;
  }
  return (typeof text === "string" ? part : utf8Encoder().encode(part)) as SameTextKind<Text>;
}
