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

// The bits of a vertex from its first or second axis on, with −0 made 0. Of f32, `axis` 0 has all.
// @inline
function bitsOf<T>(vertex: i32, axis: i32): v128 {
  const lanes = v128.load(positions + (3 * vertex + axis) * sizeof<T>());
  if (sizeof<T>() == 8) return f64x2.add(lanes, f64x2.splat(0));
  return f32x4.add(v128.shuffle<f32>(lanes, lanes, 0, 1, 2, 2), splat(0));
}

// Gives the number of places, or −1 if the table is too small. Comparing bits lets NaN find itself.
function numberPlaces<T>(places: usize, table: usize, bits: i32, seed: u64): i32 {
  const mask = (1 << bits) - 1, total = vertexCount, isWide = sizeof<T>() == 8;
  let count = 0;
  memory.fill(table, 0, 4 << bits);
  for (let vertex = 0; vertex < total; vertex++) {
    const head = bitsOf<T>(vertex, 0), tail = isWide ? bitsOf<T>(vertex, 1) : head;
    let hash = scramble(i64x2.extract_lane(head, 0), seed);
    if (isWide) hash = scramble(hash ^ i64x2.extract_lane(head, 1), seed);
    hash = scramble(hash ^ i64x2.extract_lane(tail, 1), seed);
    for (let slot = i32(hash >> u64(64 - bits));; slot = slot + 1 & mask) {
      // A slot holds a vertex plus one.
      const other = item(table, slot) - 1;
      if (other < 0) {
        if (count >= mask - (mask >> 2)) return -1;
        setItem(table, slot, vertex + 1);
        setItem(places, vertex, count++);
        break;
      }
      if (v128.any_true(v128.xor(head, bitsOf<T>(other, 0)))) continue;
      if (isWide && v128.any_true(v128.xor(tail, bitsOf<T>(other, 1)))) continue;
      setItem(places, vertex, item(places, other));
      break;
    }
  }
  return count;
}

// @inline
function scramble(value: u64, odd: u64): u64 {
  return (value ^ value >> 29) * odd;
}

/**
 * Numbers the distinct places of the vertices, with a hash table of `2 ** bits` slots, a quarter spare, and makes the
 * corners refer to those. Gives how many there are.
 */
export function weld(places: usize, table: usize, bits: i32, seed: u32): i32 {
  const odd = (<u64> seed * 0xd6e8feb86659fd93) | 1;
  // Loose triangles mostly share each place six times, and a table that small stays in the cache.
  let count = -1;
  for (let size = vertexCount == cornerCount ? max(bits - 2, 1) : bits; count < 0; size = bits) {
    count = wide
      ? numberPlaces<f64>(places, table, size, odd)
      : numberPlaces<f32>(places, table, size, odd);
  }
  for (let corner = 0; corner < cornerCount; corner++) {
    const vertex = item(vertices, corner);
    if (vertex >= 0) setItem(vertices, corner, item(places, vertex));
  }
  setVertexCount(count);
  return count;
}
