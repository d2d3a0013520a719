// BasisLZ keeps the colours and the patterns of ETC1S blocks in two books that all levels share.
// The KTX 2.0 specification describes it.
import { BitReader } from "./_bit_reader.ts";
import { viewOf } from "./bytes.ts";

/** A prefix code. For each value of the next `bits` bits, the symbol above five bits of length. */
export interface Code {
  bits: number;
  table: Int32Array;
}

/** What the global data of a BasisLZ file holds. */
export interface Codebooks {
  /** Four colours for each endpoint. */
  palettes: Int32Array;
  /** For each selector, which of the four each texel has: two bits, in reading order. */
  selectors: Int32Array;
  codes: Record<"prediction" | "endpoint" | "selector" | "run", Code>;
  /** How many recent selectors a slice remembers. */
  historyLength: number;
}

/** The bytes before the descriptions of the images, and in each of those. */
export const GLOBAL_HEADER_BYTES = 20, DESCRIPTION_BYTES = 20;

const LENGTH_ORDER = [17, 18, 19, 20, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15, 16];
/** The bits and the least count of the runs 17 to 20: two of zeros, then two of repeats. */
const RUNS = [[3, 3], [7, 11], [2, 3], [7, 7]];
/** ETC1's small and large steps of brightness. */
const STEPS = [[2, 8], [5, 17], [9, 29], [13, 42], [18, 60], [24, 80], [33, 106], [47, 183]];

/** Reads the global data of a file that has a number of images. */
export function readCodebooks(global: Uint8Array, images: number): Codebooks {
  let at = GLOBAL_HEADER_BYTES + images * DESCRIPTION_BYTES;
  if (at > global.length) throw new RangeError("its codebooks are missing");
  const view = viewOf(global);
  const readers = [4, 8, 12].map((field) =>
    new BitReader(global.subarray(at, at += view.getUint32(field, true)))
  );
  const palettes = readPalettes(readers[0], view.getUint16(0, true));
  const selectors = readSelectors(readers[1], view.getUint16(2, true));
  const [prediction, endpoint, selector, run] = [0, 1, 2, 3].map(() => readCode(readers[2]));
  const historyLength = readers[2].read(13);
  if (readers.some(({ overrun }) => overrun)) throw new RangeError("a codebook is too short");
  return { palettes, selectors, codes: { prediction, endpoint, selector, run }, historyLength };
}

/** Takes one symbol of a code. */
export function readSymbol(reader: BitReader, { bits, table }: Code): number {
  const entry = table[reader.peek(bits)];
  if (entry === 0) throw new RangeError("its data is damaged");
  reader.read(entry & 31);
  return entry >> 5;
}

/** The code that a list of lengths implies, as in deflate. */
function buildCode(lengths: Uint8Array): Code {
  const bits = lengths.reduce((a, b) => Math.max(a, b), 0), table = new Int32Array(1 << bits);
  for (let length = 1, code = 0; length <= bits; length++, code *= 2) {
    for (let symbol = -1; (symbol = lengths.indexOf(length, symbol + 1)) >= 0; code++) {
      if (code >> length) throw new RangeError("a code table is damaged");
      let first = 0;
      for (let bit = 0; bit < length; bit++) first = first << 1 | code >> bit & 1;
      for (let i = first; i < table.length; i += 1 << length) table[i] = symbol << 5 | length;
    }
  }
  return { bits, table };
}

/** Reads a code, whose lengths have a code of their own. */
function readCode(reader: BitReader): Code {
  const lengths = new Uint8Array(reader.read(14)), inner = new Uint8Array(LENGTH_ORDER.length);
  if (lengths.length === 0) return buildCode(lengths);
  for (const symbol of LENGTH_ORDER.slice(0, reader.read(5))) inner[symbol] = reader.read(3);
  const code = buildCode(inner);
  for (let i = 0; i < lengths.length;) {
    const symbol = readSymbol(reader, code), run = RUNS[symbol - 17];
    if (!run) lengths[i++] = symbol;
    else lengths.fill(symbol < 19 ? 0 : lengths[i - 1], i, i += reader.read(run[0]) + run[1]);
  }
  return buildCode(lengths);
}

/** Reads the endpoints, each as steps from the one before, and spreads each to four colours. */
function readPalettes(reader: BitReader, count: number): Int32Array {
  const codes = [0, 1, 2, 3].map(() => readCode(reader)), isGray = reader.read(1) === 1;
  const bytes = new Uint8ClampedArray(16 * count).fill(255), base = [16, 16, 16];
  for (let at = 0, contrast = 0; at < bytes.length; at += 16) {
    contrast = contrast + readSymbol(reader, codes[3]) & 7;
    const [small, large] = STEPS[contrast];
    for (let c = 0; c < 3; c++) {
      const code = codes[base[c] <= 9 ? 0 : base[c] <= 21 ? 1 : 2];
      base[c] = isGray && c > 0 ? base[0] : base[c] + readSymbol(reader, code) & 31;
      const middle = base[c] << 3 | base[c] >> 2;
      bytes[at + c] = middle - large;
      bytes[at + c + 4] = middle - small;
      bytes[at + c + 8] = middle + small;
      bytes[at + c + 12] = middle + large;
    }
  }
  return new Int32Array(bytes.buffer);
}

/** Reads the selectors: as they are, or each row as its difference from the one before. */
function readSelectors(reader: BitReader, count: number): Int32Array {
  if (reader.read(2) !== 0) throw new RangeError("its selectors are of an unknown kind");
  const code = reader.read(1) ? undefined : readCode(reader), rows = new Uint8Array(4 * count);
  for (let i = 0; i < rows.length; i++) {
    rows[i] = code && i >= 4 ? readSymbol(reader, code) ^ rows[i - 4] : reader.read(8);
  }
  return new Int32Array(rows.buffer);
}
