// @internal Shared between modules; no part of the public API.
import { decodeUtf8 } from "./utf8.ts";
import type { TextFileEncoding } from "./detect_text_encoding.ts";

/** What Windows-1252 has at 0x80 to 0x9F. Its other bytes equal their code points. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** The encoding that a byte-order mark at the start declares. */
export function markedEncoding(bytes: Uint8Array): TextFileEncoding | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
}

/** The bytes after the byte-order mark of this encoding; all of them if they have none. */
export function withoutMark<Memory extends ArrayBufferLike>(
  bytes: Uint8Array<Memory>,
  encoding: TextFileEncoding,
): Uint8Array<Memory> {
  if (markedEncoding(bytes) !== encoding) return bytes;
  return bytes.subarray(encoding === "utf-8" ? 3 : 2);
}

/** Decodes bytes in a known encoding, with no regard for a byte-order mark. */
export function decodeAs(bytes: Uint8Array, encoding: TextFileEncoding): string {
  if (encoding === "utf-8") return decodeUtf8(bytes);
  const text = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  if (encoding !== "windows-1252") return text;
  // Some versions of Node decode this label as Latin-1.
  return text.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);
}
