import { completeLength, decodeUtf8 } from "./utf8.ts";

const PIECE_BYTES = 32_768;

/**
 * Counts the code points of a string or of UTF-8 bytes.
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
  // With no lone surrogates left, each pair has exactly one half at every second index. Adding up
  // without branches matters: in mixed text they cannot be predicted.
  const units = text.toWellFormed();
  let pairs = 0, i = first;
  for (const last = units.length - 6; i < last; i += 8) {
    pairs = pairs + surrogateBit(units.charCodeAt(i)) + surrogateBit(units.charCodeAt(i + 2)) +
        surrogateBit(units.charCodeAt(i + 4)) + surrogateBit(units.charCodeAt(i + 6)) | 0;
  }
  for (; i < units.length; i += 2) pairs += surrogateBit(units.charCodeAt(i));
  return pairs;
}

/** 1 for a surrogate, 0 for any other code unit. */
function surrogateBit(unit: number): number {
  return ((unit ^ 0xd800) - 0x800) >>> 31;
}

/** Counts a piece at a time. The platform decodes faster than a loop here could tell sequences apart. */
function countUtf8(bytes: Uint8Array): number {
  let count = 0, rest = bytes;
  while (rest.length > PIECE_BYTES) {
    const length = completeLength(rest.subarray(0, PIECE_BYTES));
    count += codePointLength(decodeUtf8(rest.subarray(0, length)));
    rest = rest.subarray(length);
  }
  return count + codePointLength(decodeUtf8(rest));
}
