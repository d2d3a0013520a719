import { announcedLength, decodeUtf8, sequenceLength, sequenceValue } from "../unicode/utf8.ts";
import { ChunkReader } from "./_chunk_reader.ts";
import { chunksToStream, factsOf, prependChunks, type StreamFacts } from "./chunks.ts";
import { DelimitedBytes, delimiterTable, findDelimiter, missingDelimiter } from "./_delimiters.ts";
import { checkLimit, checkWhole, DEFAULT_VALUE_LIMIT } from "./_limits.ts";
import { ReadBuffer } from "./_read_buffer.ts";
import type { ByteReaderOptions } from "./byte_reader.ts";
import type { Delimited, Delimiters, ReadUntilOptions } from "./delimited.ts";
import { InputError, type InputErrorOptions } from "./input_error.ts";
import { UnexpectedEndError } from "./unexpected_end_error.ts";

/** Options for {@linkcode BufferedReader}. */
export interface BufferedReaderOptions extends ByteReaderOptions {
  /** The most bytes taken from the stream at a time. Default: 1 MiB. */
  bufferSize?: number;
  /**
   * If `false`, no more is taken from a byte stream (`type: "bytes"`) than each call needs. Other
   * streams can only give whole chunks. Default: `true`.
   */
  readAhead?: boolean;
  /** The most bytes in one value: a string, a line or an array. Default: 256 MiB. */
  limit?: number;
  /** If `true`, cancelling, aborting and disposing only unlock the stream. Default: `false`. */
  preventCancel?: boolean;
  /** Stops the reading and cancels the stream. */
  signal?: AbortSignal;
}

/**
 * Reads bytes, numbers and text from a stream, with peeking, however it is cut into chunks.
 *
 * A value that the stream ends in the middle of is an `UnexpectedEndError`, and stays unread.
 * Await each call before the next.
 *
 * @example
 * ```ts
 * import { BufferedReader } from "@cubelight/std/streams";
 * import { assertEquals } from "@std/assert";
 *
 * using reader = new BufferedReader(new Blob(["size=", Uint8Array.of(1, 2)]).stream());
 * assertEquals((await reader.readUntil("=:")).text, "size");
 * assertEquals(await reader.readUint16(), 0x0201);
 * assertEquals(await reader.peekByte(), undefined);
 * ```
 */
export class BufferedReader implements Disposable, AsyncDisposable {
  /** The byte order of numbers, where a read does not give one. */
  littleEndian: boolean;
  readonly #buffer = new ReadBuffer();
  readonly #source: ChunkReader;
  readonly #bufferSize: number;
  readonly #readAhead: boolean;
  readonly #limit: number;
  readonly #file: string | undefined;
  readonly #facts: StreamFacts;
  readonly #signal: AbortSignal | undefined;
  #waiting = false;
  #closed = false;

  /** Locks `stream` until it ends, or until the reader is cancelled, released or disposed of. */
  constructor(stream: ReadableStream<Uint8Array>, options: BufferedReaderOptions = {}) {
    this.littleEndian = options.littleEndian ?? true;
    this.#bufferSize = checkWhole(options.bufferSize ?? 2 ** 20, "bufferSize", 1);
    this.#readAhead = options.readAhead ?? true;
    this.#limit = checkLimit(options.limit ?? DEFAULT_VALUE_LIMIT);
    this.#facts = factsOf(stream);
    this.#file = options.file ?? this.#facts.file;
    this.#signal = options.signal;
    this.#source = new ChunkReader(stream, { ...options, sized: true });
  }

  /** How many bytes have been read. */
  get position(): number {
    return this.#buffer.position;
  }

  /** The line of the next byte, from 1. LF, CRLF and CR each end a line. */
  get line(): number {
    return this.#buffer.place.line;
  }

  /** The column of the next byte, in UTF-8 characters from 1. */
  get column(): number {
    return this.#buffer.place.column;
  }

  /** The unread bytes that have already arrived: a view, valid until the next asynchronous call. */
  get buffered(): Uint8Array<ArrayBuffer> {
    return this.#buffer.bytes.subarray(this.#buffer.start, this.#buffer.end);
  }

  /** Waits until `count` bytes are {@linkcode buffered}; `false` if the stream ends first. */
  async fill(count: number = 1): Promise<boolean> {
    this.#checkLength(count);
    return await this.#fill(count);
  }

  /** Marks the first `count` of the {@linkcode buffered} bytes as read. */
  consume(count: number): void {
    if (checkWhole(count, "count") > this.#buffer.length) {
      throw new RangeError(`Cannot consume ${count} bytes: ${this.#buffer.length} are buffered`);
    }
    this.#buffer.take(count);
  }

