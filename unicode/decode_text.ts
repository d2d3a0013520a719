import { decodeAs, withoutMark } from "./encodings.ts";
import { detectTextEncoding, type TextFileEncoding } from "./detect_text_encoding.ts";

/** Options for {@linkcode decodeText} and {@linkcode toUtf8}. */
export interface DecodeTextOptions {
  /** The encoding, when it is known. By default {@linkcode detectTextEncoding} finds it. */
  encoding?: TextFileEncoding;
}

/**
 * Decodes a file saved as UTF-8, UTF-16 or Windows-1252, and drops its byte-order mark.
 *
 * @example
 * ```ts
 * import { decodeText } from "@cubelight/std/unicode";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(decodeText(Uint8Array.of(0xff, 0xfe, 0x68, 0, 0x69, 0)), "hi");
 * assertEquals(decodeText(Uint8Array.of(0x35, 0x80)), "5€");
 * ```
 */
export function decodeText(bytes: Uint8Array, options: DecodeTextOptions = {}): string {
  const encoding = options.encoding ?? detectTextEncoding(bytes);
  return decodeAs(withoutMark(bytes, encoding), encoding);
}
