// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file no-unused-vars
// Huffman decoding of baseline and progressive scans. A block is 64 coefficients, column by column.
import { bitsAt, reversed } from "./_backward_bits.as.ts";

/** A code's table starts with entries for this many bits; those for all 16 follow. */
const SHORT_BITS = 10;

/** One component of a scan. */
// @unmanaged
class Part {
  coefficients: usize;
  /** Blocks in a row of the plane, and across and down in a unit. */
  stride: i32;
  across: i32;
  down: i32;
  dcTable: usize;
  acTable: usize;
  previous: i32;
}

/** The header of a scan. Its parts follow it. */
// @unmanaged
class Scan {
  parts: i32;
  unitsAcross: i32;
  progressive: i32;
  /** The first and last coefficient, whether they have been sent before, and the lowest bit. */
  first: i32;
  last: i32;
  refines: i32;
  shift: i32;
  /** For each place in the zigzag, the byte in a block. It has 80 entries, for runs that overshoot. */
  order: usize;
}

let top: usize, position: u32, available: u32, emptyBlocks: i32, isDamaged: bool;

/** Copies data up to the next marker, backwards from `to`. Gives the bytes that it took. */
export function unstuff(from: usize, length: usize, to: usize): usize {
  const start = from, end = from + length;
  top = to;
  while (from < end) {
    const bytes = v128.load(from), marks = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(-1)));
    const plain = min<usize>(ctz(marks | 0x10000), end - from);
    v128.store(to - 16, reversed(bytes));
    from += plain;
    to -= plain;
    if (plain == 16 || from == end) continue;
    if (from + 1 == end || load<u8>(from, 1) != 0) break;
    store<u8>(--to, 0xff);
    from += 2;
  }
  available = 8 * <u32> (top - to);
  // A damaged block may read this far past the data.
  memory.fill(to - 288, 0, 288);
  return from - start;
}

/** Takes up to 16 bits. */
// @inline
function take(count: i32): i32 {
  const bits = bitsAt(top, position);
  position += count;
  return <i32> (bits >> 1 >> (63 - count));
}

/** The length above the symbol of the code that starts some bits; 0 if there is none. */
// @inline
function lookUp(table: usize, bits: u64): u32 {
  const entry = load<u16>(table + (<usize> (bits >> (64 - SHORT_BITS)) << 1));
  return entry ? entry : load<u16>(table + (<usize> (bits >> 48) << 1), 2 << SHORT_BITS);
}

// @inline
function takeSymbol(table: usize): i32 {
  const entry = lookUp(table, bitsAt(top, position));
  if (!entry) isDamaged = true;
  position += entry >> 8;
  return entry & 255;
}

/** The signed value of the first bits of a word. Those that start with 0 are negative. */
// @inline
function signed(bits: u64, size: i32): i32 {
  return <i32> (bits >> 1 >> (63 - size)) - (~(<i32> (<i64> bits >> 63)) & ((1 << size) - 1));
}

/** Reads the coefficients of a band that has not been sent before. */
// @inline
function readBand(block: usize, table: usize, scan: Scan, first: i32): void {
  const base = top, order = scan.order, last = scan.last, shift = scan.shift;
  let at = position;
  for (let k = first; k <= last; k++) {
    const bits = bitsAt(base, at), entry = lookUp(table, bits);
    const length = entry >> 8, zeros = <i32> (entry >> 4) & 15, size = <i32> entry & 15;
    at += length + size;
    k += zeros;
    if (size) store<i16>(block + load<u8>(order + k), signed(bits << length, size) << shift);
    else if (zeros != 15) {
      if (!entry) isDamaged = true;
      position = at;
      if (scan.progressive) emptyBlocks = (1 << zeros) + take(zeros) - 1;
      return;
    }
  }
  position = at;
}

/** Reads one more bit of each coefficient of a band: of those not 0 in passing, and of new ones. */
function refineBand(block: usize, table: usize, scan: Scan): void {
  const bit = 1 << scan.shift, last = scan.last;
  let k = scan.first;
  while (k <= last) {
    let zeros = 64, value = 0;
    if (emptyBlocks == 0) {
      const symbol = takeSymbol(table), run = symbol >> 4;
      if (symbol & 15) value = take(1) ? bit : -bit;
      if (value || run == 15) zeros = run;
      else emptyBlocks = (1 << run) + take(run);
    }
    while (k <= last) {
      const place = block + load<u8>(scan.order + k++), known = <i32> load<i16>(place);
      if (known) store<i16>(place, known + (-take(1) & (known > 0 ? bit : -bit)));
      else if (zeros-- == 0) {
        store<i16>(place, value);
        break;
      }
    }
  }
  if (emptyBlocks > 0) emptyBlocks--;
}

// @inline
function readBlock(block: usize, part: Part, scan: Scan): void {
  if (scan.first > 0) {
    if (scan.refines) return refineBand(block, part.acTable, scan);
    if (emptyBlocks > 0) {
      emptyBlocks--;
      return;
    }
  } else if (scan.refines) {
    return store<i16>(block, load<i16>(block) | take(1) << scan.shift);
  } else {
    const size = takeSymbol(part.dcTable) & 15;
    part.previous += signed(bitsAt(top, position), size);
    position += size;
    store<i16>(block, part.previous << scan.shift);
  }
  readBand(block, part.acTable, scan, max(1, scan.first));
}

/** Decodes the units from one restart to the next, from what `unstuff` left. False if damaged. */
export function decodeInterval(scan: Scan, firstUnit: i32, endUnit: i32): bool {
  const parts = changetype<usize>(scan) + offsetof<Scan>();
  const partsEnd = parts + scan.parts * offsetof<Part>();
  for (let at = parts; at < partsEnd; at += offsetof<Part>()) changetype<Part>(at).previous = 0;
  position = emptyBlocks = 0;
  isDamaged = false;
  let column = firstUnit % scan.unitsAcross, row = firstUnit / scan.unitsAcross;
  for (let unit = firstUnit; unit < endUnit; unit++) {
    for (let at = parts; at < partsEnd; at += offsetof<Part>()) {
      const part = changetype<Part>(at), across = part.across, down = part.down;
      for (let y = row * down; y < (row + 1) * down; y++) {
        for (let x = column * across; x < (column + 1) * across; x++) {
          readBlock(part.coefficients + ((y * part.stride + x) << 7), part, scan);
          if (isDamaged || position > available) return false;
        }
      }
    }
    if (++column == scan.unitsAcross) {
      column = 0;
      row++;
    }
  }
  return true;
}
