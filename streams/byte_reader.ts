import { decodeUtf8, sequenceLength, sequenceValue, viewOf } from "../unicode/utf8.ts";
import { DelimitedBytes, delimiterTable, findDelimiter, missingDelimiter } from "./_delimiters.ts";
import type { Delimited, Delimiters, ReadUntilOptions } from "./delimited.ts";
import { InputError } from "./input_error.ts";
import { UnexpectedEndError } from "./unexpected_end_error.ts";

/** Options for {@linkcode ByteReader}. */
export interface ByteReaderOptions {
  /** The name of the input in error messages. */
  file?: string;
  /** The byte order of numbers, where a read does not give one. Default: `true`. */
  littleEndian?: boolean;
}

/**
 * A synchronous cursor over bytes in memory, which checks every read against their end.
 *
 * Counts and positions usually come from the input itself, so a bad one is an `InputError`.
 *
 * @example
 * ```ts
 * import { ByteReader } from "@cubelight/std/streams";
 * import { assertEquals } from "@std/assert";
 *
 * const reader = new ByteReader(Uint8Array.of(1, 2, 0x68, 0x69, 0));
 * assertEquals(reader.readUint16(), 0x0201);
 * assertEquals(reader.readZeroEndedString(), "hi");
 * ```
 */
export class ByteReader<Memory extends ArrayBufferLike = ArrayBufferLike> {
  /** All of the input. */
  readonly bytes: Uint8Array<Memory>;
  /** The byte order of numbers, where a read does not give one. */
  littleEndian: boolean;
  readonly #view: DataView;
  readonly #file: string | undefined;
  #position = 0;

  /** Starts at the first of `bytes`, which are not copied. */
  constructor(bytes: Uint8Array<Memory>, options: ByteReaderOptions = {}) {
    this.bytes = bytes;
    this.littleEndian = options.littleEndian ?? true;
    this.#view = viewOf(bytes);
    this.#file = options.file;
  }

  /** The index of the next byte. It can be set to anything from 0 to the length. */
  get position(): number {
    return this.#position;
  }

  set position(position: number) {
    if (!Number.isInteger(position) || position < 0) throw this.error(`bad position ${position}`);
    if (position > this.bytes.length) {
      throw this.#ended(`unexpected end of input: no byte ${position} in ${this.bytes.length}`);
    }
    this.#position = position;
  }

  /** How many bytes are still unread. */
  get remaining(): number {
    return this.bytes.length - this.#position;
  }

