// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The Huffman coding of PIZ and DWA. Its symbols are 16-bit words and one more, the last, which
// repeats the word before it as many times as the next eight bits say. The longest codes have the
// lowest values. An entry of a table is symbol × 256 + length.
import { bitsAt, reversed } from "./_backward_bits.as.ts";

const HEADER_BYTES: u32 = 20, MAX_LENGTH: u32 = 58;
/** Codes up to this long are found with one look-up. */
const TABLE_BITS: u32 = 14;
/** Marks the entry of the symbol that repeats, and those of codes too long for the table. */
const RARE: u32 = 128;

// The places in the scratch area. For each length there is its lowest code, its number of codes,
// and where its entries end among the sorted ones.
const FIRST: usize = 0, COUNT: usize = 512, END: usize = 1024, TABLE: usize = 2048;
const LISTED = TABLE + (4 << TABLE_BITS), SORTED = LISTED + 4 * 65540, BITS = SORTED + 4 * 65540;

/** Reads the length of each symbol's code and builds the tables. Gives the next bit, or 0. */
function readCode(scratch: usize, top: usize, size: u32, symbol: u32, last: u32): u32 {
  memory.fill(scratch, 0, TABLE);
  let position: u32 = 8 * HEADER_BYTES, used: u32 = 0;
  while (symbol <= last) {
    if (position > size) return 0;
    const bits = <u32> (bitsAt(top, position) >> 50), length = bits >> 8;
    position += length == 63 ? 14 : 6;
    if (length - 1 < MAX_LENGTH) {
      store<u32>(scratch + 4 * used++, symbol << 8 | length | (symbol == last ? RARE : 0), LISTED);
      store<u32>(scratch + 8 * length, load<u32>(scratch + 8 * length, COUNT) + 1, COUNT);
    }
    // Values past the longest length stand for runs of unused symbols.
    symbol += length == 63 ? (bits & 255) + 6 : length > MAX_LENGTH ? length - MAX_LENGTH + 1 : 1;
  }
  for (let length = MAX_LENGTH, code: u64 = 0, start: u32 = 0; length > 0; length--) {
    const at = scratch + 8 * length, count = load<u32>(at, COUNT);
    if (code + count > <u64> 1 << length) return 0;
    store<u64>(at, code, FIRST);
    store<u32>(at, start, END);
    code = (code + count) >> 1;
    start += count;
  }
  memory.fill(scratch + TABLE, <u8> RARE, 4 << TABLE_BITS);
  for (let i: u32 = 0; i < used; i++) {
    const entry = load<u32>(scratch + 4 * i, LISTED), at = scratch + 8 * (entry & 63);
    const place = load<u32>(at, END);
    store<u32>(scratch + 4 * place, entry, SORTED);
    store<u32>(at, place + 1, END);
  }
  for (let length: u32 = 1; length <= TABLE_BITS; length++) {
    const at = scratch + 8 * length, end = load<u32>(at, END), width = 4 << (TABLE_BITS - length);
    let to = scratch + load<u32>(at, FIRST) * width;
    for (let i = end - load<u32>(at, COUNT); i < end; i++) {
      const entry = load<u32>(scratch + 4 * i, SORTED);
      for (const stop = to + width; to < stop; to += 4) store<u32>(to, entry, TABLE);
    }
  }
  return (position + 7) & ~7;
}

/** The entry of a code that is too long for the table, or 0. */
// @inline
function findLong(scratch: usize, bits: u64): u32 {
  for (let length = TABLE_BITS + 1; length < MAX_LENGTH; length++) {
    const at = scratch + 8 * length, count = load<u32>(at, COUNT);
    const rank = (bits >> (64 - length)) - load<u64>(at, FIRST);
    if (rank < count) {
      return load<u32>(scratch + 4 * (load<u32>(at, END) - count + <u32> rank), SORTED);
    }
  }
  return 0;
}

/** Decodes exactly `count` words, or gives false. `scratch` has 600 kB more than the input. */
export function decodeHuffman(
  from: usize,
  bytes: u32,
  to: usize,
  count: u32,
  scratch: usize,
): bool {
  const last = load<u32>(from, 4), top = scratch + BITS + 64 + bytes;
  if (bytes < HEADER_BYTES || bytes >> 28 || load<u32>(from) > last || last > 65536) return false;
  for (let i: u32 = 0; i < bytes; i += 16) v128.store(top - 16 - i, reversed(v128.load(from + i)));
  let position = readCode(scratch, top, 8 * bytes, load<u32>(from), last);
  if (position == 0 || <u64> position + load<u32>(from, 12) > 8 * bytes) return false;
  const end = position + load<u32>(from, 12), start = to, full = to + 2 * count;
  while (position < end && to < full) {
    let bits = bitsAt(top, position);
    let entry = load<u32>(scratch + 4 * <u32> (bits >> (64 - TABLE_BITS)), TABLE);
    if (!(entry & RARE)) {
      // One load has the bits of four short codes.
      const stop = min(to + 8, full);
      do {
        store<u16>(to, entry >> 8);
        to += 2;
        position += entry & 63;
        bits <<= <u64> entry;
        entry = load<u32>(scratch + 4 * <u32> (bits >> (64 - TABLE_BITS)), TABLE);
      } while (to < stop && !(entry & RARE));
      continue;
    }
    if (!(entry & 63)) entry = findLong(scratch, bits);
    if (entry == 0) return false;
    position += entry & 63;
    if (entry & RARE) {
      const stop = to + 2 * <u32> (bitsAt(top, position) >> 56), run = v128.load16_splat(to - 2);
      if (to == start || stop > full) return false;
      for (; to < stop; to += 16) v128.store(to, run);
      to = stop;
      position += 8;
    } else {
      store<u16>(to, entry >> 8);
      to += 2;
    }
  }
  return position == end && to == full;
}
