import { viewOf } from "../unicode/utf8.ts";
import { TextPosition } from "./_text_position.ts";

/** The bytes of a stream that have arrived: those from `start` up to `end` are unread. */
export class ReadBuffer {
  bytes: Uint8Array<ArrayBuffer> = new Uint8Array(0);
  view: DataView = viewOf(this.bytes);
  start = 0;
  end = 0;
  /** How many bytes of the stream came before `bytes[0]`. */
  #dropped = 0;
  /** Lines are counted up to here, only when asked for or about to be dropped. */
  #counted = 0;
  readonly #place = new TextPosition();

  get length(): number {
    return this.end - this.start;
  }

  get position(): number {
    return this.#dropped + this.start;
  }

  get place(): TextPosition {
    this.#place.advance(this.bytes, this.#counted, this.start);
    this.#counted = this.start;
    return this.#place;
  }

  /** Marks `count` bytes as read and gives the index of the first. */
  take(count: number): number {
    return (this.start += count) - count;
  }

  /** Adds a chunk at the end. Memory grows with what has arrived, never with what was asked for. */
  append(chunk: Uint8Array): void {
    if (this.end + chunk.length > this.bytes.length) this.#makeRoom(chunk.length);
    this.bytes.set(chunk, this.end);
    this.end += chunk.length;
  }

  /** Drops what was read. As much room is left as is moved, which keeps the moving linear. */
  #makeRoom(extra: number): void {
    const { start, end, length } = this;
    this.#place.advance(this.bytes, this.#counted, start);
    const wanted = Math.max(2 * length + extra, 1024);
    if (wanted <= this.bytes.length) this.bytes.copyWithin(0, start, end);
    else {
      const grown = new Uint8Array(wanted + 1024);
      grown.set(this.bytes.subarray(start, end));
      this.bytes = grown;
      this.view = viewOf(grown);
    }
    this.#dropped += start;
    this.start = this.#counted = 0;
    this.end = length;
  }
}
