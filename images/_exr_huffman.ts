// The Huffman coding of OpenEXR's PIZ and DWA. Its symbols are 16-bit words and one more, the last,
// which repeats the word before it as many times as the next eight bits say.
import { viewOf } from "./bytes.ts";

const HEADER_BYTES = 20, MAX_SYMBOL = 65536, MAX_LENGTH = 58;

/** Codes up to this long are found with one look-up. */
const TABLE_BITS = 14;

/** A canonical code, in which the longest codes have the lowest values. */
interface Code {
  /** For each start of `TABLE_BITS` bits, symbol × 64 + length, or 0 if the code is longer. */
  table: Int32Array;
  /** The symbols by length, and within a length in the order of their codes. */
  symbols: Int32Array;
  /** For each length: its number of codes, its lowest code, and its start in `symbols`. */
  counts: Int32Array;
  firstCodes: Float64Array;
  starts: Int32Array;
}

/** Up to 24 bits from a bit position, the most significant first. Past the end they are zeros. */
function bitsAt(data: Uint8Array, position: number, count: number): number {
  const at = position >>> 3;
  const word = data[at] << 24 | data[at + 1] << 16 | data[at + 2] << 8 | data[at + 3];
  return (word << (position & 7)) >>> (32 - count);
}

/** Decodes exactly `count` words, or throws. */
export function decodeHuffman(data: Uint8Array, count: number): Uint16Array {
  const view = viewOf(data);
  const first = view.getUint32(0, true), repeat = view.getUint32(4, true);
  if (first > repeat || repeat > MAX_SYMBOL) throw new RangeError("a code table is damaged");
  const { lengths, start } = readLengths(data, repeat - first + 1);
  const code = buildCode(lengths, first), { table } = code;
  const end = start + view.getUint32(12, true);
  if (end > 8 * data.length) throw new RangeError("a chunk has fewer bits than it declares");

  const words = new Uint16Array(count);
  let position = start, filled = 0;
  while (position < end) {
    const entry = table[bitsAt(data, position, TABLE_BITS)] || findLongCode(code, data, position);
    position += entry & 63;
    if (entry >> 6 !== repeat) words[filled++] = entry >> 6;
    else {
      words.fill(words[filled - 1], filled, filled += bitsAt(data, position, 8));
      position += 8;
    }
    if (filled > count) break;
  }
  if (filled !== count || position !== end) throw new RangeError("a chunk's data is damaged");
  return words;
}

/** Reads the code length of each symbol, and gives the bit at which the coded words start. */
function readLengths(data: Uint8Array, count: number): { lengths: Uint8Array; start: number } {
  const lengths = new Uint8Array(count);
  let position = 8 * HEADER_BYTES;
  for (let symbol = 0; symbol < count;) {
    const length = bitsAt(data, position, 6);
    position += 6;
    // Values past the longest length stand for runs of unused symbols.
    if (length <= MAX_LENGTH) lengths[symbol++] = length;
    else if (length < 63) symbol += length - MAX_LENGTH + 1;
    else {
      symbol += bitsAt(data, position, 8) + 6;
      position += 8;
    }
  }
  return { lengths, start: 8 * Math.ceil(position / 8) };
}

/** Assigns the codes that the lengths imply. */
function buildCode(lengths: Uint8Array, firstSymbol: number): Code {
  const counts = new Int32Array(MAX_LENGTH + 1), starts = new Int32Array(MAX_LENGTH + 1);
  const firstCodes = new Float64Array(MAX_LENGTH + 1);
  for (let i = 0; i < lengths.length; i++) counts[lengths[i]]++;
  for (let length = MAX_LENGTH, code = 0, start = 0; length > 0; length--) {
    if (code + counts[length] > 2 ** length) throw new RangeError("a code table is damaged");
    firstCodes[length] = code;
    starts[length] = start;
    code = Math.floor((code + counts[length]) / 2);
    start += counts[length];
  }
  const table = new Int32Array(1 << TABLE_BITS), symbols = new Int32Array(lengths.length);
  const assigned = new Int32Array(MAX_LENGTH + 1);
  for (let i = 0; i < lengths.length; i++) {
    const length = lengths[i], symbol = firstSymbol + i;
    if (length === 0) continue;
    const rank = assigned[length]++, code = firstCodes[length] + rank, spare = TABLE_BITS - length;
    symbols[starts[length] + rank] = symbol;
    if (spare >= 0) table.fill(symbol << 6 | length, code << spare, (code + 1) << spare);
  }
  return { table, symbols, counts, firstCodes, starts };
}

/**
 * Finds a code that is too long for the table, a bit at a time, and gives an entry like its own.
 */
function findLongCode(code: Code, data: Uint8Array, position: number): number {
  let value = bitsAt(data, position, TABLE_BITS);
  for (let length = TABLE_BITS + 1; length <= MAX_LENGTH; length++) {
    value = 2 * value + bitsAt(data, position + length - 1, 1);
    const rank = value - code.firstCodes[length];
    if (rank >= 0 && rank < code.counts[length]) {
      return code.symbols[code.starts[length] + rank] << 6 | length;
    }
  }
  throw new RangeError("a chunk's data is damaged");
}
