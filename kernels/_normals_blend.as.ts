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
// @inline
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

// Of the first three lanes.
// @inline
function squaredLength(vector: v128): f32 {
  const squares = f32x4.mul(vector, vector);
  return f32x4.extract_lane(squares, 0) + f32x4.extract_lane(squares, 1) +
    f32x4.extract_lane(squares, 2);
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
    // Each load pays for a bounds check, so one and four shuffles are faster than four.
    const entry = v128.load(other), nx = v128.shuffle<f32>(entry, entry, 0, 0, 0, 0);
    const ny = v128.shuffle<f32>(entry, entry, 1, 1, 1, 1);
    const nz = v128.shuffle<f32>(entry, entry, 2, 2, 2, 2);
    const dot = multiplyAdd(ownX, nx, multiplyAdd(ownY, ny, f32x4.mul(ownZ, nz)));
    const weight = v128.and(v128.shuffle<f32>(entry, entry, 3, 3, 3, 3), f32x4.gt(dot, limit));
    x = multiplyAdd(weight, nx, x), y = multiplyAdd(weight, ny, y), z = multiplyAdd(weight, nz, z);
    total = f32x4.add(total, weight);
  }
  const length = f32x4.sqrt(multiplyAdd(x, x, multiplyAdd(y, y, f32x4.mul(z, z))));
  x = f32x4.div(x, length), y = f32x4.div(y, length), z = f32x4.div(z, length);
  const list = corners + 4 * own, left = count - own;
  const low = lowPairs(x, y), high = highPairs(x, y);
  const targets = i32x4.add(i32x4.mul(v128.load(list), i32x4.splat(12)), i32x4.splat(result));
  // Lanes past the end write to address 0, which is spare, which saves a branch.
  const inFan = i32x4.gt_s(i32x4.splat(left), i32x4(0, 1, 2, 3));
  const to = v128.and(targets, inFan);
  v128.store64_lane(i32x4.extract_lane(to, 0), low, 0);
  v128.store32_lane(i32x4.extract_lane(to, 0), z, 0, 8);
  v128.store64_lane(i32x4.extract_lane(to, 1), low, 1);
  v128.store32_lane(i32x4.extract_lane(to, 1), z, 1, 8);
  v128.store64_lane(i32x4.extract_lane(to, 2), high, 0);
  v128.store32_lane(i32x4.extract_lane(to, 2), z, 2, 8);
  v128.store64_lane(i32x4.extract_lane(to, 3), high, 1);
  v128.store32_lane(i32x4.extract_lane(to, 3), z, 3, 8);

  // Where the blend is empty or cancels, a face keeps its normal; one that has none takes the mean.
  const usable = f32x4.gt(length, multiplyAdd(total, splat(1e-6), splat(1e-15)));
  const flat = f32x4.eq(v128.or(v128.or(ownX, ownY), ownZ), splat(0));
  const odd = v128.and(v128.or(v128.not(usable), flat), inFan);
  for (let lanes = i32x4.bitmask(odd); lanes != 0; lanes &= lanes - 1) {
    const lane = ctz(lanes), isFlat = i32x4.bitmask(flat) >> lane & 1;
    setVector(
      result + 12 * item(list, lane),
      isFlat ? directionOf(mean) : v128.load(at + 16 * lane),
    );
  }
}

/**
 * Writes each corner's blend of the normals at its vertex whose dot product with its own exceeds
 * `limit`. Vertices with more than `MAX_PAIRWISE` corners get their mean; gives how many of
 * those may need better.
 */
export function blend(ends: usize, corners: usize, limit: f32, result: usize): i32 {
  // The squared distance between unit vectors at the limit, less rounding; none so far as to cancel.
  const maxSpread = min<f32>(2 - 2 * limit, 2) - 1e-5;
  let crowded = 0;
  if (faceOf != 0) memory.fill(result, 0, 12 * cornerCount);
  for (let vertex = 0, start = 0; vertex < vertexCount; start = item(ends, vertex++)) {
    const count = item(ends, vertex) - start, list = corners + 4 * start;
    let sum = splat(0), least = splat(1), most = splat(-1);
    for (let i = 0; i < count; i++) {
      const entry = weighted(item(list, i));
      v128.store(FAN + 16 * min(i, MAX_PAIRWISE), entry);
      sum = accumulate(sum, entry);
      least = f32x4.pmin(least, entry), most = f32x4.pmax(most, entry);
    }
    // At most vertices the box round the normals shows that all blend, and then all get the mean.
    const isSmooth = squaredLength(f32x4.sub(most, least)) < maxSpread &&
      squaredLength(sum) > 1e-12;
    if (!isSmooth && count <= MAX_PAIRWISE) {
      for (let own = 0; own < count; own += 4) {
        blendFour(own, count, list, splat(limit), sum, result);
      }
      continue;
    }
    if (!isSmooth) crowded++;
    const mean = directionOf(sum);
    for (let i = 0; i < count; i++) setVector(result + 12 * item(list, i), mean);
  }
  return crowded;
}
