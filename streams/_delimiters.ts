import { decodeUtf8 } from "../unicode/utf8.ts";
import type { Delimited, Delimiters } from "./delimited.ts";

/** The result of `readUntil`. */
export class DelimitedBytes<Memory extends ArrayBufferLike> implements Delimited<Memory> {
  readonly bytes: Uint8Array<Memory>;
  readonly delimiter: number | undefined;

  constructor(bytes: Uint8Array<Memory>, delimiter: number | undefined) {
    this.bytes = bytes;
    this.delimiter = delimiter;
  }

  get text(): string {
    return decodeUtf8(this.bytes);
  }
}

let tables: Map<string, Uint8Array> | undefined;

/** A table with 1 at each delimiter. Parsers ask for the same few sets again and again. */
export function delimiterTable(delimiters: Delimiters): Uint8Array {
  const isText = typeof delimiters === "string";
  const known = isText && tables?.get(delimiters);
  if (known) return known;
  const table = new Uint8Array(256);
  for (let i = 0; i < delimiters.length; i++) {
    const byte = isText ? delimiters.charCodeAt(i) : delimiters[i];
    if (byte !== (byte & (isText ? 0x7f : 0xff))) {
      throw new RangeError(`A delimiter must be an ASCII character or a byte: ${delimiters[i]}`);
    }
    table[byte] = 1;
  }
  if (!tables || tables.size >= 64) tables = new Map();
  if (isText) tables.set(delimiters, table);
  return table;
}

/** The index of the first delimiter from `start` up to `end`, or `end`. */
export function findDelimiter(
  bytes: Uint8Array,
  table: Uint8Array,
  start: number,
  end: number,
): number {
  while (start < end && table[bytes[start]] === 0) start++;
  return start;
}

/** Says that the input ended before any of these delimiters. */
export function missingDelimiter(table: Uint8Array): string {
  const bytes = [...table.keys()].filter((byte) => table[byte]);
  const names = bytes.map((byte) =>
    byte > 0 && byte < 0x7f ? JSON.stringify(String.fromCharCode(byte)) : `byte ${byte}`
  );
  return `unexpected end of input: expected ${names.join(" or ") || "a delimiter"}`;
}
