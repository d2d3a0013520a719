// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// The cells that a chart touches, as a bit each and as spans.
import { Floats, Ints, List, mark, release, take, takeFilled } from "./_list.as.ts";

// An outline that comes this near a cell takes it, so that rounding its points later does no harm.
const MARGIN: f32 = 0.004;

/** Rows of bits. */
@unmanaged
export class Mask {
  bits: List<u64>;
  width: i32;
  height: i32;
  /** Words a row, with at least one bit to spare. */
  words: i32;
  /** Whether every cell is taken. Such a mask has no bits. */
  full: bool;
}

// @inline
function setBits(row: List<u64>, from: i32, to: i32): void {
  for (let word = from >> 6; word <= to >> 6; word++) {
    const low = <u64> -1 << <u64> max(from - 64 * word, 0);
    row[word] = row[word] | low & <u64> -1 >> <u64> max(64 * word + 63 - to, 0);
  }
}

// @inline
function cellAt(x: f32, cells: i32): i32 {
  return min(max(i32(x), 0), cells - 1);
}

// Sets the cells that an edge touches, and in `flips` where it crosses the middle of a row.
// @inline
function drawEdge(mask: Mask, flips: List<u64>, x0: f32, y0: f32, x1: f32, y1: f32): void {
  const low = min(y0, y1), high = max(y0, y1), least = min(x0, x1), most = max(x0, x1);
  const first = cellAt(low - MARGIN, mask.height), last = cellAt(high + MARGIN, mask.height);
  const slope = (x1 - x0) / (y1 - y0);
  for (let y = first; y <= last; y++) {
    let from = least, to = most;
    if (first < last && high - low > MARGIN) {
      const a = x0 + (f32(y) - MARGIN - y0) * slope, b = x0 + (f32(y + 1) + MARGIN - y0) * slope;
      from = max(min(a, b), least), to = min(max(a, b), most);
    }
    const row = y * mask.words, middle = f32(y) + 0.5;
    setBits(
      mask.bits.from(row),
      cellAt(from - MARGIN, mask.width),
      cellAt(to + MARGIN, mask.width),
    );
    if (low > middle || high <= middle) continue;
    const x = cellAt(x0 + (middle - y0) * slope, mask.width);
    flips[row + (x >> 6)] = flips[row + (x >> 6)] ^ <u64> 1 << x;
  }
}

// Sets the cells between one crossing and the next, and tells whether that is all of them.
function fillInside(mask: Mask, flips: List<u64>): bool {
  let taken: i64 = 0;
  for (let y = 0, at = 0; y < mask.height; y++) {
    for (let word = 0, inside: u64 = 0; word < mask.words; word++, at++) {
      let bits = flips[at];
      for (let shift: u64 = 1; shift < 64; shift <<= 1) bits ^= bits << shift;
      bits ^= inside, inside = <i64> bits >> 63;
      if (word == mask.words - 1) bits &= (<u64> 1 << mask.width) - 1;
      mask.bits[at] = mask.bits[at] | bits;
      taken += popcnt(mask.bits[at]);
    }
  }
  return taken == <i64> mask.width * mask.height;
}

/**
 * Draws an outline from the unit square at `width` × `height`, in the middle of the fewest cells that
 * hold it. `turned` gives it a quarter turn first.
 */
export function drawMask(edges: Floats, count: i32, width: f32, height: f32, turned: bool): Mask {
  const mask = changetype<Mask>(take<u8>(offsetof<Mask>()));
  const across = turned ? height : width, down = turned ? width : height;
  mask.width = i32(ceil(across)), mask.height = i32(ceil(down)), mask.words = (mask.width >> 6) + 1;
  mask.full = min(mask.width, mask.height) == 1;
  if (mask.full) return mask;
  mask.bits = takeFilled<u64>(mask.words * mask.height, 0);
  const marked = mark(), flips = takeFilled<u64>(mask.words * mask.height, 0);
  const scale = f32x4(across, down, across, down), half = f32x4.splat(0.5);
  const middle = f32x4.mul(f32x4.ceil(scale), half);
  for (let i = 0; i < count; i++) {
    let ends = f32x4.sub(v128.load(edges.at(4 * i)), half);
    if (turned) ends = f32x4.mul(v128.shuffle<f32>(ends, ends, 1, 0, 3, 2), f32x4(-1, 1, -1, 1));
    ends = f32x4.add(f32x4.mul(ends, scale), middle);
    const x0 = f32x4.extract_lane(ends, 0), y0 = f32x4.extract_lane(ends, 1);
    drawEdge(mask, flips, x0, y0, f32x4.extract_lane(ends, 2), f32x4.extract_lane(ends, 3));
  }
  mask.full = fillInside(mask, flips);
  release(marked);
  return mask;
}

/**
 * Writes where the spans of the rows from `first` to `last`, laid over each other, start and end, and
 * gives how many numbers that makes. `reversed` gives the mask half a turn first.
 */
export function findSpans(mask: Mask, first: i32, last: i32, reversed: bool, out: Ints): i32 {
  if (mask.full) {
    out[0] = 0, out[1] = mask.width;
    return 2;
  }
  const top = max(reversed ? mask.height - 1 - last : first, 0);
  const bottom = min(reversed ? mask.height - 1 - first : last, mask.height - 1);
  let count = 0;
  for (let word = 0, carry: u64 = 0; word < mask.words; word++) {
    let bits: u64 = 0;
    for (let y = top; y <= bottom; y++) bits |= mask.bits[y * mask.words + word];
    for (let changes = bits ^ (bits << 1 | carry); changes; changes &= changes - 1) {
      out[count++] = 64 * word + <i32> ctz(changes);
    }
    carry = bits >> 63;
  }
  for (let i = 0; reversed && i < count; i += 2) {
    const start = out[i];
    out[i] = mask.width - out[i + 1];
    out[i + 1] = mask.width - start;
  }
  return count;
}
