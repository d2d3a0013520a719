import { asString } from "./utf8.ts";

/** The segmenter's time for one step grows with its input, so it is given little at a time. */
const WINDOW = 512;

let segmenter: Intl.Segmenter | undefined;

/**
 * Iterates over the characters that a reader sees, each with its accents, flag halves and joiners.
 *
 * @example
 * ```ts
 * import { graphemes } from "@cubelight/std/unicode";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...graphemes("e\u0301🇵🇱!")], ["e\u0301", "🇵🇱", "!"]);
 * ```
 */
export function* graphemes(text: string | Uint8Array): Generator<string, void, undefined> {
  const source = asString(text).toWellFormed();
  segmenter ??= new Intl.Segmenter(undefined, { granularity: "grapheme" });
  for (let start = 0, size = WINDOW; start < source.length;) {
    let end = Math.min(start + size, source.length);
    if (source.codePointAt(end - 1)! > 0xffff) end++;
    const windowStart = start;
    for (const { segment } of segmenter.segment(source.slice(start, end))) {
      // The last one may go on past the window, so the next window starts with it.
      if (start + segment.length === end && end < source.length) break;
      start += segment.length;
      yield segment;
      if (size > WINDOW) break;
    }
    size = start === windowStart ? 2 * size : WINDOW;
  }
}
