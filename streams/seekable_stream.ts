import { decodeText } from "../unicode/decode_text.ts";
import { chunksToStream, filledChunks } from "./chunks.ts";
import { checkLimit, checkWhole, DEFAULT_TOTAL_LIMIT, tooLarge } from "./_limits.ts";
import { readAll, type ReadAllOptions } from "./read_all.ts";
import type { ReadAllTextOptions } from "./read_all_text.ts";
import { UnsupportedOperationError } from "./unsupported_operation_error.ts";

/** Options for turning a {@linkcode SeekableStream} into a Web Stream. */
export interface WebStreamOptions {
  /** If `true`, the seekable stream stays open when the Web Stream is done. Default: `false`. */
  preventClose?: boolean;
}

const CHUNK = 256 * 1024;

/**
 * Bytes with a size and a position: the base of memory, file, window and copy-on-write streams.
 *
 * A stream of your own needs only `size` and `readAt`. It is read-only until it also overrides
 * `writeAt` and `resize`.
 *
 * @example
 * ```ts
 * import { SeekableStream } from "@cubelight/std/streams";
 * import { assertEquals } from "@std/assert";
 *
 * class Digits extends SeekableStream {
 *   readonly size = 10;
 *   readAt(position: number, target: Uint8Array): Promise<number> {
 *     if (position >= this.size) return Promise.resolve(0);
 *     target[0] = 0x30 + position;
 *     return Promise.resolve(1);
 *   }
 * }
 * assertEquals(await new Digits().text(), "0123456789");
 * ```
 */
export abstract class SeekableStream implements Disposable, AsyncDisposable {
  #position = 0;

  /** The length in bytes. */
  abstract readonly size: number;

  /**
   * Reads into the start of `target` without moving the position, and gives the count. That may be
   * less than there is room for; only 0 means the end.
   */
  abstract readAt(position: number, target: Uint8Array): Promise<number>;

  /** Writes all of `bytes` without moving the position. A gap past the end is filled with zeros. */
  writeAt(_position: number, _bytes: Uint8Array): Promise<void> {
    return Promise.reject(new UnsupportedOperationError("write", "the stream is read-only"));
  }

  /** Cuts the stream short or pads it with zeros. The position stays. */
  resize(_size: number): Promise<void> {
    return Promise.reject(new UnsupportedOperationError("resize", "the stream has a fixed size"));
  }

  /** Frees what the stream holds, such as a file handle. */
  close(): Promise<void> {
    return Promise.resolve();
  }

  /** Where the next `read` or `write` starts. It may be past the end. */
  get position(): number {
    return this.#position;
  }

  set position(position: number) {
    this.seek(position);
  }

  /** Moves the position, and gives the new one. */
  seek(offset: number, from: "start" | "current" | "end" = "start"): number {
    const origin = { start: 0, current: this.#position, end: this.size }[from];
    return this.#position = checkWhole(origin + offset, "position");
  }

  /**
   * Fills `target` from the position and moves on. The count falls short only at the end, where it
   * is 0 and never `null`: give `@std/io` the stream through `toIo`.
   */
  async read(target: Uint8Array): Promise<number> {
    const count = await this.#readFully(this.#position, target);
    this.#position += count;
    return count;
  }

  /** Writes all of `bytes` at the position and moves on. */
  async write(bytes: Uint8Array): Promise<void> {
    const start = this.#position;
    this.#position += bytes.length;
    try {
      await this.writeAt(start, bytes);
    } catch (error) {
      this.#position = start;
      throw error;
    }
  }

  /** A copy of the whole content, wherever the position is. */
  async bytes(options: ReadAllOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
    const limit = checkLimit(options.limit ?? DEFAULT_TOTAL_LIMIT);
    if (this.size > limit) throw tooLarge(limit, options.file);
    return await readAll(this.#readableFrom(0, { preventClose: true }), options);
  }

  /** The whole content as text, as `decodeText` reads it. */
  async text(options: ReadAllTextOptions = {}): Promise<string> {
    return decodeText(await this.bytes(options), options);
  }

  /** Whether both have the same content. No stream counts as an empty one. Neither one moves. */
  async equals(other: SeekableStream | null | undefined): Promise<boolean> {
    if (this.size !== (other?.size ?? 0)) return false;
    if (!other || other === this) return true;
    const ours = new Uint8Array(Math.min(this.size + 1, CHUNK)), theirs = ours.slice();
    for (let position = 0;; position += ours.length) {
      const count = await this.#readFully(position, ours);
      if (count !== await other.#readFully(position, theirs)) return false;
      for (let i = 0; i < count; i++) if (ours[i] !== theirs[i]) return false;
      if (count < ours.length) return true;
    }
  }

  /** A Web Stream from the position to the end. It keeps a position of its own. */
  toReadable(options: WebStreamOptions = {}): ReadableStream<Uint8Array<ArrayBuffer>> {
    return this.#readableFrom(this.#position, options);
  }

  /** A Web Stream that calls `write`. */
  toWritable(options: WebStreamOptions = {}): WritableStream<Uint8Array> {
    const close = () => options.preventClose ? Promise.resolve() : this.close();
    const write = (chunk: Uint8Array) =>
      this.write(chunk).catch(async (error) => {
        await close();
        throw error;
      });
    return new WritableStream({ write, close, abort: close });
  }

  /** Closes, for `using`. */
  [Symbol.dispose](): void {
    void this.close();
  }

  /** Closes and waits for it, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Repeats `readAt` until `target` is full or the stream ends. */
  async #readFully(position: number, target: Uint8Array): Promise<number> {
    let total = 0;
    while (total < target.length) {
      const count = await this.readAt(position + total, target.subarray(total));
      if (count === 0) break;
      total += count;
    }
    return total;
  }

  /** A Web Stream from `position` to the end. */
  #readableFrom(
    position: number,
    { preventClose }: WebStreamOptions,
  ): ReadableStream<Uint8Array<ArrayBuffer>> {
    const size = Math.max(0, this.size - position);
    const chunks = filledChunks({
      size,
      fill: (target, offset) => this.readAt(position + offset, target),
      close: () => preventClose ? Promise.resolve() : this.close(),
    });
    return chunksToStream(chunks, { size, recycle: chunks.recycle });
  }
}
