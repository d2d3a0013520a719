// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Triangulates runs of small faces. All corners of a face are tested against a line at once, in 32
// bits, and count as left or right of it only beyond the worst rounding error. So what is accepted
// is exactly right; a face that leaves a doubt goes back to the caller. Sets of corners are bits.

// One lane of sixteen is left to repeat the first corner.
const MAX_CORNERS = 15;
// A face is scaled to this size. Then a turn's error is under 1, and one bit tells if it reaches 2.
const SIZE: f32 = 256;

/** The most entries of the list of faces that are in memory at a time. */
export const CHUNK = 2048;
// Reads of whole vectors run past the end of a chunk by less than this.
const PADDED = CHUNK + 32;

// Static data, unlike a bare address, needs no bounds check.
// The current face: its coordinates, and for each edge the sets to its right and left, as u16.
const X = memory.data(64, 16), Y = memory.data(64, 16), Z = memory.data(64, 16);
const U = memory.data(64, 16), V = memory.data(64, 16);
const RIGHT = memory.data(32, 16), LEFT = memory.data(32, 16), APART = memory.data(32, 16);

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

// Where the chunk begins in the whole list, the current face, and whether those two are wanted.
let offset = 0, face = 0, withCorners = false;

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

// Projects a face along its normal into U and V, counter-clockwise and scaled to `SIZE`.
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
  if (nw == 0) return false;
  const slopeU = f32x4.splat(nu / nw), slopeV = f32x4.splat(nv / nw);
  const scaleU = f32x4.splat(SIZE / extent), scaleV = f32x4.splat(copysign<f32>(SIZE / extent, nw));
  for (let at = 0; at < 64; at += 16) {
    const height = v128.load(w + at);
    v128.store(U + at, f32x4.mul(f32x4.sub(v128.load(u + at), f32x4.mul(height, slopeU)), scaleU));
    v128.store(V + at, f32x4.mul(f32x4.sub(v128.load(v + at), f32x4.mul(height, slopeV)), scaleV));
  }
  return true;
}

// The top bytes of twice the signed areas that a line makes with four corners.
// @inline
function turns(at: usize, du: v128, dv: v128, base: v128): v128 {
  const cross = f32x4.sub(f32x4.mul(du, v128.load(V + at)), f32x4.mul(dv, v128.load(U + at)));
  return i32x4.shr_s(f32x4.sub(cross, base), 24);
}

// Sixteen lanes as bytes.
// @inline
function narrow(a: v128, b: v128, c: v128, d: v128): v128 {
  return i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d));
}

// One coordinate of a corner, in all lanes.
// @inline
function uOf(corner: i32): v128 {
  return v128.load32_splat(corner << 2, U);
}

// @inline
function vOf(corner: i32): v128 {
  return v128.load32_splat(corner << 2, V);
}

// A byte for each corner's side of the line between two points: see `rightOf` and `leftOf`.
// @inline
function sides(u: v128, v: v128, toU: v128, toV: v128): v128 {
  const du = f32x4.sub(toU, u), dv = f32x4.sub(toV, v);
  const base = f32x4.sub(f32x4.mul(du, v), f32x4.mul(dv, u));
  return narrow(
    turns(0, du, dv, base),
    turns(16, du, dv, base),
    turns(32, du, dv, base),
    turns(48, du, dv, base),
  );
}

// The top bit is the sign, and the next is set from a magnitude of 2 on.
// @inline
function rightOf(line: v128): i32 {
  return i8x16.bitmask(v128.and(i8x16.add(line, line), line));
}

// @inline
function leftOf(line: v128): i32 {
  return i8x16.bitmask(v128.andnot(i8x16.add(line, line), line));
}

// For eight edges, the edges that have both ends on one side; each edge and the next count too.
// @inline
function apartFrom(at: usize, own: v128): v128 {
  const right = v128.load(RIGHT + at), left = v128.load(LEFT + at);
  const apart = v128.or(
    v128.and(right, i16x8.shr_u(right, 1)),
    v128.and(left, i16x8.shr_u(left, 1)),
  );
  return v128.or(apart, v128.or(own, i16x8.add(own, own)));
}

// For eight edges, whether the corner before each is not surely left of it.
// @inline
function bluntAt(at: usize, own: v128): v128 {
  return i16x8.eq(v128.and(v128.load(LEFT + at), i16x8.shr_u(own, 1)), i16x8.splat(0));
}

// Whether the edges that begin at `a` and `b` surely do not overlap along one axis.
// @inline
function apartAlong(axis: usize, a: i32, b: i32): bool {
  const p = load<f32>(axis + 4 * a), q = load<f32>(axis + 4 * a, 4);
  const r = load<f32>(axis + 4 * b), s = load<f32>(axis + 4 * b, 4);
  return min(p, q) - max(r, s) > 0.01 || min(r, s) - max(p, q) > 0.01;
}

// Fills RIGHT and LEFT, and gives the set of corners that are surely left of all edges but their own.
// @inline
function compareWithEdges(count: i32): i32 {
  let hubs = (1 << count) - 1, u = uOf(0), v = vOf(0);
  for (let a = 0, ends = 3; a < count; a++, ends += ends) {
    const toU = uOf(a + 1), toV = vOf(a + 1), line = sides(u, v, toU, toV), left = leftOf(line);
    store<u16>(a << 1, rightOf(line), RIGHT);
    store<u16>(a << 1, left, LEFT);
    hubs &= left | ends | ends >> count;
    u = toU, v = toV;
  }
  return hubs;
}

