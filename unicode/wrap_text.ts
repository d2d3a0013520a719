import { graphemes } from "./graphemes.ts";

/** Options for {@linkcode wrapText}. */
export interface WrapTextOptions {
  /** The most graphemes in a line. Default: 80. */
  width?: number;
  /** What goes before each continued line. Default: the indentation of the line it continues. */
  indent?: string;
}

/**
 * Breaks text into lines at spaces, keeping its own line breaks and its indentation.
 *
 * A word that is longer than the width, such as a URL, stays whole on a line of its own.
 *
 * @example
 * ```ts
 * import { wrapText } from "@cubelight/std/unicode";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(wrapText("  one two three\nfour", { width: 9 }), ["  one two", "  three", "four"]);
 * ```
 */
export function wrapText(text: string, options: WrapTextOptions = {}): string[] {
  const { width = 80 } = options;
  if (!(width >= 1)) throw new RangeError(`width must be 1 or more, not ${width}`);
  const lines: string[] = [];
  for (const paragraph of text.split(/\r\n?|\n/)) {
    const indent = options.indent ?? paragraph.match(/^[ \t]*/)![0];
    let line = "", used = 0;
    for (const [, gap, word] of paragraph.matchAll(/([ \t]*)([^ \t]+)/gy)) {
      const wordWidth = widthOf(word);
      if (line !== "" && used + gap.length + wordWidth > width) {
        lines.push(line);
        line = indent + word;
        used = widthOf(indent) + wordWidth;
      } else {
        line += gap + word;
        used += gap.length + wordWidth;
      }
    }
    lines.push(line);
  }
  return lines;
}

/** Counts graphemes; ASCII needs no segmenter. */
function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : [...graphemes(text)].length;
}
