import { utf8Encoder, viewOf } from "../unicode/utf8.ts";
import { checkWhole } from "./_limits.ts";
import { SeekableStream } from "./seekable_stream.ts";

/** Options for putting text into a {@linkcode MemoryStream}. */
export interface MemoryTextOptions {
  /** No byte-order mark is added: start the text with U+FEFF for one. Default: `"utf-8"`. */
  encoding?: "utf-8" | "utf-16le" | "utf-16be";
  /** Whether the position is left at the start, rather than at the end. Default: `true`. */
  rewind?: boolean;
}

/**
 * A seekable stream in memory, which grows as it is written to.
 *
 * @example
 * ```ts
 * import { MemoryStream } from "@cubelight/std/streams";
 * import { assertEquals } from "@std/assert";
 *
 * const stream = MemoryStream.fromText("cat");
 * await stream.write(Uint8Array.of(0x62));
 * assertEquals(await stream.text(), "bat");
 * ```
 */
export class MemoryStream extends SeekableStream {
  /** The content, then spare room that is all zeros. */
  #bytes: Uint8Array;
  #size: number;

  /** Starts empty, or with a copy of `bytes`. */
  constructor(bytes: ArrayLike<number> = []) {
    super();
    this.#bytes = new Uint8Array(bytes);
    this.#size = this.#bytes.length;
  }

  /** Makes a stream that holds `text` in UTF-8 or UTF-16. */
  static fromText(text: string, options: MemoryTextOptions = {}): MemoryStream {
    const stream = new MemoryStream();
    stream.setText(text, options);
    return stream;
  }

  /** The length in bytes. */
  get size(): number {
    return this.#size;
  }

  /** Replaces the content with `text`. */
  setText(text: string, options: MemoryTextOptions = {}): void {
    const { encoding = "utf-8", rewind = true } = options;
    this.#bytes = encoding === "utf-8" ? utf8Encoder().encode(text) : encodeUtf16(text, encoding);
    this.#size = this.#bytes.length;
    this.seek(rewind ? 0 : this.#size);
  }

  /** Reads into `target` without moving the position, and gives the count. */
  readAt(position: number, target: Uint8Array): Promise<number> {
    return now(() => {
      const end = Math.min(checkWhole(position, "position") + target.length, this.#size);
      const part = this.#bytes.subarray(position, end);
      target.set(part);
      return part.length;
    });
  }

  /** Writes `bytes` without moving the position. */
  override writeAt(position: number, bytes: Uint8Array): Promise<void> {
    return now(() => {
      checkWhole(position, "position");
      if (bytes.length === 0) return;
      this.#setSize(Math.max(this.#size, position + bytes.length));
      this.#bytes.set(bytes, position);
    });
  }

  /** Cuts the stream short or pads it with zeros. */
  override resize(size: number): Promise<void> {
    return now(() => this.#setSize(checkWhole(size, "size")));
  }

  /** Changes the size, doubling the room when it runs out so that appending takes linear time. */
  #setSize(size: number): void {
    if (size > this.#bytes.length) {
      const grown = new Uint8Array(Math.max(size, 2 * this.#bytes.length));
      grown.set(this.#bytes.subarray(0, this.#size));
      this.#bytes = grown;
    }
    this.#bytes.fill(0, size, this.#size);
    this.#size = size;
  }
}

/** Runs a job at once, and gives its result or its error as a promise. */
function now<Result>(job: () => Result): Promise<Result> {
  return new Promise((resolve) => resolve(job()));
}

/** Encodes UTF-16, with U+FFFD for a lone surrogate as in UTF-8. */
function encodeUtf16(text: string, encoding: string): Uint8Array {
  const littleEndian = encoding === "utf-16le";
  if (!littleEndian && encoding !== "utf-16be") {
    throw new RangeError(`encoding must be utf-8, utf-16le or utf-16be, not ${encoding}`);
  }
  const units = text.toWellFormed();
  const bytes = new Uint8Array(2 * units.length);
  const view = viewOf(bytes);
  for (let i = 0; i < units.length; i++) view.setUint16(2 * i, units.charCodeAt(i), littleEndian);
  return bytes;
}