// Gives the set of corners that are surely convex, or 0 unless the outline is surely simple.
// @inline
function inspect(count: i32): i32 {
  const all = (1 << count) - 1, last = count - 1;
  const ownLow = i16x8(1, 2, 4, 8, 16, 32, 64, 128), ownHigh = i16x8.shl(ownLow, 8);
  let low = v128.or(
    apartFrom(0, ownLow),
    i16x8.replace_lane(i16x8.splat(0), 0, i16(i32(1) << last)),
  );
  let high = apartFrom(16, ownHigh);
  v128.store(APART, low);
  v128.store(APART + 16, high);
  low = i16x8.shl(low, 15 - last), high = i16x8.shl(high, 15 - last);
  for (let a = last; a > 0; a--) {
    // Two edges are apart if either is to one side of the other: take a row and a column.
    const column = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
    for (let near = all & ~(column | load<u16>(a << 1, APART)); near != 0; near &= near - 1) {
      if (!apartAlong(U, a, ctz(near)) && !apartAlong(V, a, ctz(near))) return 0;
    }
    low = i16x8.add(low, low), high = i16x8.add(high, high);
  }
  const blunt = i8x16.bitmask(i8x16.narrow_i16x8_s(bluntAt(0, ownLow), bluntAt(16, ownHigh)));
  return all & ~blunt | <i32> load<u16>(LEFT) >> last & 1;
}

// The member of a set that follows `corner`, going round; the set is in both halves of `twice`.
// @inline
function after(twice: i32, corner: i32): i32 {
  return ctz(twice & -2 << corner) & 15;
}

// @inline
function before(twice: i32, corner: i32): i32 {
  return corner - 1 - clz(twice << 16 - corner) & 15;
}

// Writes a triangle of the face that begins at entry `start`. Its lanes run into the next one's.
// @inline
function emit(triangle: i32, start: i32, a: i32, b: i32, c: i32): void {
  let vertices = v128.load32_zero(start + a << 2, LIST);
  vertices = v128.load32_lane(start + b << 2, vertices, 1, LIST);
  v128.store(12 * triangle, v128.load32_lane(start + c << 2, vertices, 2, LIST), VERTICES);
  if (!withCorners) return;
  v128.store(12 * triangle, i32x4.add(i32x4(a, b, c, 0), i32x4.splat(offset + start)), CORNERS);
  setItem(FACES, triangle, face);
}

// Writes the triangles that one corner makes with the edges that it is not on.
// @inline
function emitFan(start: i32, count: i32, triangle: i32, hub: i32): void {
  let b = hub + 1 == count ? 0 : hub + 1;
  for (const end = triangle + count - 2; triangle < end; triangle++) {
    const c = select<i32>(0, b + 1, b + 1 == count);
    emit(triangle, start, hub, b, c);
    b = c;
  }
}

// Cuts off ears, going round from the second corner, and tells whether that came to an end.
// @inline
function clipEars(start: i32, count: i32, triangle: i32, convex: i32): bool {
  const TWICE = 0x10001, end = triangle + count - 3;
  // A corner that is no ear is tried again only when it gets a new neighbour. It then sits out one
  // turn, so that the next ear need not wait for the test of the last.
  let untried = convex, resting = 0, remaining = ((1 << count) - 1) * TWICE;
  for (let b = 0;;) {
    if (untried == 0) {
      if (resting == 0) break;
      untried = resting, resting = 0;
    }
    b = after(untried * TWICE, b);
    const a = before(remaining, b), c = after(remaining, b), ends = 1 << a | 1 << c;
    emit(triangle, start, a, b, c);
    if (triangle == end) return true;
    untried = untried ^ 1 << b | resting, resting = 0;
    const line = sides(uOf(a), vOf(a), uOf(c), vOf(c)), left = leftOf(line);
    const outside = load<u16>(a << 1, RIGHT) | load<u16>(b << 1, RIGHT) | left;
    if (remaining & 0xffff & ~(outside | ends | 1 << b)) continue;
    triangle++;
    remaining ^= TWICE << b;
    store<u16>(a << 1, rightOf(line), RIGHT);
    untried &= ~ends;
    resting = (left >> before(remaining, a) & 1) << a | (left >> after(remaining, c) & 1) << c;
  }
  return false;
}

// Triangulates a face of four corners or more, unless it leaves a doubt.
// @inline
function cover(start: i32, count: i32, triangle: i32): bool {
  if (!layFlat(start, count)) return false;
  const hubs = compareWithEdges(count), convex = inspect(count);
  if (convex == 0) return false;
  if (hubs == 0) return clipEars(start, count, triangle, convex);
  // Convex faces and most small concave ones have a corner that sees every edge.
  emitFan(start, count, triangle, ctz(hubs));
  return true;
}

/**
 * Triangulates faces from entry `start` of the chunk on, and gives the entry where it had to stop.
 * The chunk begins at entry `chunkStart` of the whole list.
 */
export function triangulate(
  start: i32,
  end: i32,
  chunkStart: i32,
  firstFace: i32,
  wantsCorners: bool,
): i32 {
  offset = chunkStart, face = firstFace, withCorners = wantsCorners;
  let triangle = 0;
  for (; start < end; face++) {
    const list = LIST + 4 * start;
    const entries = narrow(
      v128.load(list),
      v128.load(list, 16),
      v128.load(list, 32),
      v128.load(list, 48),
    );
    const count = ctz(i8x16.bitmask(entries));
    if (count > MAX_CORNERS || start + count >= end) break;
    if (count == 3) emit(triangle, start, 0, 1, 2);
    if (count > 3 && !cover(start, count, triangle)) break;
    triangle += max(count - 2, 0);
    start += count + 1;
  }
  setItem(COUNTS, 0, triangle);
  setItem(COUNTS, 1, face);
  return start;
}
