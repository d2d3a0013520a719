import { sequenceLength, skipAscii, viewOf } from "./_utf8.ts";

/**
 * Counts the code points of a string or of UTF-8 bytes, without allocating.
 *
 * A lone surrogate counts as one, and so does each run that `TextDecoder` replaces with U+FFFD.
 *
 * @example
 * ```ts
 * import { codePointLength } from "@cubelight/std/unicode";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(codePointLength("aż😀"), 3);
 * assertEquals(codePointLength(new TextEncoder().encode("aż😀")), 3);
 * ```
 */
export function codePointLength(text: string | Uint8Array): number {
  return typeof text === "string" ? text.length - countPairs(text) : countUtf8(text);
}

/** Counts the surrogate pairs. */
function countPairs(text: string): number {
  // This costs nothing for a string of 8-bit characters, which cannot match.
  const first = text.search(/[\ud800-\udbff]/);
  if (first < 0) return 0;
  let pairs = 0;
  // Every pair covers one of any two neighbours, so only every second code unit is looked at.
  for (let i = first, length = text.length; i < length; i += 2) {
    const unit = text.charCodeAt(i);
    if ((unit & 0xf800) !== 0xd800) continue;
    if (unit < 0xdc00) {
      if (i + 1 < length && (text.charCodeAt(i + 1) & 0xfc00) === 0xdc00) pairs++;
    } else if ((text.charCodeAt(i - 1) & 0xfc00) === 0xd800) pairs++;
  }
  return pairs;
}

/** Counts the characters and the invalid runs. */
function countUtf8(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let count = bytes.length;
  for (let index = 0; index < bytes.length;) {
    if (bytes[index] < 0x80) index = skipAscii(bytes, view, index + 1);
    else {
      const length = sequenceLength(bytes, index);
      count -= length - 1;
      index += length;
    }
  }
  return count;
}
