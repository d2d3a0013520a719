// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Crease normals at vertices in place of corners: a vertex is copied for each normal that it has.
import {
  accumulate,
  blendFour,
  directionOf,
  FAN,
  FREE,
  MAX_PAIRWISE,
  setVector,
  weighted,
} from "./_normals_blend.as.ts";
import { item, setItem, splat, vertexCount, vertices } from "./_normals_mesh.as.ts";

// How many earlier copies of a vertex are tried before it is copied again.
const MAX_COPIES_TRIED = 12;
// The numbers from 0 up, and the blended normals of the corners at one vertex.
const COUNTING = FREE, BLENDED = COUNTING + 4 * MAX_PAIRWISE;
/** The first address that is the caller's. */
export const FIRST_FREE = BLENDED + 12 * MAX_PAIRWISE + 16;

// Whether the dot product of every normal in the fan with `mean` exceeds `limit`.
// @inline
function allNear(count: i32, mean: v128, limit: f32): bool {
  for (let at = FAN; at < FAN + 16 * count; at += 16) {
    const terms = f32x4.mul(v128.load(at), mean);
    const dot = f32x4.extract_lane(terms, 0) + f32x4.extract_lane(terms, 1) +
      f32x4.extract_lane(terms, 2);
    if (!(dot > limit)) return false;
  }
  return true;
}

// Which of the normals from `first` up to `end` is this one, or else `end`.
// @inline
function findCopy(normal: v128, result: usize, first: i32, end: i32): i32 {
  for (let copy = end - 1; copy >= max(first, end - MAX_COPIES_TRIED); copy--) {
    if ((i32x4.bitmask(f32x4.eq(v128.load(result + 12 * copy), normal)) & 7) == 7) return copy;
  }
  return end;
}

/**
 * Blends as `blend` does, but writes one normal for each copy of a vertex, and renumbers the corners'
 * vertices to match. `corners` then holds the vertex that each copy is of. Gives the count of
 * copies, or −1 if a vertex has more than `MAX_PAIRWISE` corners.
 */
export function split(ends: usize, corners: usize, limit: f32, result: usize): i32 {
  // Faces within half the crease angle of their mean are all within the whole angle of each other.
  const halfLimit = sqrt<f32>(max<f32>(1 + limit, 0) / 2) + 1e-6;
  let copies = 0;
  for (let vertex = 0, start = 0; vertex < vertexCount; start = item(ends, vertex++)) {
    const count = item(ends, vertex) - start, list = corners + 4 * start, first = copies;
    if (count > MAX_PAIRWISE) return -1;
    if (count == 0) continue;
    let sum = splat(0);
    for (let i = 0; i < count; i++) {
      const entry = weighted(item(list, i));
      v128.store(FAN + 16 * i, entry);
      sum = accumulate(sum, entry);
    }
    const mean = directionOf(sum);
    if (allNear(count, mean, halfLimit)) {
      setVector(result + 12 * copies++, mean);
      for (let i = 0; first != vertex && i < count; i++) setItem(vertices, item(list, i), first);
    } else {
      for (let i = 0; i < count; i++) setItem(COUNTING, i, i);
      for (let own = 0; own < count; own += 4) {
        blendFour(own, count, COUNTING, splat(limit), sum, BLENDED);
      }
      for (let i = 0; i < count; i++) {
        const normal = v128.load(BLENDED + 12 * i), copy = findCopy(normal, result, first, copies);
        if (copy == copies) setVector(result + 12 * copies++, normal);
        setItem(vertices, item(list, i), copy);
      }
    }
    // There are never more copies than corners, so these entries have been read.
    for (let copy = first; copy < copies; copy++) setItem(corners, copy, vertex);
  }
  return copies;
}
