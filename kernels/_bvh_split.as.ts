// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Splits a run of items in two by the surface area heuristic, over bins along all three axes.
import { ITEM_BYTES } from "./_bvh_items.as.ts";

const MAX_BINS: u32 = 32;
/** For each axis the boxes of the bins, each with its count after its greatest corner. */
const BOXES: usize = memory.data(3 * MAX_BINS * 32, 64);
/** The cost of all the bins from each on. */
const RIGHT: usize = memory.data(MAX_BINS * 32, 64);
const AXIS_BOXES: u32 = MAX_BINS * 32;
/** What a split pays for needing one more packet, in packets of average area. It buys memory. */
const WASTE_COST: f32 = 1;

/** Brings lengths near 1, so that areas neither overflow nor vanish. */
let unit: f32 = 1;
/** How many items a leaf tests at once, as a power of two. */
let packetShift: u32 = 2;

// Constant vectors would be rebuilt at each use in a loop; these stay in registers.
let oneMore = f32x4(0, 0, 0, 0);
let binOffset = f32x4(0, 0, 0, 0);
let binBits = f32x4(0, 0, 0, 0);
let packetsPerItem = f32x4(0, 0, 0, 0);

/** Sets up for a tree whose box has the given longest side. */
export function prepareSplits(side: f32, shift: u32): void {
  unit = side > 1e-37 ? 1 / min<f32>(side, 1e37) : 1;
  packetShift = shift;
  oneMore = f32x4(0, 0, 0, 1);
  binOffset = f32x4.splat(256);
  binBits = i32x4.splat((MAX_BINS - 1) * 32);
  packetsPerItem = f32x4.splat(1 / f32(i32(1) << shift));
}

/** The packets that a leaf of `count` items needs. */
// @inline
export function packetsFor(count: u32): u32 {
  return (count + (1 << packetShift) - 1) >> packetShift;
}

/** Half the surface of a box, in the unit of this tree. */
// @inline
export function halfArea(min: v128, max: v128): f32 {
  const size = f32x4.mul(f32x4.sub(max, min), f32x4.splat(unit));
  const faces = f32x4.mul(size, v128.shuffle<f32>(size, size, 1, 2, 0, 0));
  return f32x4.extract_lane(faces, 0) + f32x4.extract_lane(faces, 1) + f32x4.extract_lane(faces, 2);
}

/** `halfArea` of three boxes of the given sizes, a lane each. */
// @inline
function halfAreas(a: v128, b: v128, c: v128): v128 {
  const low = v128.shuffle<f32>(a, b, 0, 4, 1, 5), high = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const scale = f32x4.splat(unit);
  const x = f32x4.mul(v128.shuffle<f32>(low, c, 0, 1, 4, 4), scale);
  const y = f32x4.mul(v128.shuffle<f32>(low, c, 2, 3, 5, 5), scale);
  const z = f32x4.mul(v128.shuffle<f32>(high, c, 0, 1, 6, 6), scale);
  return f32x4.add(f32x4.mul(x, f32x4.add(y, z)), f32x4.mul(y, z));
}

/** Where a doubled centre falls among the bins, plus 256. */
// @inline
function placeOf(min: v128, max: v128, least: v128, scale: v128, offset: v128): v128 {
  return f32x4.add(f32x4.mul(f32x4.sub(f32x4.add(min, max), least), scale), offset);
}

/** Adds a box to the bin at `box`, and counts it. */
// @inline
function addToBin(box: usize, min: v128, max: v128, one: v128): void {
  v128.store(box, f32x4.pmin(v128.load(box), min));
  v128.store(box + 16, f32x4.add(f32x4.pmax(v128.load(box + 16), max), one));
}

/** Sorts one item in every `step` into `bins` bins along each axis. */
// @inline
function fillBins(first: usize, end: usize, step: u32, bins: u32, least: v128, scale: v128): void {
  const far = f32x4.splat(Infinity), near = f32x4(-Infinity, -Infinity, -Infinity, 0);
  for (let box = BOXES; box < BOXES + bins * 32; box += 32) {
    v128.store(box, far);
    v128.store(box + 16, near);
    v128.store(box + AXIS_BOXES, far);
    v128.store(box + AXIS_BOXES + 16, near);
    v128.store(box + 2 * AXIS_BOXES, far);
    v128.store(box + 2 * AXIS_BOXES + 16, near);
  }
  const offset = binOffset, bits = binBits, one = oneMore;
  for (let item = first; item < end; item += step * ITEM_BYTES) {
    const min = v128.load(item), max = v128.load(item + 16);
    // From 256 on, a float's whole part starts at bit 15: a shift and a mask give the bin's byte.
    const bin = v128.and(i32x4.shr_u(placeOf(min, max, least, scale, offset), 10), bits);
    addToBin(BOXES + i32x4.extract_lane(bin, 0), min, max, one);
    addToBin(BOXES + AXIS_BOXES + i32x4.extract_lane(bin, 1), min, max, one);
    addToBin(BOXES + 2 * AXIS_BOXES + i32x4.extract_lane(bin, 2), min, max, one);
  }
}

