// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// A page's free space. Each cell holds how many free cells run from it to the right, so one comparison
// tries a span at 16 places. The longest run in each block of 16 cells, and in each row, is kept too.
import { Bytes, Ints, mark, release, take, takeFilled } from "./_list.as.ts";
import { findSpans, Mask } from "./_pack_mask.as.ts";

const MAX_RUN = 255;
// A mask of more spans than this in a row counts as solid between its ends.
const MAX_SPANS = 16;

let width = 0, height = 0, stride = 0, blockStride = 0;
let runs = changetype<Bytes>(0), blocks = changetype<Bytes>(0), rows = changetype<Bytes>(0);
let bounds = changetype<Ints>(0);

/** Where `findPlace` found room. */
export let foundX = 0, foundY = 0;

// @inline
function largest(bytes: v128): u8 {
  bytes = i8x16.max_u(bytes, v128.shuffle<u64>(bytes, bytes, 1, 0));
  bytes = i8x16.max_u(bytes, i64x2.shr_u(bytes, 32));
  bytes = i8x16.max_u(bytes, i64x2.shr_u(bytes, 16));
  return i8x16.extract_lane_u(i8x16.max_u(bytes, i64x2.shr_u(bytes, 8)), 0);
}

// A bit for each of the 16 bytes at an address that is `least` or more.
// @inline
function atLeast(address: usize, least: i32): i32 {
  return i8x16.bitmask(i8x16.ge_u(v128.load(address), i8x16.splat(<i8> least)));
}

// Brings the longest runs up to date after the cells from `from` up to `to` have changed.
// @inline
function summarize(y: i32, from: i32, to: i32): void {
  const row = runs.from(y * stride), summary = blocks.from(y * blockStride);
  for (let block = from >> 4; block <= to - 1 >> 4; block++) {
    summary[block] = largest(v128.load(row.at(16 * block)));
  }
  let most = i8x16.splat(0);
  for (let i = 0; i < blockStride; i += 16) most = i8x16.max_u(most, v128.load(summary.at(i)));
  rows[y] = largest(most);
}

/** Starts with every cell free. */
export function openPage(columns: i32, rowCount: i32): void {
  // Zeros lie between the rows, and a search may read a row's width beyond either end of the page.
  width = columns, height = rowCount, stride = (width + 15 & ~15) + 16;
  blockStride = (width + 255 >> 8) << 4;
  runs = take<u8>(stride * (height + 2)).from(stride), bounds = take<i32>(width + 2);
  blocks = takeFilled<u8>(blockStride * height, 0), rows = takeFilled<u8>(height + 16, 0);
  memory.fill(runs.at(-stride), 0, stride);
  for (let x = 0; x < stride; x++) runs[x] = <u8> min(max(width - x, 0), MAX_RUN);
  summarize(0, 0, width);
  for (let y = 1; y < height; y++) {
    memory.copy(runs.at(y * stride), runs.at(0), stride);
    memory.copy(blocks.at(y * blockStride), blocks.at(0), blockStride);
    rows[y] = rows[0];
  }
}

function takeSpan(y: i32, from: i32, to: i32): void {
  const row = runs.from(y * stride);
  for (let x = from; x < to; x += 16) {
    const kept = i8x16.ge_u(
      i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
      i8x16.splat(<i8> min(to - x, 16)),
    );
    v128.store(row.at(x), v128.and(v128.load(row.at(x)), kept));
  }
  let x = from, reach = i8x16(16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1);
  for (; x > 0; x -= 16, reach = i8x16.add_sat_u(reach, i8x16.splat(16))) {
    const before = v128.load(row.at(x - 16));
    if (!v128.any_true(i8x16.sub_sat_u(before, reach))) break;
    v128.store(row.at(x - 16), i8x16.min_u(before, reach));
  }
  summarize(y, max(x, 0), to);
}

