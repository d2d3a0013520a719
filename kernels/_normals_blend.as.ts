// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Sums the weighted normals of the faces at each vertex.
import {
  angles,
  cornerCount,
  faceOf,
  item,
  multiplyAdd,
  normals,
  setItem,
  splat,
  vertexCount,
  vertices,
} from "./_normals_mesh.as.ts";

/** Above this many faces at a vertex, the caller does better than comparing all pairs. */
export const MAX_PAIRWISE = 2048;
// The normals and weights of the faces at one vertex.
export const FAN = 1024;
/** The first address after the fan. */
export const FREE = FAN + 16 * (MAX_PAIRWISE + 4);

// A corner's normal, with its weight in the last lane.
// @inline
export function weighted(corner: i32): v128 {
  const face = faceOf != 0 ? item(faceOf, corner) : <i32> (<u32> corner / 3);
  return v128.load_lane<f32>(angles + 4 * corner, v128.load(normals + 12 * face), 3);
}

// @inline
export function setVector(at: usize, vector: v128): void {
  v128.store64_lane(at, vector, 0);
  v128.store32_lane(at, vector, 2, 8);
}

// The direction of a sum of normals that has its total weight in the last lane; +Z if they cancel.
export function directionOf(sum: v128): v128 {
  const x = f32x4.extract_lane(sum, 0),
    y = f32x4.extract_lane(sum, 1),
    z = f32x4.extract_lane(sum, 2);
  const length = sqrt(<f64> x * x + <f64> y * y + <f64> z * z);
  return length > 1e-6 * f32x4.extract_lane(sum, 3)
    ? f32x4.div(sum, splat(<f32> length))
    : f32x4(0, 0, 1, 0);
}

// Adds a weighted normal to a sum, and its weight to the last lane.
// @inline
export function accumulate(sum: v128, entry: v128): v128 {
  return multiplyAdd(
    f32x4.replace_lane(entry, 3, 1),
    v128.shuffle<f32>(entry, entry, 3, 3, 3, 3),
    sum,
  );
}

/** Writes the normal of each vertex, as four floats. */
export function smooth(result: usize): void {
  memory.fill(result, 0, 16 * vertexCount);
  for (let corner = 0; corner < cornerCount; corner++) {
    const vertex = item(vertices, corner), at = result + 16 * vertex;
    if (vertex >= 0) v128.store(at, accumulate(v128.load(at), weighted(corner)));
  }
  for (let at = result; at < result + 16 * vertexCount; at += 16) {
    v128.store(at, directionOf(v128.load(at)));
  }
}

/** Sorts corners by vertex: those of vertex v end at `ends[v]`, where those of the next begin. */
export function group(ends: usize, corners: usize): void {
  memory.fill(ends, 0, 4 * vertexCount);
  for (let corner = 0; corner < cornerCount; corner++) {
    const vertex = item(vertices, corner);
    if (vertex >= 0) setItem(ends, vertex, item(ends, vertex) + 1);
  }
  for (let vertex = 0, total = 0; vertex < vertexCount; vertex++) {
    const count = item(ends, vertex);
    setItem(ends, vertex, total);
    total += count;
  }
  for (let corner = 0; corner < cornerCount; corner++) {
    const vertex = item(vertices, corner);
    if (vertex < 0) continue;
    const at = item(ends, vertex);
    setItem(corners, at, corner);
    setItem(ends, vertex, at + 1);
  }
}

// @inline
function lowPairs(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}

// @inline
function highPairs(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}

// Blends the normals of up to four entries of the fan, one in each lane, from `own` on.
// @inline
export function blendFour(
  own: i32,
  count: i32,
  corners: usize,
  limit: v128,
  mean: v128,
  result: usize,
): void {
  const at = FAN + 16 * own;
  const a = v128.load(at), b = v128.load(at, 16), c = v128.load(at, 32), d = v128.load(at, 48);
  const ownX = v128.shuffle<f64>(lowPairs(a, b), lowPairs(c, d), 0, 2);
  const ownY = v128.shuffle<f64>(lowPairs(a, b), lowPairs(c, d), 1, 3);
  const ownZ = v128.shuffle<f64>(highPairs(a, b), highPairs(c, d), 0, 2);
  let x = splat(0), y = x, z = x, total = x;
  for (let other = FAN; other < FAN + 16 * count; other += 16) {
    const nx = v128.load32_splat(other),
      ny = v128.load32_splat(other, 4),
      nz = v128.load32_splat(other, 8);
    const dot = multiplyAdd(ownX, nx, multiplyAdd(ownY, ny, f32x4.mul(ownZ, nz)));
    const weight = v128.and(v128.load32_splat(other, 12), f32x4.gt(dot, limit));
    x = multiplyAdd(weight, nx, x), y = multiplyAdd(weight, ny, y), z = multiplyAdd(weight, nz, z);
    total = f32x4.add(total, weight);
  }
  // Where the blend is empty or cancels, a face keeps its normal; one that has none takes the mean.
  const length = f32x4.sqrt(multiplyAdd(x, x, multiplyAdd(y, y, f32x4.mul(z, z))));
  const usable = f32x4.gt(length, multiplyAdd(total, splat(1e-6), splat(1e-15)));
  const flat = f32x4.eq(v128.or(v128.or(ownX, ownY), ownZ), splat(0));
  x = v128.bitselect(f32x4.div(x, length), ownX, usable);
  y = v128.bitselect(f32x4.div(y, length), ownY, usable);
  z = v128.bitselect(f32x4.div(z, length), ownZ, usable);
  const list = corners + 4 * own, last = count - own - 1;
  // Lanes past the end write first, to the last corner, which saves a branch.
  setVector(
    result + 12 * item(list, min(3, last)),
    v128.shuffle<f32>(highPairs(x, y), z, 2, 3, 7, 7),
  );
  setVector(
    result + 12 * item(list, min(2, last)),
    v128.shuffle<f32>(highPairs(x, y), z, 0, 1, 6, 6),
  );
  setVector(
    result + 12 * item(list, min(1, last)),
    v128.shuffle<f32>(lowPairs(x, y), z, 2, 3, 5, 5),
  );
  setVector(result + 12 * item(list, 0), v128.shuffle<f32>(lowPairs(x, y), z, 0, 1, 4, 4));
  for (let lanes = i32x4.bitmask(flat) & (2 << min(3, last)) - 1; lanes != 0; lanes &= lanes - 1) {
    setVector(result + 12 * item(list, ctz(lanes)), directionOf(mean));
  }
}

/**
 * Writes each corner's blend of the normals at its vertex whose dot product with its own exceeds
 * `limit`. Vertices with more than `MAX_PAIRWISE` corners get their mean; gives how many those are.
 */
export function blend(ends: usize, corners: usize, limit: f32, result: usize): i32 {
  let crowded = 0;
  if (faceOf != 0) memory.fill(result, 0, 12 * cornerCount);
  for (let vertex = 0, start = 0; vertex < vertexCount; start = item(ends, vertex++)) {
    const count = item(ends, vertex) - start, list = corners + 4 * start;
    let sum = splat(0);
    for (let i = 0; i < count; i++) {
      const entry = weighted(item(list, i));
      v128.store(FAN + 16 * min(i, MAX_PAIRWISE), entry);
      sum = accumulate(sum, entry);
    }
    if (count <= MAX_PAIRWISE) {
      for (let own = 0; own < count; own += 4) {
        blendFour(own, count, list, splat(limit), sum, result);
      }
      continue;
    }
    crowded++;
    for (let i = 0; i < count; i++) setVector(result + 12 * item(list, i), directionOf(sum));
  }
  return crowded;
}
