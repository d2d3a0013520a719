// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Checks, inflates and unfilters the data of a PNG.
export { inflate } from "./_inflate.as.ts";

/** Sixteen tables: the remainder of a byte that is followed by 0 to 15 zeros. */
const REMAINDERS: usize = 16384;
let hasRemainders = false;

// @inline
function remainder(byte: u32, zeros: usize): u32 {
  return load<u32>(REMAINDERS + (zeros << 10) + ((byte & 255) << 2));
}

// @inline
function remainderOfWord(word: u32, zeros: usize): u32 {
  return remainder(word, zeros + 3) ^ remainder(word >> 8, zeros + 2) ^
    (remainder(word >> 16, zeros + 1) ^ remainder(word >> 24, zeros));
}

/** The CRC-32 of some bytes. */
export function crc32(at: usize, length: usize): u32 {
  for (let i: u32 = 0; i < 4096 && !hasRemainders; i++) {
    let value = i < 256 ? i : load<u32>(REMAINDERS + 4 * (i - 256));
    for (let bit = 0; bit < 8; bit++) value = value >> 1 ^ (value & 1 ? 0xedb88320 : 0);
    store<u32>(REMAINDERS + 4 * i, value);
  }
  hasRemainders = true;
  const end = at + length;
  let crc: u32 = ~0;
  for (; at + 16 <= end; at += 16) {
    crc = remainderOfWord(load<u32>(at, 4), 8) ^ remainderOfWord(load<u32>(at, 8), 4) ^
      remainderOfWord(load<u32>(at, 12), 0) ^ remainderOfWord(load<u32>(at) ^ crc, 12);
  }
  for (; at < end; at++) crc = remainder(crc ^ load<u8>(at), 0) ^ crc >> 8;
  return ~crc;
}

/** Of the left, upper and upper left bytes, the one nearest to left + up − corner. */
// @inline
function paeth(left: v128, up: v128, corner: v128): v128 {
  const rise = i16x8.sub(up, corner), run = i16x8.sub(left, corner);
  const toLeft = i16x8.abs(rise), toUp = i16x8.abs(run), toCorner = i16x8.abs(i16x8.add(rise, run));
  const other = v128.bitselect(corner, up, i16x8.gt_s(toUp, toCorner));
  return v128.bitselect(other, left, i16x8.gt_s(toLeft, i16x8.min_s(toUp, toCorner)));
}

/** Undoes a filter that looks left, a pixel of up to eight bytes at a time. */
// @inline
function unfilterPixels(
  from: usize,
  to: usize,
  above: usize,
  bytes: i32,
  step: i32,
  filter: i32,
): void {
  let left = i16x8.splat(0), corner = left;
  for (let i = 0; i < bytes; i += step) {
    const up = v128.load8x8_u(above + i);
    const guess = filter == 1
      ? left
      : filter == 3
      ? i16x8.shr_u(i16x8.add(left, up), 1)
      : paeth(left, up, corner);
    left = i8x16.add(guess, v128.load8x8_u(from + i));
    corner = up;
    v128.store64_lane(to + i, i8x16.narrow_i16x8_u(left, left), 0);
  }
}

/**
 * Undoes the filters of some rows, and packs them from `to`, which may lie 16 bytes or more before
 * them. `above` is a row of zeros. Gives the number of rows before one whose filter is unknown.
 */
export function unfilter(
  from: usize,
  to: usize,
  above: usize,
  rows: i32,
  bytes: i32,
  step: i32,
): i32 {
  for (let y = 0; y < rows; y++, from += bytes, above = to, to += bytes) {
    const filter = load<u8>(from++);
    if (filter == 0) memory.copy(to, from, bytes);
    else if (filter == 1) unfilterPixels(from, to, above, bytes, step, 1);
    else if (filter == 3) unfilterPixels(from, to, above, bytes, step, 3);
    else if (filter == 4) unfilterPixels(from, to, above, bytes, step, 4);
    else if (filter == 2) {
      for (let i = 0; i < bytes; i += 16) {
        v128.store(to + i, i8x16.add(v128.load(from + i), v128.load(above + i)));
      }
    } else return y;
  }
  return rows;
}
