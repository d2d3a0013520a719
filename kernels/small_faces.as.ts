// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Triangulates runs of small faces. All corners of a face are tested against a line at once, in 32
// bits, and count as left or right of it only beyond the worst rounding error. So what is accepted
// is exactly right; a face that leaves a doubt goes back to the caller. Sets of corners are bits.

const MAX_CORNERS = 16;
// Coordinates are at most 2, which keeps the error of a turn under half of this.
const DOUBT: f32 = 1.0 / 32768;

/** The most entries of the list of faces that are in memory at a time. */
export const CHUNK = 2048;
// Reads of whole vectors run past the end of a chunk by less than this.
const PADDED = CHUNK + 32;

// The current face: its coordinates, and for each corner its neighbours and the set that is right of
// the edge it begins.
const X = 1024, Y = X + 128, Z = Y + 128, U = Z + 128, V = U + 128;
const PREVIOUS = V + 128, NEXT = PREVIOUS + 128, RIGHT = NEXT + 128, APART = RIGHT + 128;

/** In: the list of faces as i32, and for each entry its x, y and z as f64. */
export const LIST = 4096;
export const XS = LIST + 4 * PADDED;
export const YS = XS + 8 * PADDED;
export const ZS = YS + 8 * PADDED;
/** Out, as u32: each triangle's three corners, its three vertices, and its face. */
export const CORNERS = ZS + 8 * PADDED;
export const VERTICES = CORNERS + 12 * PADDED;
export const FACES = VERTICES + 12 * PADDED;
/** Out, as u32: how many triangles were made, and the number of the next face. */
export const COUNTS = FACES + 4 * PADDED;

// @inline
function item(array: usize, i: i32): i32 {
  return load<i32>(array + (i << 2));
}

// @inline
function setItem(array: usize, i: i32, value: i32): void {
  store<i32>(array + (i << 2), value);
}

// @inline
function sumLanes(lanes: v128): f32 {
  const pairs = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

// Four coordinates less the face's first; lanes past its end are 0, which closes the outline.
// @inline
function loadRelative(first: usize, offset: usize, inFace: v128): v128 {
  const origin = v128.load64_splat(first);
  const low = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(first + 2 * offset), origin));
  const high = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(first + 2 * offset, 16), origin));
  return v128.and(v128.shuffle<f64>(low, high, 0, 2), inFace);
}

// Projects a face along its normal into U and V, counter-clockwise and at a size of about 1.
// @inline
function layFlat(start: i32, count: i32): bool {
  let x = f32x4.splat(0), y = x, z = x, nx = x, ny = x, nz = x, size = x;
  for (let at = 48; at >= 0; at -= 16) {
    const inFace = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count - (at >> 2)));
    const ax = loadRelative(XS + 8 * start, at, inFace), bx = v128.shuffle<f32>(ax, x, 1, 2, 3, 4);
    const ay = loadRelative(YS + 8 * start, at, inFace), by = v128.shuffle<f32>(ay, y, 1, 2, 3, 4);
    const az = loadRelative(ZS + 8 * start, at, inFace), bz = v128.shuffle<f32>(az, z, 1, 2, 3, 4);
    nx = f32x4.add(nx, f32x4.sub(f32x4.mul(ay, bz), f32x4.mul(az, by)));
    ny = f32x4.add(ny, f32x4.sub(f32x4.mul(az, bx), f32x4.mul(ax, bz)));
    nz = f32x4.add(nz, f32x4.sub(f32x4.mul(ax, by), f32x4.mul(ay, bx)));
    // As integers, magnitudes compare the same way, and NaN is the greatest.
    size = i32x4.max_s(i32x4.max_s(size, f32x4.abs(ax)), i32x4.max_s(f32x4.abs(ay), f32x4.abs(az)));
    v128.store(X + at, x = ax);
    v128.store(Y + at, y = ay);
    v128.store(Z + at, z = az);
  }
  size = i32x4.max_s(size, v128.shuffle<f32>(size, size, 2, 3, 0, 1));
  size = i32x4.max_s(size, v128.shuffle<f32>(size, size, 1, 0, 3, 2));
  const extent = f32x4.extract_lane(size, 0);
  if (!(extent > 1e-15 && extent < 1e15)) return false;

  let u = X, v = Y, w = Z, nu = sumLanes(nx), nv = sumLanes(ny), nw = sumLanes(nz);
  for (let turns = 0; turns < 2 && (abs(nw) < abs(nu) || abs(nw) < abs(nv)); turns++) {
    const axis = u, part = nu;
    u = v, v = w, w = axis;
    nu = nv, nv = nw, nw = part;
  }
  const slopeU = f32x4.splat(nu / nw), slopeV = f32x4.splat(nv / nw);
  const scaleU = f32x4.splat(1 / extent), scaleV = f32x4.splat(copysign<f32>(1 / extent, nw));
  for (let at = 0; at < 64; at += 16) {
    const height = v128.load(w + at);
    v128.store(U + at, f32x4.mul(f32x4.sub(v128.load(u + at), f32x4.mul(height, slopeU)), scaleU));
    v128.store(V + at, f32x4.mul(f32x4.sub(v128.load(v + at), f32x4.mul(height, slopeV)), scaleV));
  }
  return true;
}

