// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The normals of a mesh. Arrays are addresses; vectors of three floats are read and written as four
// where the next one may be overwritten, so every array has 16 bytes to spare.

/** Above this many faces at a vertex, the caller does better than comparing all pairs. */
export const MAX_PAIRWISE = 2048;
// The normals and weights of the faces at one vertex.
const FAN = 1024;
/** The first address that is the caller's. */
export const FREE = FAN + 16 * (MAX_PAIRWISE + 4);

// The mesh. A corner's vertex is −1 at the end of a polygon.
let positions: usize = 0, wide = false, vertexCount = 0, vertices: usize = 0, cornerCount = 0;
// For each face a unit normal or zero, and for each corner its angle and, of polygons, its face.
let normals: usize = 0, angles: usize = 0, faceOf: usize = 0;

/** Says where the mesh is; `isWide` is for f64 positions, and `faceAt` is 0 for triangles. */
export function setMesh(
  positionsAt: usize,
  isWide: bool,
  count: i32,
  verticesAt: usize,
  corners: i32,
  normalsAt: usize,
  anglesAt: usize,
  faceAt: usize,
): void {
  positions = positionsAt, wide = isWide, vertexCount = count;
  vertices = verticesAt, cornerCount = corners;
  normals = normalsAt, angles = anglesAt, faceOf = faceAt;
}

// @inline
function item(array: usize, i: i32): i32 {
  return load<i32>(array + (i << 2));
}

// @inline
function setItem(array: usize, i: i32, value: i32): void {
  store<i32>(array + (i << 2), value);
}

// @inline
function coordinate<T>(vertex: i32, axis: i32): f64 {
  return <f64> load<T>(positions + (3 * vertex + axis) * sizeof<T>());
}

// @inline
function splat(value: f32): v128 {
  return f32x4.splat(value);
}

// @inline
function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

// The angles from 0 to π with these cotangents (Abramowitz and Stegun, 4.4.49).
// @inline
function arcCotangents(cotangents: v128): v128 {
  const size = f32x4.abs(cotangents), inverse = f32x4.div(splat(1), size);
  const t = f32x4.pmin(size, inverse), square = f32x4.mul(t, t);
  let sum = multiplyAdd(square, splat(0.0028662257), splat(-0.0161657367));
  sum = multiplyAdd(square, multiplyAdd(square, sum, splat(0.0429096138)), splat(-0.07528964));
  sum = multiplyAdd(square, multiplyAdd(square, sum, splat(0.1065626393)), splat(-0.1420889944));
  sum = multiplyAdd(square, multiplyAdd(square, sum, splat(0.1999355085)), splat(-0.3333314528));
  sum = f32x4.mul(t, multiplyAdd(square, sum, splat(1)));
  const acute = v128.bitselect(sum, f32x4.sub(splat(Mathf.PI / 2), sum), f32x4.gt(size, inverse));
  return v128.bitselect(f32x4.sub(splat(Mathf.PI), acute), acute, i32x4.shr_s(cotangents, 31));
}

// Writes a face's normal, and gives the inverse of its length, or 0 if it has no direction.
// @inline
function setNormal(face: i32, x: f64, y: f64, z: f64, facing: f64): f64 {
  const inverse = 1 / sqrt(x * x + y * y + z * z), scale = facing * inverse;
  const usable = inverse > 0 && inverse < Infinity;
  const unit = f32x4(<f32> (x * scale), <f32> (y * scale), <f32> (z * scale), 0);
  // Adding 0 turns −0 into 0.
  v128.store(normals + 12 * face, usable ? f32x4.add(unit, splat(0)) : splat(0));
  return usable ? inverse : 0;
}

function weighTriangles<T>(facing: f64): void {
  for (let corner = 0, face = 0; corner < cornerCount; corner += 3, face++) {
    const a = item(vertices, corner),
      b = item(vertices, corner + 1),
      c = item(vertices, corner + 2);
    const x = coordinate<T>(a, 0), y = coordinate<T>(a, 1), z = coordinate<T>(a, 2);
    const ux = coordinate<T>(b, 0) - x, uy = coordinate<T>(b, 1) - y, uz = coordinate<T>(b, 2) - z;
    const vx = coordinate<T>(c, 0) - x, vy = coordinate<T>(c, 1) - y, vz = coordinate<T>(c, 2) - z;
    const inverse = setNormal(
      face,
      uy * vz - uz * vy,
      uz * vx - ux * vz,
      ux * vy - uy * vx,
      facing,
    );
    const dot = ux * vx + uy * vy + uz * vz;
    const cotangents = f32x4(
      <f32> (dot * inverse),
      <f32> ((ux * ux + uy * uy + uz * uz - dot) * inverse),
      <f32> ((vx * vx + vy * vy + vz * vz - dot) * inverse),
      0,
    );
    v128.store(angles + 4 * corner, inverse > 0 ? cotangents : splat(Infinity));
  }
  // A pass of its own fills all lanes, and keeps the chains of waiting instructions short.
  for (let at = angles, end = angles + 4 * cornerCount; at < end; at += 16) {
    v128.store(at, arcCotangents(v128.load(at)));
  }
}

