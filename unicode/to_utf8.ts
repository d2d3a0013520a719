import { withoutMark } from "./encodings.ts";
import { utf8Encoder } from "./utf8.ts";
import { decodeText, type DecodeTextOptions } from "./decode_text.ts";
import { detectTextEncoding } from "./detect_text_encoding.ts";

/**
 * Gives any text as UTF-8 without a byte-order mark, copying nothing when it already is UTF-8.
 *
 * @example
 * ```ts
 * import { toUtf8 } from "@cubelight/std/unicode";
 * import { assert, assertEquals } from "@std/assert";
 *
 * assertEquals(toUtf8(Uint8Array.of(0xff, 0xfe, 0xe9, 0)), Uint8Array.of(0xc3, 0xa9));
 * const bytes = toUtf8("é");
 * assert(toUtf8(bytes) === bytes);
 * ```
 */
export function toUtf8<Memory extends ArrayBufferLike = ArrayBuffer>(
  text: string | Uint8Array<Memory>,
  options: DecodeTextOptions = {},
): Uint8Array<Memory | ArrayBuffer> {
  if (typeof text === "string") return utf8Encoder().encode(text.replace(/^\ufeff/, ""));
  const encoding = options.encoding ?? detectTextEncoding(text);
  if (encoding === "utf-8") return withoutMark(text, encoding);
  return utf8Encoder().encode(decodeText(text, { encoding }));
}