// Twice the signed areas that a line makes with four corners.
// @inline
function turns(at: usize, du: v128, dv: v128, base: v128): v128 {
  const cross = f32x4.sub(f32x4.mul(du, v128.load(at, V)), f32x4.mul(dv, v128.load(at, U)));
  return f32x4.sub(cross, base);
}

// The sign bits of sixteen lanes.
// @inline
function signs(a: v128, b: v128, c: v128, d: v128): i32 {
  return i8x16.bitmask(
    i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d)),
  );
}

// The corners surely right of the line from `a` to `b` in the low 16 bits, those left in the high.
// @inline
function sides(a: i32, b: i32): u32 {
  const u = v128.load32_splat(a << 2, U), v = v128.load32_splat(a << 2, V);
  const du = f32x4.sub(v128.load32_splat(b << 2, U), u),
    dv = f32x4.sub(v128.load32_splat(b << 2, V), v);
  const base = f32x4.sub(f32x4.mul(du, v), f32x4.mul(dv, u));
  const t0 = turns(0, du, dv, base), t1 = turns(16, du, dv, base);
  const t2 = turns(32, du, dv, base), t3 = turns(48, du, dv, base);
  const doubt = f32x4.splat(DOUBT);
  const sure = signs(
    f32x4.gt(f32x4.abs(t0), doubt),
    f32x4.gt(f32x4.abs(t1), doubt),
    f32x4.gt(f32x4.abs(t2), doubt),
    f32x4.gt(f32x4.abs(t3), doubt),
  );
  const negative = signs(t0, t1, t2, t3);
  return sure & negative | (sure & ~negative) << 16;
}

// Whether the edges that begin at `a` and `b` surely do not overlap along one axis.
function apartAlong(axis: usize, a: i32, b: i32): bool {
  const p = load<f32>(axis + 4 * a), q = load<f32>(axis + 4 * item(NEXT, a));
  const r = load<f32>(axis + 4 * b), s = load<f32>(axis + 4 * item(NEXT, b));
  return min(p, q) - max(r, s) > DOUBT || min(r, s) - max(p, q) > DOUBT;
}

