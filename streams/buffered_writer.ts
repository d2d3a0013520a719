import { utf8Encoder, viewOf } from "../unicode/utf8.ts";
import { Interruptible } from "./_interruptible.ts";
import { checkWhole } from "./_limits.ts";

/** Options for {@linkcode BufferedWriter}. */
export interface BufferedWriterOptions {
  /** How many bytes are gathered before they go to the stream. Default: 1 MiB. */
  bufferSize?: number;
  /** The byte order of numbers, where a write does not give one. Default: `true`. */
  littleEndian?: boolean;
  /** What ends a line. Default: `"\n"`. */
  newline?: "\n" | "\r\n" | "\r";
  /** If `true`, closing and aborting leave the stream open, and unlock it. Default: `false`. */
  preventClose?: boolean;
  /** Stops the writing and aborts the stream. */
  signal?: AbortSignal;
}

/**
 * Writes bytes, numbers and text to a stream in large chunks.
 *
 * Each call takes its data at once, so calls stay in order; awaiting them keeps to the pace of the
 * stream. Integers wrap, as in `DataView`. End with `close`, or `await using`.
 *
 * @example
 * ```ts
 * import { BufferedWriter, MemoryStream } from "@cubelight/std/streams";
 * import { assertEquals } from "@std/assert";
 *
 * const memory = new MemoryStream();
 * const writer = new BufferedWriter(memory.toWritable());
 * await writer.writeLine("P5");
 * await writer.writeUint16(0x0102, false);
 * await writer.close();
 * assertEquals(await memory.bytes(), Uint8Array.of(0x50, 0x35, 0x0a, 1, 2));
 * ```
 */
export class BufferedWriter implements AsyncDisposable {
  /** The byte order of numbers, where a write does not give one. */
  littleEndian: boolean;
  readonly #writer: WritableStreamDefaultWriter<Uint8Array>;
  readonly #bufferSize: number;
  readonly #options: BufferedWriterOptions;
  readonly #onAbort = () => void this.abort(this.#options.signal?.reason);
  #bytes: Uint8Array = new Uint8Array(0);
  #view = viewOf(this.#bytes);
  #length = 0;
  #sent = 0;
  /** Settles with the last chunk sent, and so rejects from the stream's first failure on. */
  #sending: Promise<void> = Promise.resolve();
  readonly #waits = new Interruptible();
  #closing: Promise<void> | undefined;
  #refusal: { error: unknown } | undefined;

