import { scalarValue } from "./_offsets.ts";
import { asString, decodeUtf8, viewOf } from "./utf8.ts";

/** How many code units are encoded between two calls of the decoder. */
const BLOCK = 4096;
/** No code unit gives more than the 8 bytes of `&#xFFFD;`, and a block grows by one to keep a pair whole. */
const BLOCK_BYTES = 8 * BLOCK + 16;
const HEX_DIGITS = "0123456789ABCDEF";

let output: Uint8Array | undefined;

/**
 * Writes text as plain ASCII: `&` as `&amp;`, and control and non-ASCII characters as `&#xF3;`.
 *
 * The result is unambiguous, but `<` and quotes stay: use {@linkcode escapeHtml} to write a page.
 *
 * @example
 * ```ts
 * import { encodeHtmlEntities } from "@cubelight/std/unicode";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(encodeHtmlEntities("ó & 😀\n"), "&#xF3; &amp; &#x1F600;&#xA;");
 * ```
 */
export function encodeHtmlEntities(text: string | Uint8Array): string {
  const source = asString(text);
  if (!/[^ -%'-\x7f]/.test(source)) return source;
  // Filling bytes and decoding them is several times faster than joining small strings.
  const bytes = output ??= new Uint8Array(BLOCK_BYTES);
  const view = viewOf(bytes);
  let result = "";
  for (let start = 0, end; start < source.length; start = end) {
    end = start + BLOCK;
    if (source.codePointAt(end - 1)! > 0xffff) end++;
    result += decodeUtf8(bytes.subarray(0, encodeBlock(source.slice(start, end), bytes, view)));
  }
  return result;
}

/** Encodes `text` into `bytes`, of which `view` is a view, and gives the length. */
function encodeBlock(text: string, bytes: Uint8Array, view: DataView): number {
  let length = 0;
  for (let index = 0, end = text.length; index < end; index++) {
    const unit = text.charCodeAt(index);
    if (unit >= 0x20 && unit < 0x80 && unit !== 0x26) {
      bytes[length++] = unit;
      continue;
    }
    if (unit === 0x26) {
      view.setUint32(length, 0x26616d70); // "&amp"
      length += 4;
    } else {
      const codePoint = scalarValue(text.codePointAt(index)!);
      if (codePoint > 0xffff) index++;
      view.setUint32(length, 0x26237800); // "&#x"
      length += 3;
      for (let shift = (31 - Math.clz32(codePoint | 1)) & ~3; shift >= 0; shift -= 4) {
        bytes[length++] = HEX_DIGITS.charCodeAt(codePoint >> shift & 15);
      }
    }
    bytes[length++] = 0x3b; // ";"
  }
  return length;
}
