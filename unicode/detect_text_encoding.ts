import { markedEncoding } from "./encodings.ts";
import { surveyUtf8 } from "./utf8.ts";

/** The encodings in which people save text files. */
export type TextFileEncoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

/** How many bytes at the start are searched for the pattern of unmarked UTF-16. */
const SAMPLE_BYTES = 4096;

/**
 * Tells the encoding of a text file from its byte-order mark, or else from its content.
 *
 * Unmarked UTF-16 is known by the zero bytes of its ASCII characters. Other text is UTF-8, unless
 * it has more invalid sequences than valid ones outside ASCII: then it is Windows-1252.
 *
 * @example
 * ```ts
 * import { detectTextEncoding } from "@cubelight/std/unicode";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(detectTextEncoding(Uint8Array.of(0x68, 0, 0x69, 0)), "utf-16le");
 * assertEquals(detectTextEncoding(Uint8Array.of(0x63, 0x61, 0x66, 0xe9)), "windows-1252");
 * ```
 */
export function detectTextEncoding(bytes: Uint8Array): TextFileEncoding {
  const declared = markedEncoding(bytes) ?? unmarkedUtf16(bytes);
  if (declared) return declared;
  const { valid, invalid } = surveyUtf8(bytes);
  return invalid > valid ? "windows-1252" : "utf-8";
}

/** The byte order of UTF-16 without a mark, if the zero bytes fall as they do in such text. */
function unmarkedUtf16(bytes: Uint8Array): TextFileEncoding | undefined {
  const units = Math.min(bytes.length, SAMPLE_BYTES) >> 1;
  let little = 0, big = 0;
  for (let i = 0; i < units; i++) {
    const first = bytes[2 * i], second = bytes[2 * i + 1];
    if (first !== 0 && second === 0) little++;
    if (first === 0 && second !== 0) big++;
  }
  // One zero among several characters is more likely the terminator of an 8-bit string.
  const needed = Math.max(Math.min(units, 2), units / 32);
  if (little >= needed && little > 2 * big) return "utf-16le";
  if (big >= needed && big > 2 * little) return "utf-16be";
}
