// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The prefix codes of deflate. An entry of a table has the code's length in its lowest byte, the
// count of extra bits in the next, flags with those, and a byte or a base in its upper half.

export const LITERAL: u32 = 0x8000, END: u32 = 0x4000, LONG: u32 = 0x2000;
/** The flags of a code that no symbol has. */
export const INVALID: u32 = END | LONG;
export const LETTER_BITS = 11, DISTANCE_BITS = 9;

/** Each table is followed by the count of codes of each length, and by all entries in order. */
export const LETTERS: usize = 65536, DISTANCES: usize = LETTERS + 16384;
const COUNTS: usize = 8192, SORTED: usize = COUNTS + 128;

/** The entry of a symbol, but for its length. The symbols that give lengths are letters too. */
function entryOf(symbol: i32, table: usize): u32 {
  if (table == DISTANCES) {
    if (symbol >= 30) return INVALID;
    const extra = max(0, (symbol >> 1) - 1);
    return (symbol < 2 ? symbol + 1 : ((2 + (symbol & 1)) << extra) + 1) << 16 | extra << 8;
  }
  if (symbol <= 256) return symbol < 256 ? symbol << 16 | LITERAL : END;
  if (symbol >= 285) return symbol == 285 ? 258 << 16 : INVALID;
  const rank = symbol - 257, extra = max(0, (rank >> 2) - 1);
  return (rank < 4 ? rank + 3 : ((4 + (rank & 3)) << extra) + 3) << 16 | extra << 8;
}

/** Fills a table for `bits` bits from the lengths of some symbols. False if they make no code. */
export function buildTable(table: usize, bits: i32, lengths: usize, symbols: i32): bool {
  const counts = table + COUNTS, starts = counts + 64;
  for (let i = 0; i < 64; i += 16) v128.store(counts + i, i32x4.splat(0));
  for (let symbol = 0; symbol < symbols; symbol++) {
    const at = counts + 4 * <usize> load<u8>(lengths + symbol);
    store<i32>(at, load<i32>(at) + 1);
  }
  let room = 1, total = 0;
  for (let length = 1; length < 16; length++) {
    store<i32>(starts + 4 * length, total);
    total += load<i32>(counts + 4 * length);
    room = 2 * room - load<i32>(counts + 4 * length);
    if (room < 0) return false;
  }
  for (let symbol = 0; symbol < symbols; symbol++) {
    const length = <u32> load<u8>(lengths + symbol), place = load<i32>(starts + 4 * length);
    if (length == 0) continue;
    store<u32>(table + 4 * place, entryOf(symbol, table) | length, SORTED);
    store<i32>(starts + 4 * length, place + 1);
  }
  // The table doubles with each length, and `code` counts with its bits reversed.
  store<u32>(table, LONG);
  for (let length = 1, code = 0, next = table; length <= bits; length++) {
    const half = 1 << (length - 1);
    if (half < 4) store<u64>(table + 4 * half, load<u64>(table));
    else {for (let i = 0; i < 4 * half; i += 16) {
        v128.store(table + 4 * half + i, v128.load(table + i));
      }}
    for (let n = load<i32>(counts + 4 * length); n > 0; n--, next += 4) {
      store<u32>(table + 4 * code, load<u32>(next, SORTED));
      const carry = 1 << (31 - clz((code ^ (2 * half - 1)) | 1));
      code = (code & (carry - 1)) | carry;
    }
  }
  return true;
}

/** Finds a code that is too long for its table, a bit at a time. */
export function findLong(table: usize, bits: u32): u32 {
  for (let length = 1, rank = 0, before = 0; length < 16; length++, bits >>= 1) {
    const count = load<i32>(table + 4 * length, COUNTS);
    rank = 2 * rank + (bits & 1);
    if (rank < count) return load<u32>(table + 4 * (before + rank), SORTED);
    rank -= count;
    before += count;
  }
  return INVALID;
}
