// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The items that a tree is built over: boxes of 32 bytes, min x y z, a number, max x y z, zero.

export const ITEM_BYTES: u32 = 32;
/** Added to an item's number so that its lane is an ordinary float; denormals are slow. */
export const NUMBER_BIAS: u32 = 0x3f800000;

/** Grows the memory so that it reaches `end`, or traps. */
export function reserve(end: u64): void {
  const missing = i64((end + 65535) >> 16) - i64(memory.size());
  if (missing <= 0) return;
  if (memory.grow(i32(missing) + 16) < 0) unreachable();
}

/** The number of the triangle or instance that an item stands for. */
// @inline
export function itemNumber(item: usize): u32 {
  return load<u32>(item, 12) - NUMBER_BIAS;
}

/** Twice the centre of an item along the axis at byte `axis`. */
// @inline
function itemCentre(item: usize, axis: usize): f32 {
  return load<f32>(item + axis) + load<f32>(item + axis, 16);
}

/** Exchanges two items. */
// @inline
function swapItems(a: usize, b: usize): void {
  const min = v128.load(a), max = v128.load(a, 16);
  v128.store(a, v128.load(b));
  v128.store(a, v128.load(b, 16), 16);
  v128.store(b, min);
  v128.store(b, max, 16);
}

/** Moves the items with the lesser centres before `middle`, and the others from there on. */
export function selectMedian(first: usize, end: usize, middle: usize, axis: usize): void {
  let last = end - ITEM_BYTES;
  // The bound keeps the worst order linear; a rough median costs only speed.
  for (let round = 0; round < 64 && first < last; round++) {
    const pivot = itemCentre(middle, axis);
    let left = first, right = last;
    while (left <= right) {
      while (itemCentre(left, axis) < pivot) left += ITEM_BYTES;
      while (itemCentre(right, axis) > pivot) right -= ITEM_BYTES;
      if (left > right) break;
      swapItems(left, right);
      left += ITEM_BYTES;
      right -= ITEM_BYTES;
    }
    if (right < middle) first = left;
    if (middle < left) last = right;
  }
}

/** One corner of a triangle. Without indices, each triangle has three vertices of its own. */
// @inline
function loadCorner(positions: usize, indices: usize, corner: u32): v128 {
  return v128.load(positions + 12 * (indices ? load<u32>(indices + 4 * corner) : corner));
}

/** Whether x, y and z of three corners are all finite. */
// @inline
function areFinite(a: v128, b: v128, c: v128): bool {
  const zero = f32x4.add(f32x4.add(f32x4.sub(a, a), f32x4.sub(b, b)), f32x4.sub(c, c));
  return (i32x4.bitmask(f32x4.eq(zero, zero)) & 7) == 7;
}

/** Writes an item for each finite triangle and counts them. The others fill the area from its end. */
export function boxTriangles(positions: usize, indices: usize, count: u32, items: usize): u32 {
  let kept = items, skipped = items + count * ITEM_BYTES;
  for (let triangle: u32 = 0; triangle < count; triangle++) {
    const a = loadCorner(positions, indices, 3 * triangle);
    const b = loadCorner(positions, indices, 3 * triangle + 1);
    const c = loadCorner(positions, indices, 3 * triangle + 2);
    let item = kept;
    if (areFinite(a, b, c)) kept += ITEM_BYTES;
    else item = skipped -= ITEM_BYTES;
    const min = f32x4.pmin(f32x4.pmin(a, b), c), max = f32x4.pmax(f32x4.pmax(a, b), c);
    v128.store(item, i32x4.replace_lane(min, 3, triangle + NUMBER_BIAS));
    v128.store(item, i32x4.replace_lane(max, 3, 0), 16);
  }
  return u32(kept - items) / ITEM_BYTES;
}
