// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Finds the vertices that are in one place.
import {
  cornerCount,
  item,
  positions,
  setItem,
  setVertexCount,
  splat,
  vertexCount,
  vertices,
  wide,
} from "./_normals_mesh.as.ts";

// The f32 vertices seen lately, by hash: x, y, z and the place. Blending uses this memory later.
const RECENT = 1024, RECENT_BITS = 11;

let placeCount = 0;

// The bits of a vertex from its first or second axis on, with −0 made 0. Of f32, `axis` 0 has all.
// @inline
function bitsOf<T>(vertex: i32, axis: i32): v128 {
  const lanes = v128.load(positions + (3 * vertex + axis) * sizeof<T>());
  if (sizeof<T>() == 8) return f64x2.add(lanes, f64x2.splat(0));
  return f32x4.add(v128.shuffle<f32>(lanes, lanes, 0, 1, 2, 2), splat(0));
}

// Comparing bits lets NaN find itself.
// @inline
function isAt<T>(vertex: i32, head: v128, tail: v128): bool {
  if (v128.any_true(v128.xor(head, bitsOf<T>(vertex, 0)))) return false;
  return sizeof<T>() == 4 || !v128.any_true(v128.xor(tail, bitsOf<T>(vertex, 1)));
}

// Finds the place of a vertex, or enters it as the next place. A slot has its top bit set, then bits
// of the hash, then a vertex. So four slots are searched at once, and the position of another place,
// which would miss the cache, is hardly ever read.
// @inline
function findPlace<T>(vertex: i32, hash: u64, places: usize, table: usize, bits: i32): i32 {
  const head = bitsOf<T>(vertex, 0), tail = sizeof<T>() == 8 ? bitsOf<T>(vertex, 1) : head;
  const tagBits = -1 << 32 - clz(vertexCount), tag = (i32(hash >> 6) | i32.MIN_VALUE) & tagBits;
  for (let index = i32(hash >> u64(64 - bits)) & -4;; index = index + 4 & (1 << bits) - 1) {
    const bucket = table + 4 * index, slots = v128.load(bucket);
    const alike = i32x4.eq(v128.and(slots, i32x4.splat(tagBits)), i32x4.splat(tag));
    for (let lanes = i32x4.bitmask(alike); lanes != 0; lanes &= lanes - 1) {
      const other = item(bucket, ctz(lanes)) ^ tag;
      if (isAt<T>(other, head, tail)) return item(places, other);
    }
    const taken = popcnt(i32x4.bitmask(slots));
    if (taken == 4) continue;
    setItem(bucket, taken, tag | vertex);
    return placeCount++;
  }
}

// Tells whether the table was large enough.
function numberPlaces<T>(places: usize, table: usize, bits: i32, seed: u64): bool {
  const total = vertexCount, isWide = sizeof<T>() == 8, recentBits = min(bits, RECENT_BITS);
  placeCount = 0;
  memory.fill(table, 0, 4 << bits);
  // No vertex has the bits of −0.
  for (let i = 0; i < 1 << recentBits; i++) store<i32>(16 * i, i32.MIN_VALUE, RECENT);
  for (let vertex = 0; vertex < total; vertex++) {
    const head = bitsOf<T>(vertex, 0), tail = isWide ? bitsOf<T>(vertex, 1) : head;
    let hash = scramble(i64x2.extract_lane(head, 0), seed);
    if (isWide) hash = scramble(hash ^ i64x2.extract_lane(head, 1), seed);
    hash = scramble(hash ^ i64x2.extract_lane(tail, 1), seed);
    // Loose triangles mostly repeat a vertex of a neighbour that came shortly before.
    const slot = RECENT + 16 * i32(hash >> u64(64 - recentBits)), recent = v128.load(slot);
    let place = i32x4.extract_lane(recent, 3);
    if (isWide || (i32x4.bitmask(i32x4.eq(recent, head)) & 7) != 7) {
      place = findPlace<T>(vertex, hash, places, table, bits);
      if (placeCount > 3 << bits - 2) return false;
      if (!isWide) v128.store(slot, i32x4.replace_lane(head, 3, place));
    }
    setItem(places, vertex, place);
  }
  return true;
}

// @inline
function scramble(value: u64, odd: u64): u64 {
  return (value ^ value >> 29) * odd;
}

/**
 * Numbers the distinct places of the vertices, makes the corners refer to those, and gives how many
 * there are. The hash table has `2 ** bits` slots: at least four, and a quarter to spare. `isLoose`
 * says that corner n has vertex n.
 */
export function weld(places: usize, table: usize, bits: i32, seed: u32, isLoose: bool): i32 {
  const odd = (<u64> seed * 0xd6e8feb86659fd93) | 1;
  // Loose triangles mostly share each place six times, and a table that small stays in the cache.
  for (let size = isLoose ? max(bits - 2, 2) : bits;; size = bits) {
    const fits = wide
      ? numberPlaces<f64>(places, table, size, odd)
      : numberPlaces<f32>(places, table, size, odd);
    if (fits) break;
  }
  if (isLoose) memory.copy(vertices, places, 4 * cornerCount);
  else {
    for (let corner = 0; corner < cornerCount; corner++) {
      const vertex = item(vertices, corner);
      if (vertex >= 0) setItem(vertices, corner, item(places, vertex));
    }
  }
  setVertexCount(placeCount);
  return placeCount;
}