/** For each axis the cheapest split: the bits of its cost, with the bin in the lowest five. */
// @inline
function sweepBins(bins: u32, count: u32, area: f32): v128 {
  const waste = f32x4.splat(WASTE_COST * area / f32(packetsFor(count)));
  let best = f32x4.splat(Infinity);
  // The first pass, from the right, leaves the cost of each right side for the second.
  for (let pass = 0; pass < 2; pass++) {
    let minX = f32x4.splat(Infinity), minY = minX, minZ = minX;
    let maxX = f32x4.splat(-Infinity), maxY = maxX, maxZ = maxX;
    let counts = f32x4.splat(0);
    for (let step: u32 = 1; step < bins; step++) {
      const bin: usize = 32 * (pass ? step - 1 : bins - step);
      const x = v128.load(BOXES + 16 + bin), y = v128.load(BOXES + AXIS_BOXES + 16 + bin);
      const z = v128.load(BOXES + 2 * AXIS_BOXES + 16 + bin);
      minX = f32x4.pmin(minX, v128.load(BOXES + bin));
      minY = f32x4.pmin(minY, v128.load(BOXES + AXIS_BOXES + bin));
      minZ = f32x4.pmin(minZ, v128.load(BOXES + 2 * AXIS_BOXES + bin));
      maxX = f32x4.pmax(maxX, x);
      maxY = f32x4.pmax(maxY, y);
      maxZ = f32x4.pmax(maxZ, z);
      const xy = v128.shuffle<f32>(x, y, 2, 6, 3, 7);
      counts = f32x4.add(counts, v128.shuffle<f32>(xy, z, 2, 3, 7, 7));
      const areas = halfAreas(f32x4.sub(maxX, minX), f32x4.sub(maxY, minY), f32x4.sub(maxZ, minZ));
      // An empty side costs ∞ × 0, which is NaN and never the least.
      const cost = f32x4.mul(
        f32x4.add(areas, waste),
        f32x4.ceil(f32x4.mul(counts, packetsPerItem)),
      );
      if (!pass) {
        v128.store(bin, cost, RIGHT);
        continue;
      }
      const sum = f32x4.add(cost, v128.load(bin, RIGHT + 32));
      best = f32x4.pmin(best, v128.or(v128.and(sum, i32x4.splat(~31)), i32x4.splat(step)));
    }
  }
  return best;
}

/** Moves the items of the bins before `bin` to the front, without a branch, and gives their end. */
// @inline
function partition(first: usize, end: usize, axis: u32, least: v128, scale: v128, bin: u32): usize {
  const limit = f32x4.splat(f32(bin + 256)), offset = binOffset, lane: i32 = 1 << axis;
  let middle = first;
  for (let item = first; item < end; item += ITEM_BYTES) {
    const min = v128.load(item), max = v128.load(item + 16);
    const goesLeft = i32x4.bitmask(f32x4.lt(placeOf(min, max, least, scale, offset), limit)) & lane;
    v128.store(item, v128.load(middle));
    v128.store(item + 16, v128.load(middle + 16));
    v128.store(middle, min);
    v128.store(middle + 16, max);
    middle += usize(goesLeft != 0) * ITEM_BYTES;
  }
  return middle;
}

/**
 * Reorders the items, whose doubled centres lie from `least` to `most`, and gives the start of the
 * second part. That is `first` or `end` if their centres cannot be told apart. The choice is made
 * from one item in every `step`.
 */
export function splitItems(
  first: usize,
  end: usize,
  least: v128,
  most: v128,
  area: f32,
  step: u32,
): usize {
  const count = u32(end - first) / ITEM_BYTES;
  const bins = min(MAX_BINS, 4 + count / 4);
  let scale = f32x4.div(f32x4.splat(f32(bins) - 0.01), f32x4.sub(most, least));
  scale = v128.and(scale, f32x4.lt(scale, f32x4.splat(Infinity)));
  fillBins(first, end, step, bins, least, scale);
  const costs = sweepBins(bins, count, area);
  const x = i32x4.extract_lane(costs, 0), y = i32x4.extract_lane(costs, 1);
  const best = min(min(x, y), i32x4.extract_lane(costs, 2));
  if (!(best & 31)) return first;
  const axis = select<u32>(0, select<u32>(1, 2, best == y), best == x);
  return partition(first, end, axis, least, scale, best & 31);
}
