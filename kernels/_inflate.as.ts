// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Inflates zlib streams. It reads up to 32 bytes past its input, and writes as many past its output.
import {
  buildTable,
  DISTANCE_BITS,
  DISTANCES,
  END,
  findLong,
  INVALID,
  LETTER_BITS,
  LETTERS,
  LITERAL,
  LONG,
} from "./_inflate_codes.as.ts";

const DONE = 0, TRUNCATED = -1, DAMAGED = -2, MORE = 1;
const LENGTHS: usize = DISTANCES + 16384;
const LENGTH_ORDER = memory.data<u8>(
  [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15],
);

/** The byte and the bit of the input that come next, and the next byte of the output. */
let source: usize, sourceBit: u32, sourceEnd: usize, target: usize;

function take(count: u32): u32 {
  const bits = load<u32>(source) >> sourceBit & ((1 << count) - 1);
  source += (sourceBit + count) >> 3;
  sourceBit = (sourceBit + count) & 7;
  return bits;
}

/** Reads the two codes of a block. */
function readCodes(isFixed: bool): bool {
  let letters = 288, distances = 32;
  if (isFixed) {
    for (let i = 0; i < 320; i++) {
      store<u8>(LENGTHS + i, i < 144 ? 8 : i < 256 ? 9 : i < 280 ? 7 : i < 288 ? 8 : 5);
    }
  } else {
    letters = take(5) + 257;
    distances = take(5) + 1;
    const count = <i32> take(4) + 4;
    for (let i = 0; i < 19; i++) {
      store<u8>(LENGTHS + load<u8>(LENGTH_ORDER + i), i < count ? take(3) : 0);
    }
    if (!buildTable(LETTERS, 7, LENGTHS, 19)) return false;
    for (let i = 0; i < letters + distances;) {
      const entry = load<u32>(LETTERS + 4 * (load<u32>(source) >> sourceBit & 127));
      const symbol = entry >> 16;
      if (!(entry & LITERAL) || source > sourceEnd || (symbol == 16 && i == 0)) return false;
      take(entry & 255);
      const length = symbol < 16 ? symbol : symbol == 16 ? <u32> load<u8>(LENGTHS + i - 1) : 0;
      let run = symbol < 16 ? 1 : symbol == 18 ? 11 + take(7) : 3 + take(symbol - 14);
      for (; run > 0; run--) store<u8>(LENGTHS + i++, length);
    }
  }
  return buildTable(LETTERS, LETTER_BITS, LENGTHS, letters) &&
    buildTable(DISTANCES, DISTANCE_BITS, LENGTHS + letters, distances);
}

/** Repeats earlier output. */
// @inline
function repeat(to: usize, distance: usize, end: usize): void {
  if (distance >= 16) {
    do v128.store(to, v128.load(to - distance)); while ((to += 16) < end);
  } else if (distance == 1) {
    const run = v128.load8_splat(to - 1);
    do v128.store(to, run); while ((to += 16) < end);
  } else {
    do v128.store(to, v128.load(to - distance)); while ((to += distance) < end);
  }
}

// @inline
function letterOf(bits: u64): u32 {
  return load<u32>((<usize> bits & ((1 << LETTER_BITS) - 1)) << 2, LETTERS);
}

/** Decodes the symbols of a block. */
function readBlock(start: usize, end: usize): i32 {
  const last = sourceEnd + 8;
  let from = source + 7, to = target, status = DONE;
  let bits = (load<u64>(source) & 0xffffffffffffff) >> sourceBit, held = 56 - sourceBit;
  // The next entry is looked up early: topping up the bits adds only above it.
  let entry = letterOf(bits);
  while (to < end && from <= last) {
    bits |= load<u64>(from) << held;
    from += (63 - held) >> 3;
    held |= 56;
    if (entry & LITERAL) {
      // Four codes and the look-up of a fifth take at most 55 bits.
      let letters = 4;
      do {
        store<u8>(to++, entry >> 16);
        bits >>= <u64> entry;
        held -= entry & 63;
        entry = letterOf(bits);
      } while (entry & LITERAL && --letters && to < end);
      continue;
    }
    if (entry & LONG) entry = findLong(LETTERS, <u32> bits);
    bits >>= <u64> entry;
    held -= entry & 63;
    if (entry & (LITERAL | END)) {
      if (entry & END) {
        status = (entry & INVALID) == INVALID ? DAMAGED : MORE;
        break;
      }
      store<u8>(to++, entry >> 16);
      entry = letterOf(bits);
      continue;
    }
    let extra = entry >> 8 & 15;
    const length = (entry >> 16) + (<u32> bits & ((1 << extra) - 1));
    bits >>= extra;
    held -= extra;
    entry = load<u32>((<usize> bits & ((1 << DISTANCE_BITS) - 1)) << 2, DISTANCES);
    if (entry & LONG) entry = findLong(DISTANCES, <u32> bits);
    bits >>= <u64> entry;
    extra = entry >> 8 & 15;
    const distance = (entry >> 16) + (<u32> bits & ((1 << extra) - 1));
    bits >>= extra;
    held -= (entry & 63) + extra;
    if (entry & END || distance > to - start) {
      status = DAMAGED;
      break;
    }
    // Of the 64 bits that were loaded, a match takes at most 48.
    entry = letterOf(bits);
    const stop = min<usize>(to + length, end);
    repeat(to, distance, stop);
    to = stop;
  }
  source = from - ((held + 7) >> 3);
  sourceBit = -held & 7;
  target = to;
  return status == DONE && to < end ? TRUNCATED : status;
}

/** Fills an output from a zlib stream, which may hold more. Gives 0 or a negative code. */
export function inflate(input: usize, inputBytes: usize, output: usize, outputBytes: usize): i32 {
  const end = output + outputBytes, head = bswap<u16>(load<u16>(input));
  if (inputBytes < 2) return TRUNCATED;
  if (head % 31 != 0 || (head & 0x8f20) != 0x0800) return DAMAGED;
  source = input + 2;
  sourceBit = 0;
  sourceEnd = input + inputBytes;
  target = output;
  while (target < end) {
    const isLast = take(1), kind = take(2);
    let status = DAMAGED;
    if (kind == 0) {
      take(-sourceBit & 7);
      const length = take(16), kept = min<usize>(length, end - target);
      if (take(16) == (length ^ 0xffff)) status = MORE;
      if (status == MORE && source + kept <= sourceEnd) memory.copy(target, source, kept);
      if (status == MORE) source += kept;
      target += kept;
    } else if (kind < 3 && readCodes(kind == 1)) status = readBlock(output, end);
    if (source + <usize> (sourceBit > 0) > sourceEnd) return TRUNCATED;
    if (status < 0) return status;
    if (isLast && target < end) return TRUNCATED;
  }
  return DONE;
}