  /** Locks `stream` until the writer is closed or aborted. */
  constructor(stream: WritableStream<Uint8Array>, options: BufferedWriterOptions = {}) {
    this.littleEndian = options.littleEndian ?? true;
    this.#bufferSize = checkWhole(options.bufferSize ?? 2 ** 20, "bufferSize", 1);
    this.#options = { ...options };
    this.#writer = stream.getWriter();
    if (options.signal?.aborted) this.#onAbort();
    else options.signal?.addEventListener("abort", this.#onAbort);
  }

  /** How many bytes have been written, buffered ones included. */
  get position(): number {
    return this.#sent + this.#length;
  }

  /** Writes a copy of `bytes`. */
  writeBytes(bytes: Uint8Array): Promise<void> {
    return this.#write(bytes.length, (at) => this.#bytes.set(bytes, at));
  }

  /** Writes an unsigned byte. */
  writeUint8(value: number): Promise<void> {
    return this.#write(1, (at) => this.#view.setUint8(at, value));
  }

  /** Writes a signed byte. */
  writeInt8(value: number): Promise<void> {
    return this.#write(1, (at) => this.#view.setInt8(at, value));
  }

  /** Writes an unsigned 16-bit integer. */
  writeUint16(value: number, littleEndian: boolean = this.littleEndian): Promise<void> {
    return this.#write(2, (at) => this.#view.setUint16(at, value, littleEndian));
  }

  /** Writes a signed 16-bit integer. */
  writeInt16(value: number, littleEndian: boolean = this.littleEndian): Promise<void> {
    return this.#write(2, (at) => this.#view.setInt16(at, value, littleEndian));
  }

  /** Writes an unsigned 32-bit integer. */
  writeUint32(value: number, littleEndian: boolean = this.littleEndian): Promise<void> {
    return this.#write(4, (at) => this.#view.setUint32(at, value, littleEndian));
  }

  /** Writes a signed 32-bit integer. */
  writeInt32(value: number, littleEndian: boolean = this.littleEndian): Promise<void> {
    return this.#write(4, (at) => this.#view.setInt32(at, value, littleEndian));
  }

  /** Writes an unsigned 64-bit integer. */
  writeBigUint64(value: bigint, littleEndian: boolean = this.littleEndian): Promise<void> {
    return this.#write(8, (at) => this.#view.setBigUint64(at, value, littleEndian));
  }

  /** Writes a signed 64-bit integer. */
  writeBigInt64(value: bigint, littleEndian: boolean = this.littleEndian): Promise<void> {
    return this.#write(8, (at) => this.#view.setBigInt64(at, value, littleEndian));
  }

  /** Writes a 32-bit float. */
  writeFloat32(value: number, littleEndian: boolean = this.littleEndian): Promise<void> {
    return this.#write(4, (at) => this.#view.setFloat32(at, value, littleEndian));
  }

  /** Writes a 64-bit float. */
  writeFloat64(value: number, littleEndian: boolean = this.littleEndian): Promise<void> {
    return this.#write(8, (at) => this.#view.setFloat64(at, value, littleEndian));
  }

  /** Writes text as UTF-8, and nothing else. */
  writeText(text: string): Promise<void> {
    if (this.#refusal) return Promise.reject(this.#refusal.error);
    // Reserving the worst case of three bytes for each code unit is cheap only for short text.
    if (text.length > 4096) return this.writeBytes(utf8Encoder().encode(text));
    this.#reserve(3 * text.length);
    this.#length += utf8Encoder().encodeInto(text, this.#bytes.subarray(this.#length)).written;
    return this.#sendIfFull();
  }

  /** Writes text and the end of a line. */
  writeLine(text: string = ""): Promise<void> {
    return this.writeText(text + (this.#options.newline ?? "\n"));
  }

  /** Writes text, which must hold no U+0000, and a zero byte. */
  writeZeroEndedString(text: string): Promise<void> {
    if (!text.includes("\0")) return this.writeText(`${text}\0`);
    return Promise.reject(new RangeError("A zero-ended string cannot contain U+0000"));
  }

  /** Writes a 4-byte length and that many bytes of UTF-8. */
  writePrefixedString(text: string, littleEndian: boolean = this.littleEndian): Promise<void> {
    const bytes = utf8Encoder().encode(text);
    return this.#write(4 + bytes.length, (at) => {
      this.#view.setUint32(at, bytes.length, littleEndian);
      this.#bytes.set(bytes, at + 4);
    });
  }

  /** Sends what is buffered, and waits until the stream has taken everything. */
  flush(): Promise<void> {
    return this.#refusal ? Promise.reject(this.#refusal.error) : this.#send();
  }

  /** Flushes, then closes and unlocks the stream. */
  close(): Promise<void> {
    return this.#closing ??= this.#finish();
  }

  /** Drops what is buffered, then aborts and unlocks the stream. */
  async abort(reason: unknown = new DOMException("Aborted", "AbortError")): Promise<void> {
    this.#refusal = { error: reason };
    this.#length = 0;
    this.#waits.interrupt(reason);
    const aborting = this.#options.preventClose ? undefined : this.#writer.abort(reason);
    this.#release();
    await aborting?.catch(() => {});
  }

  /** Closes, for `await using`, unless the writer was closed or aborted before. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.#refusal ? Promise.resolve(this.#closing).catch(() => {}) : this.close();
  }

  /** Adds `count` bytes, which `store` puts at an index of the buffer. */
  #write(count: number, store: (at: number) => void): Promise<void> {
    if (this.#refusal) return Promise.reject(this.#refusal.error);
    this.#reserve(count);
    store(this.#length);
    this.#length += count;
    return this.#sendIfFull();
  }

  /** Makes room for `count` more bytes. */
  #reserve(count: number): void {
    const needed = this.#length + count;
    if (needed <= this.#bytes.length) return;
    const grown = new Uint8Array(Math.max(needed, Math.min(2 * needed, this.#bufferSize + 16384)));
    grown.set(this.#bytes.subarray(0, this.#length));
    this.#bytes = grown;
    this.#view = viewOf(grown);
  }

  /** Sends the buffer once it is full. */
  #sendIfFull(): Promise<void> {
    return this.#length < this.#bufferSize ? this.#sending : this.#send();
  }

  /** Hands the stream a copy of the buffer, since it may keep its chunks. */
  #send(): Promise<void> {
    if (this.#length === 0) return this.#sending;
    const chunk = this.#bytes.slice(0, this.#length);
    this.#sent += this.#length;
    this.#length = 0;
    this.#sending = this.#waits.wait(this.#writer.write(chunk));
    // A caller that does not await this write learns of the failure from a later call.
    this.#sending.catch(() => {});
    return this.#sending;
  }

  /** Does the work of `close`, once. */
  async #finish(): Promise<void> {
    const flushing = this.flush();
    this.#refusal ??= { error: new TypeError("Cannot write: the writer is closed") };
    try {
      await flushing;
      if (!this.#options.preventClose) await this.#waits.wait(this.#writer.close());
    } finally {
      this.#release();
    }
  }

  /** Lets go of the stream and the signal. */
  #release(): void {
    this.#options.signal?.removeEventListener("abort", this.#onAbort);
    this.#writer.releaseLock();
  }
}
