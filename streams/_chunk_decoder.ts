import { decodeAs, markedEncoding, withoutMark } from "../unicode/encodings.ts";
import { completeLength, decodeUtf8 } from "../unicode/utf8.ts";
import type { TextFileEncoding } from "../unicode/detect_text_encoding.ts";

const NOTHING = new Uint8Array(0);

/** Decodes text that arrives in chunks: as its byte-order mark says, or else as UTF-8. */
export class ChunkDecoder {
  #encoding: TextFileEncoding | undefined;
  #started = false;
  /** The start of a character, or of the mark, that the last chunk ended in. */
  #carry: Uint8Array = NOTHING;
  #utf16: TextDecoder | undefined;

  constructor(encoding: TextFileEncoding | undefined) {
    this.#encoding = encoding;
  }

  /** The text that `chunk` completes. No chunk means the end. */
  decode(chunk: Uint8Array | undefined): string {
    let bytes = this.#withCarry(chunk ?? NOTHING);
    if (!this.#started) {
      if (chunk && mayBecomeMark(bytes)) {
        this.#carry = bytes.slice();
        return "";
      }
      this.#started = true;
      bytes = withoutMark(bytes, this.#encoding ??= markedEncoding(bytes) ?? "utf-8");
    }
    if (this.#encoding === "windows-1252") return decodeAs(bytes, this.#encoding);
    if (this.#encoding !== "utf-8") {
      this.#utf16 ??= new TextDecoder(this.#encoding, { ignoreBOM: true });
      return this.#utf16.decode(bytes, { stream: chunk !== undefined });
    }
    // Cutting between characters lets the decoder take its fast path, which streaming does not.
    const end = chunk ? completeLength(bytes) : bytes.length;
    if (end < bytes.length) this.#carry = bytes.slice(end);
    return decodeUtf8(bytes.subarray(0, end));
  }

  /** The carried bytes followed by `chunk`. */
  #withCarry(chunk: Uint8Array): Uint8Array {
    if (this.#carry.length === 0) return chunk;
    const joined = new Uint8Array(this.#carry.length + chunk.length);
    joined.set(this.#carry);
    joined.set(chunk, this.#carry.length);
    this.#carry = NOTHING;
    return joined;
  }
}

/** Whether these first bytes are too few to tell if they are a byte-order mark. */
function mayBecomeMark(bytes: Uint8Array): boolean {
  if (bytes.length === 1) return bytes[0] === 0xef || bytes[0] >= 0xfe;
  return bytes.length === 2 && bytes[0] === 0xef && bytes[1] === 0xbb;
}