// Links the corners. Gives the set of those surely convex, or 0 unless the outline is surely simple.
// @inline
function inspect(count: i32): i32 {
  const all = (1 << count) - 1;
  let convex = 0;
  for (let a = count - 1, b = 0, before = count - 2; b < count; before = a, a = b++) {
    const both = sides(a, b), right = both & all, left = both >> 16 & all;
    setItem(NEXT, a, b);
    setItem(PREVIOUS, b, a);
    setItem(RIGHT, a, right);
    convex |= (left >> before & 1) << a;
    // The edges with both ends on one side; this edge and the next count too.
    const apart = right & (right >> 1 | right << count - 1) |
      left & (left >> 1 | left << count - 1);
    store<u16>(a << 1, apart | 1 << a | 1 << b, APART);
  }
  let low = v128.load(APART), high = v128.load(APART + 16);
  low = i16x8.shl(low, 16 - count), high = i16x8.shl(high, 16 - count);
  for (let a = count - 1; a >= 0; a--) {
    // Two edges are apart if either is to one side of the other: take a row and a column.
    const column = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
    for (let near = all & ~(column | load<u16>(a << 1, APART)); near != 0; near &= near - 1) {
      if (!apartAlong(U, a, ctz(near)) && !apartAlong(V, a, ctz(near))) return 0;
    }
    low = i16x8.add(low, low), high = i16x8.add(high, high);
  }
  return convex;
}

// Writes a triangle of the face whose list is at `list`, and whose first corner is `first`.
// @inline
function emit(triangle: i32, list: usize, first: i32, face: i32, a: i32, b: i32, c: i32): void {
  const at = 12 * triangle;
  store<i32>(at, first + a, CORNERS);
  store<i32>(at, first + b, CORNERS + 4);
  store<i32>(at, first + c, CORNERS + 8);
  store<i32>(at, item(list, a), VERTICES);
  store<i32>(at, item(list, b), VERTICES + 4);
  store<i32>(at, item(list, c), VERTICES + 8);
  store<i32>(triangle << 2, face, FACES);
}

// Cuts off ears, going round from the second corner, and tells whether that came to an end.
// @inline
function clipEars(count: i32, triangle: i32, list: usize, first: i32, face: i32): bool {
  // A corner that is no ear is tried again only when it gets a new neighbour.
  let untried = inspect(count), remaining = (1 << count) - 1, b = 0;
  for (const end = triangle + count - 3; untried != 0;) {
    b = ctz((untried | untried << 16) & -2 << b) & 15;
    const a = item(PREVIOUS, b), c = item(NEXT, b), ends = 1 << a | 1 << c;
    emit(triangle, list, first, face, a, b, c);
    if (triangle == end) return true;
    untried ^= 1 << b;
    const both = sides(a, c), left = both >> 16;
    if (remaining & ~(item(RIGHT, a) | item(RIGHT, b) | left | ends | 1 << b)) continue;
    triangle++;
    remaining ^= 1 << b;
    setItem(NEXT, a, c);
    setItem(PREVIOUS, c, a);
    setItem(RIGHT, a, both);
    untried = untried & ~ends | (left >> item(PREVIOUS, a) & 1) << a |
      (left >> item(NEXT, c) & 1) << c;
  }
  return false;
}

/**
 * Triangulates faces from entry `start` of the chunk on, which is entry `offset + start` of the
 * whole list and begins face number `face`. Gives the entry where it had to stop.
 */
export function triangulate(start: i32, end: i32, offset: i32, face: i32): i32 {
  let triangle = 0;
  for (; start < end; face++) {
    const list = LIST + 4 * start;
    const stops = signs(
      v128.load(list),
      v128.load(list, 16),
      v128.load(list, 32),
      v128.load(list, 48),
    );
    const length = ctz(stops | item(list, MAX_CORNERS) >>> 31 << MAX_CORNERS);
    if (length > MAX_CORNERS || start + length >= end) break;
    if (length == 3) emit(triangle, list, offset + start, face, 0, 1, 2);
    if (length > 3) {
      if (!layFlat(start, length) || !clipEars(length, triangle, list, offset + start, face)) break;
    }
    triangle += max(length - 2, 0);
    start += length + 1;
  }
  setItem(COUNTS, 0, triangle);
  setItem(COUNTS, 1, face);
  return start;
}