  /** Makes an error that names the file, line and column, for the caller to throw. */
  error(reason: string): InputError {
    return new InputError(reason, { file: this.#file, line: this.line, column: this.column });
  }

  /** The next byte, left unread; `undefined` at the end. */
  async peekByte(): Promise<number | undefined> {
    const buffer = this.#buffer;
    return buffer.length || await this.#fill(1) ? buffer.bytes[buffer.start] : undefined;
  }

  /** A copy of the next `count` bytes, left unread; fewer only at the end. */
  async peek(count: number): Promise<Uint8Array<ArrayBuffer>> {
    await this.fill(count);
    return this.buffered.slice(0, count);
  }

  /** Passes over exactly `count` bytes, without holding them in memory. */
  async skip(count: number): Promise<void> {
    this.#checkLength(count, Infinity);
    for (let left = count; left > 0;) {
      if (!this.#buffer.length && !await this.#pull(left)) throw this.#short(count, count - left);
      const step = Math.min(left, this.#buffer.length);
      this.#buffer.take(step);
      left -= step;
    }
  }

  /** Reads exactly `count` bytes into a new array. */
  async readBytes(count: number): Promise<Uint8Array<ArrayBuffer>> {
    this.#checkLength(count);
    return await this.#read(count, (at) => this.#buffer.bytes.slice(at, at + count));
  }

  /** Reads an unsigned byte. */
  readUint8(): Promise<number> {
    return this.#read(1, (at) => this.#buffer.view.getUint8(at));
  }

  /** Reads a signed byte. */
  readInt8(): Promise<number> {
    return this.#read(1, (at) => this.#buffer.view.getInt8(at));
  }

  /** Reads an unsigned 16-bit integer. */
  readUint16(littleEndian: boolean = this.littleEndian): Promise<number> {
    return this.#read(2, (at) => this.#buffer.view.getUint16(at, littleEndian));
  }

  /** Reads a signed 16-bit integer. */
  readInt16(littleEndian: boolean = this.littleEndian): Promise<number> {
    return this.#read(2, (at) => this.#buffer.view.getInt16(at, littleEndian));
  }

  /** Reads an unsigned 32-bit integer. */
  readUint32(littleEndian: boolean = this.littleEndian): Promise<number> {
    return this.#read(4, (at) => this.#buffer.view.getUint32(at, littleEndian));
  }

  /** Reads a signed 32-bit integer. */
  readInt32(littleEndian: boolean = this.littleEndian): Promise<number> {
    return this.#read(4, (at) => this.#buffer.view.getInt32(at, littleEndian));
  }

  /** Reads an unsigned 64-bit integer. */
  readBigUint64(littleEndian: boolean = this.littleEndian): Promise<bigint> {
    return this.#read(8, (at) => this.#buffer.view.getBigUint64(at, littleEndian));
  }

  /** Reads a signed 64-bit integer. */
  readBigInt64(littleEndian: boolean = this.littleEndian): Promise<bigint> {
    return this.#read(8, (at) => this.#buffer.view.getBigInt64(at, littleEndian));
  }

  /** Reads a 32-bit float. */
  readFloat32(littleEndian: boolean = this.littleEndian): Promise<number> {
    return this.#read(4, (at) => this.#buffer.view.getFloat32(at, littleEndian));
  }

  /** Reads a 64-bit float. */
  readFloat64(littleEndian: boolean = this.littleEndian): Promise<number> {
    return this.#read(8, (at) => this.#buffer.view.getFloat64(at, littleEndian));
  }

  /** Reads one UTF-8 character. */
  async readChar(): Promise<string> {
    if (!await this.#fill(1)) throw this.#short(1, 0);
    const announced = announcedLength(this.buffered[0]);
    let length = sequenceLength(this.buffered, 0);
    while (length < announced && length === this.#buffer.length && await this.#pull(1)) {
      length = sequenceLength(this.buffered, 0);
    }
    return String.fromCodePoint(
      sequenceValue(this.#buffer.bytes, this.#buffer.take(length), length),
    );
  }

  /** Reads exactly `byteCount` bytes as UTF-8. */
  async readText(byteCount: number): Promise<string> {
    this.#checkLength(byteCount);
    return await this.#read(byteCount, (at) => this.#decode(at, byteCount));
  }

  /** Reads UTF-8 up to a zero byte, and that byte. */
  async readZeroEndedString(): Promise<string> {
    return (await this.readUntil("\0")).text;
  }

  /** Reads a 4-byte length and that many bytes of UTF-8. */
  async readPrefixedString(littleEndian: boolean = this.littleEndian): Promise<string> {
    if (!await this.#fill(4)) throw this.#short(4, this.#buffer.length);
    const length = this.#buffer.view.getUint32(this.#buffer.start, littleEndian);
    this.#checkLength(length);
    return await this.#read(4 + length, (at) => this.#decode(at + 4, length));
  }

  /**
   * Reads a line and its LF, CRLF or CR, which it leaves off; `undefined` at the end. After a CR it
   * waits for one more byte, so that binary data can follow.
   */
  async readLine(): Promise<string | undefined> {
    const { text, delimiter } = await this.readUntil("\r\n", { allowEnd: true });
    if (delimiter === 0x0d && await this.peekByte() === 0x0a) this.#buffer.take(1);
    return delimiter === undefined && !text ? undefined : text;
  }

  /** Reads up to the first of any of the delimiters, and tells which it was. */
  async readUntil(
    delimiters: Delimiters,
    options: ReadUntilOptions = {},
  ): Promise<Delimited<ArrayBuffer>> {
    const { consume = true, allowEnd = false } = options;
    const table = delimiterTable(delimiters);
    const buffer = this.#buffer;
    let length = 0;
    do {
      length = findDelimiter(buffer.bytes, table, buffer.start + length, buffer.end) - buffer.start;
      if (length > this.#limit) {
        throw this.error(`no delimiter within the limit of ${this.#limit} bytes`);
      }
    } while (length === buffer.length && await this.#pull(1));
    const found = length < buffer.length;
    if (!found && !allowEnd) throw new UnexpectedEndError(missingDelimiter(table), this.#where());
    const at = buffer.take(found && consume ? length + 1 : length);
    const delimiter = found ? buffer.bytes[at + length] : undefined;
    return new DelimitedBytes(buffer.bytes.slice(at, at + length), delimiter);
  }

  /** Ends this reader and hands over everything unread as a stream, which now owns the source. */
  rest(): ReadableStream<Uint8Array<ArrayBuffer>> {
    this.#checkIdle();
    const size = Math.max(0, (this.#facts.size ?? 0) - this.position);
    const chunks = prependChunks([this.#close()], this.#source);
    return chunksToStream(chunks, { ...this.#facts, file: this.#file, size });
  }

  /** Ends this reader and unlocks the stream. Gives the bytes taken from it but never read. */
  releaseLock(): Uint8Array<ArrayBuffer> {
    if (this.#closed) return new Uint8Array(0);
    this.#buffer.append(this.#source.takeLeftover());
    this.#source.release();
    return this.#close();
  }

  /** Ends this reader, and cancels and unlocks the stream. */
  async cancel(reason?: unknown): Promise<void> {
    if (this.#closed) return;
    this.#close();
    await this.#source.cancel(reason);
  }

  /** Cancels, for `using`. */
  [Symbol.dispose](): void {
    void this.cancel();
  }

  /** Cancels and waits for the source to close, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.cancel();
  }

  /** Reads a value of `count` bytes, which `parse` finds at an index of the buffer. */
  async #read<Value>(count: number, parse: (at: number) => Value): Promise<Value> {
    const buffer = this.#buffer;
    if (buffer.length < count && !await this.#fill(count)) throw this.#short(count, buffer.length);
    return parse(buffer.take(count));
  }

  /** Pulls until `count` bytes are buffered; `false` if the stream ends first. */
  async #fill(count: number): Promise<boolean> {
    while (this.#buffer.length < count) {
      if (!await this.#pull(count - this.#buffer.length)) return false;
    }
    return true;
  }

  /** Buffers at least one more byte, of the `needed` that are missing; `false` at the end. */
  async #pull(needed: number): Promise<boolean> {
    this.#checkIdle();
    this.#waiting = true;
    let chunk;
    try {
      chunk = await this.#source.read(
        Math.min(this.#bufferSize, this.#readAhead ? Infinity : needed),
      );
    } finally {
      this.#waiting = false;
    }
    // A read that was cut off by `cancel` must not pass for the end of the stream.
    this.#checkIdle();
    if (chunk) this.#buffer.append(chunk);
    return chunk !== undefined;
  }

  /** Decodes part of the buffer. */
  #decode(at: number, length: number): string {
    return decodeUtf8(this.#buffer.bytes.subarray(at, at + length));
  }

  /** Ends this reader and gives what it had buffered. */
  #close(): Uint8Array<ArrayBuffer> {
    const unread = this.buffered;
    this.#buffer.end = this.#buffer.start;
    this.#closed = true;
    return unread;
  }

  /** Refuses to touch the stream after the reader's end, or while another call waits for it. */
  #checkIdle(): void {
    this.#signal?.throwIfAborted();
    if (this.#closed) throw new TypeError("Cannot read: the reader is closed");
    if (this.#waiting) throw new TypeError("Cannot read: the previous read has not finished");
  }

  /** Refuses a length, which may well come from the input, before anything is read for it. */
  #checkLength(count: number, limit = this.#limit): void {
    if (!Number.isInteger(count) || count < 0) {
      throw new InputError(`bad length ${count}`, this.#where());
    }
    if (count > limit) {
      throw new InputError(`length ${count} is past the limit of ${limit} bytes`, this.#where());
    }
  }

  /** Makes the error for a value that the stream ends in. */
  #short(needed: number, found: number): UnexpectedEndError {
    const reason = `unexpected end of input: needed ${needed} bytes, found ${found}`;
    return new UnexpectedEndError(reason, this.#where());
  }

  /** The place for an error about binary data. */
  #where(): InputErrorOptions {
    return { file: this.#file, offset: this.position };
  }
}