// Measures the inner angles of a polygon. Of corners in one place, the last gets the whole angle.
function measurePolygon<T>(start: i32, end: i32, face: i32, facing: f64): void {
  const normal = normals + 12 * face;
  let ax: f64 = 0, ay: f64 = 0, az: f64 = 0;
  for (let corner = start, next = 0, firstEdge = -1;; corner = next) {
    next = corner + 1 < end ? corner + 1 : start;
    const from = item(vertices, corner), to = item(vertices, next);
    const bx = coordinate<T>(to, 0) - coordinate<T>(from, 0);
    const by = coordinate<T>(to, 1) - coordinate<T>(from, 1);
    const bz = coordinate<T>(to, 2) - coordinate<T>(from, 2);
    if (bx == 0 && by == 0 && bz == 0) continue;
    if (firstEdge >= 0) {
      const x = ay * bz - az * by, y = az * bx - ax * bz, z = ax * by - ay * bx;
      const turn = x * load<f32>(normal) + y * load<f32>(normal, 4) + z * load<f32>(normal, 8);
      const cotangent = -(ax * bx + ay * by + az * bz) / sqrt(x * x + y * y + z * z);
      const angle = f32x4.extract_lane(arcCotangents(splat(<f32> cotangent)), 0);
      const inner: f32 = facing * turn < 0 ? Mathf.PI * 2 - angle : angle;
      store<f32>(angles + 4 * corner, inner > 0 ? inner : 0);
      if (corner == firstEdge) return;
    } else firstEdge = corner;
    ax = bx, ay = by, az = bz;
  }
}

// A polygon's normal is the sum over a fan of triangles, which is right for concave ones too.
function weighPolygons<T>(facing: f64): void {
  memory.fill(angles, 0, 4 * cornerCount);
  for (let face = 0, start = 0, end = 0; start < cornerCount; face++, start = ++end) {
    let x: f64 = 0, y: f64 = 0, z: f64 = 0, ax: f64 = 0, ay: f64 = 0, az: f64 = 0;
    for (
      const first = item(vertices, start);
      end < cornerCount && item(vertices, end) >= 0;
      end++
    ) {
      const vertex = item(vertices, end), bx = coordinate<T>(vertex, 0) - coordinate<T>(first, 0);
      const by = coordinate<T>(vertex, 1) - coordinate<T>(first, 1);
      const bz = coordinate<T>(vertex, 2) - coordinate<T>(first, 2);
      x += ay * bz - az * by, y += az * bx - ax * bz, z += ax * by - ay * bx;
      ax = bx, ay = by, az = bz;
      setItem(faceOf, end, face);
    }
    if (setNormal(face, x, y, z, facing) > 0) measurePolygon<T>(start, end, face, facing);
  }
}

/** Finds the normals of faces and the angles of corners; `facing` −1 turns the normals round. */
export function weigh(facing: f64): void {
  if (faceOf != 0) wide ? weighPolygons<f64>(facing) : weighPolygons<f32>(facing);
  else wide ? weighTriangles<f64>(facing) : weighTriangles<f32>(facing);
}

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
  return vertexCount = count;
}

// A corner's normal, with its weight in the last lane.
// @inline
function weighted(corner: i32): v128 {
  const face = faceOf != 0 ? item(faceOf, corner) : <i32> (<u32> corner / 3);
  return v128.load_lane<f32>(angles + 4 * corner, v128.load(normals + 12 * face), 3);
}

// @inline
function setVector(at: usize, vector: v128): void {
  v128.store64_lane(at, vector, 0);
  v128.store32_lane(at, vector, 2, 8);
}

// The direction of a sum of normals that has its total weight in the last lane; +Z if they cancel.
function directionOf(sum: v128): v128 {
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
function accumulate(sum: v128, entry: v128): v128 {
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
function blendFour(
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
