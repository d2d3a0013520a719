// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Splits a run of items in two by the surface area heuristic, over bins along all three axes.
import { ITEM_BYTES, itemCentre, swapItems } from "./_bvh_items.as.ts";

const MAX_BINS: u32 = 32;
/** For each axis the boxes of the bins; then their counts; then the cost of all bins from each on. */
const BOXES: usize = memory.data(3 * MAX_BINS * 32, 64);
const COUNTS: usize = memory.data(MAX_BINS * 32, 64);
const RIGHT: usize = COUNTS + 16;
const AXIS_BOXES: u32 = MAX_BINS * 32;
/** What a split pays for needing one more packet, in packets of average area. It buys memory. */
const WASTE_COST: f32 = 1;

/** Brings lengths near 1, so that areas neither overflow nor vanish. */
let unit: f32 = 1;
/** How many items a leaf tests at once, as a power of two. */
let packetShift: u32 = 2;

/** Sets up for a tree whose box has the given longest side. */
export function prepareSplits(side: f32, shift: u32): void {
  unit = side > 1e-37 ? 1 / min<f32>(side, 1e37) : 1;
  packetShift = shift;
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

/** `packetsFor` in each lane. */
// @inline
function packetsForEach(counts: v128): v128 {
  const rounded = i32x4.add(counts, i32x4.splat((1 << packetShift) - 1));
  return f32x4.convert_i32x4_s(i32x4.shr_u(rounded, packetShift));
}

/** Adds a box to the bin at byte `bin` of an axis. */
// @inline
function addToBin(bin: usize, axis: u32, min: v128, max: v128): void {
  const box = BOXES + axis * AXIS_BOXES + bin;
  v128.store(box, f32x4.pmin(v128.load(box), min));
  v128.store(box, f32x4.pmax(v128.load(box, 16), max), 16);
  store<u32>(COUNTS + 4 * axis + bin, load<u32>(COUNTS + 4 * axis + bin) + 1);
}

/** Sorts one item in every `step` into `bins` bins along each axis. */
// @inline
function fillBins(first: usize, end: usize, step: u32, bins: u32, least: v128, scale: v128): void {
  for (let bin: usize = 0; bin < bins * 32; bin += 32) {
    const far = f32x4.splat(Infinity), near = f32x4.splat(-Infinity);
    v128.store(bin, far, BOXES);
    v128.store(bin, near, BOXES + 16);
    v128.store(bin, far, BOXES + AXIS_BOXES);
    v128.store(bin, near, BOXES + AXIS_BOXES + 16);
    v128.store(bin, far, BOXES + 2 * AXIS_BOXES);
    v128.store(bin, near, BOXES + 2 * AXIS_BOXES + 16);
    v128.store(bin, i32x4.splat(0), COUNTS);
  }
  const offset = f32x4.splat(256), binBits = i32x4.splat((MAX_BINS - 1) * 32);
  for (let item = first; item < end; item += step * ITEM_BYTES) {
    const min = v128.load(item), max = v128.load(item, 16);
    // From 256 on, a float's whole part starts at bit 15: a shift and a mask give the bin's byte.
    const place = f32x4.add(f32x4.mul(f32x4.sub(f32x4.add(min, max), least), scale), offset);
    const bin = v128.and(i32x4.shr_u(place, 10), binBits);
    addToBin(i32x4.extract_lane(bin, 0), 0, min, max);
    addToBin(i32x4.extract_lane(bin, 1), 1, min, max);
    addToBin(i32x4.extract_lane(bin, 2), 2, min, max);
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
    let counts = i32x4.splat(0);
    for (let step: u32 = 1; step < bins; step++) {
      const bin: usize = 32 * (pass ? step - 1 : bins - step);
      minX = f32x4.pmin(minX, v128.load(bin, BOXES));
      maxX = f32x4.pmax(maxX, v128.load(bin, BOXES + 16));
      minY = f32x4.pmin(minY, v128.load(bin, BOXES + AXIS_BOXES));
      maxY = f32x4.pmax(maxY, v128.load(bin, BOXES + AXIS_BOXES + 16));
      minZ = f32x4.pmin(minZ, v128.load(bin, BOXES + 2 * AXIS_BOXES));
      maxZ = f32x4.pmax(maxZ, v128.load(bin, BOXES + 2 * AXIS_BOXES + 16));
      counts = i32x4.add(counts, v128.load(bin, COUNTS));
      const areas = halfAreas(f32x4.sub(maxX, minX), f32x4.sub(maxY, minY), f32x4.sub(maxZ, minZ));
      // An empty side costs ∞ × 0, which is NaN and never the least.
      const cost = f32x4.mul(f32x4.add(areas, waste), packetsForEach(counts));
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
function partition(first: usize, end: usize, axis: usize, least: f32, scale: f32, bin: u32): usize {
  const limit = f32(bin + 256);
  let middle = first;
  for (let item = first; item < end; item += ITEM_BYTES) {
    const goesLeft = (itemCentre(item, axis) - least) * scale + 256 < limit;
    swapItems(item, middle);
    middle += usize(goesLeft) * ITEM_BYTES;
  }
  return middle;
}

/** The lane of x, y or z, chosen by its byte. */
// @inline
function laneAt(vector: v128, axis: usize): f32 {
  v128.store(COUNTS, vector);
  return load<f32>(axis, COUNTS);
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
  const axis = select<usize>(0, select<usize>(4, 8, best == y), best == x);
  return partition(first, end, axis, laneAt(least, axis), laneAt(scale, axis), best & 31);
}