  /** Makes an error that names the file and the position, for the caller to throw. */
  error(reason: string): InputError {
    return new InputError(reason, { file: this.#file, offset: this.#position });
  }

  /** The next byte, left unread; `undefined` at the end. */
  peekByte(): number | undefined {
    return this.bytes[this.#position];
  }

  /** A view of the next `count` bytes, left unread; fewer at the end. */
  peek(count: number): Uint8Array<Memory> {
    this.#checkCount(count);
    return this.bytes.subarray(this.#position, this.#position + count);
  }

  /** Passes over exactly `count` bytes. */
  skip(count: number): void {
    this.#checkCount(count);
    this.#take(count);
  }

  /** Reads exactly `count` bytes, as a view of the input. */
  readBytes(count: number): Uint8Array<Memory> {
    this.#checkCount(count);
    return this.bytes.subarray(this.#take(count), this.#position);
  }

  /** Reads an unsigned byte. */
  readUint8(): number {
    return this.#view.getUint8(this.#take(1));
  }

  /** Reads a signed byte. */
  readInt8(): number {
    return this.#view.getInt8(this.#take(1));
  }

  /** Reads an unsigned 16-bit integer. */
  readUint16(littleEndian: boolean = this.littleEndian): number {
    return this.#view.getUint16(this.#take(2), littleEndian);
  }

  /** Reads a signed 16-bit integer. */
  readInt16(littleEndian: boolean = this.littleEndian): number {
    return this.#view.getInt16(this.#take(2), littleEndian);
  }

  /** Reads an unsigned 32-bit integer. */
  readUint32(littleEndian: boolean = this.littleEndian): number {
    return this.#view.getUint32(this.#take(4), littleEndian);
  }

  /** Reads a signed 32-bit integer. */
  readInt32(littleEndian: boolean = this.littleEndian): number {
    return this.#view.getInt32(this.#take(4), littleEndian);
  }

  /** Reads an unsigned 64-bit integer. */
  readBigUint64(littleEndian: boolean = this.littleEndian): bigint {
    return this.#view.getBigUint64(this.#take(8), littleEndian);
  }

  /** Reads a signed 64-bit integer. */
  readBigInt64(littleEndian: boolean = this.littleEndian): bigint {
    return this.#view.getBigInt64(this.#take(8), littleEndian);
  }

  /** Reads a 32-bit float. */
  readFloat32(littleEndian: boolean = this.littleEndian): number {
    return this.#view.getFloat32(this.#take(4), littleEndian);
  }

  /** Reads a 64-bit float. */
  readFloat64(littleEndian: boolean = this.littleEndian): number {
    return this.#view.getFloat64(this.#take(8), littleEndian);
  }

  /** Reads an unsigned 64-bit size or offset, which must be below 2⁵³, as a number. */
  readUint64(littleEndian: boolean = this.littleEndian): number {
    const value = this.readBigUint64(littleEndian);
    if (value <= Number.MAX_SAFE_INTEGER) return Number(value);
    this.#position -= 8;
    throw this.error(`the 64-bit value ${value} is too large`);
  }

  /** Reads one UTF-8 character. */
  readChar(): string {
    const length = this.remaining ? sequenceLength(this.bytes, this.#position) : 1;
    return String.fromCodePoint(sequenceValue(this.bytes, this.#take(length), length));
  }

  /** Reads exactly `byteCount` bytes as UTF-8. */
  readText(byteCount: number): string {
    return decodeUtf8(this.readBytes(byteCount));
  }

  /** Reads UTF-8 up to a zero byte, and that byte. */
  readZeroEndedString(): string {
    return this.readUntil("\0").text;
  }

  /** Reads a 4-byte length and that many bytes of UTF-8. */
  readPrefixedString(littleEndian: boolean = this.littleEndian): string {
    return this.readText(this.readUint32(littleEndian));
  }

  /** Reads a line and its LF, CRLF or CR, which it leaves off; `undefined` at the end. */
  readLine(): string | undefined {
    if (!this.remaining) return undefined;
    const { text, delimiter } = this.readUntil("\r\n", { allowEnd: true });
    if (delimiter === 0x0d && this.peekByte() === 0x0a) this.#position++;
    return text;
  }

  /** Reads up to the first of any of the delimiters. The bytes are a view of the input. */
  readUntil(delimiters: Delimiters, options: ReadUntilOptions = {}): Delimited<Memory> {
    const { consume = true, allowEnd = false } = options;
    const table = delimiterTable(delimiters);
    const start = this.#position;
    const end = findDelimiter(this.bytes, table, start, this.bytes.length);
    const found = end < this.bytes.length;
    if (!found && !allowEnd) throw this.#ended(missingDelimiter(table));
    this.#position = found && consume ? end + 1 : end;
    return new DelimitedBytes(this.bytes.subarray(start, end), this.bytes[end]);
  }

  /** Moves past `count` bytes and gives the index of the first. */
  #take(count: number): number {
    const start = this.#position;
    if (count > this.bytes.length - start) {
      throw this.#ended(`unexpected end of input: needed ${count} bytes, found ${this.remaining}`);
    }
    this.#position = start + count;
    return start;
  }

  /** Refuses a count that is negative or not whole. */
  #checkCount(count: number): void {
    if (!Number.isInteger(count) || count < 0) throw this.error(`bad length ${count}`);
  }

  /** Makes the error for a read past the end. */
  #ended(reason: string): UnexpectedEndError {
    return new UnexpectedEndError(reason, { file: this.#file, offset: this.#position });
  }
}