/** Takes the cells of a mask at (x, y), and those within `gap` of them. */
export function stamp(mask: Mask, reversed: bool, x: i32, y: i32, gap: i32): void {
  for (let row = max(-gap, -y); row < min(mask.height + gap, height - y); row++) {
    const count = findSpans(mask, row - gap, row + gap, reversed, bounds);
    for (let i = 0; i < count; i += 2) {
      takeSpan(y + row, max(x + bounds[i] - gap, 0), min(x + bounds[i + 1] + gap, width));
    }
  }
}

// For each span: how far it is from the mask's corner among the runs, and its length.
let spans = changetype<Ints>(0), spanCount = 0;
// The longest span, which is tried first.
let anchorX = 0, anchorY = 0, anchorLength = 0;

function listSpans(mask: Mask, reversed: bool): void {
  spans = take<i32>(2 * mask.height * (MAX_SPANS + mask.width / MAX_RUN + 1));
  spanCount = anchorLength = 0;
  for (let y = 0; y < mask.height; y++) {
    let count = findSpans(mask, y, y, reversed, bounds);
    if (count > 2 * MAX_SPANS) {
      bounds[0] = min(bounds[0], bounds[count - 2]), bounds[1] = max(bounds[1], bounds[count - 1]);
      count = 2;
    }
    for (let i = 0; i < count; i += 2) {
      for (let x = bounds[i]; x < bounds[i + 1]; x += MAX_RUN) {
        const length = min(bounds[i + 1] - x, MAX_RUN);
        if (length > anchorLength) anchorX = x, anchorY = y, anchorLength = length;
        spans[2 * spanCount] = y * stride + x;
        spans[2 * spanCount + 1] = length;
        spanCount++;
      }
    }
  }
}

// Which of `lanes`, the 16 places from `at` on, have room for every span.
// @inline
function fitting(at: usize, lanes: i32): i32 {
  for (let i = 0; i < spanCount; i++) {
    const offset = spans[2 * i], length = spans[2 * i + 1];
    lanes &= atLeast(at + offset, length);
    if (lanes) continue;
    // What was in the way here is likely to be in the way next door, so it moves up.
    const to = i >> 2, span = load<u64>(spans.at(2 * i));
    store<u64>(spans.at(2 * i), load<u64>(spans.at(2 * to)));
    store<u64>(spans.at(2 * to), span);
    break;
  }
  return lanes;
}

function findInRow(y: i32, lastX: i32): bool {
  const summary = blocks.from((y + anchorY) * blockStride);
  for (let group = anchorX >> 8 << 4; 16 * group <= lastX + anchorX; group += 16) {
    for (let open = atLeast(summary.at(group), anchorLength); open; open &= open - 1) {
      const x = 16 * (group + ctz(open)) - anchorX;
      if (x <= -16 || x > lastX) continue;
      const inside = -1 << max(-x, 0) & 0xffff >> max(x + 15 - lastX, 0);
      const at = runs.at(y * stride + x);
      let lanes = inside & atLeast(at + anchorY * stride + anchorX, anchorLength);
      if (lanes) lanes = fitting(at, lanes);
      if (!lanes) continue;
      foundX = x + ctz(lanes), foundY = y;
      return true;
    }
  }
  return false;
}

/** Finds the first place for a mask, by rows from `firstY` on, that ends above row `end`. */
export function findPlace(mask: Mask, reversed: bool, firstY: i32, end: i32): bool {
  const lastX = width - mask.width, lastY = min(end, height) - mask.height, marked = mark();
  if (lastX < 0 || lastY < firstY) return false;
  listSpans(mask, reversed);
  let found = false;
  for (let y = firstY; y <= lastY && !found; y += 16) {
    let open = atLeast(rows.at(y + anchorY), anchorLength) & 0xffff >> max(y + 15 - lastY, 0);
    for (; open && !found; open &= open - 1) found = findInRow(y + ctz(open), lastX);
  }
  release(marked);
  return found;
}
