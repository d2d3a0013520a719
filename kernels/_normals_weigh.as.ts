// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The normal of each face, and the angle of each corner as its weight.
import {
  angles,
  coordinate,
  cornerCount,
  faceOf,
  item,
  multiplyAdd,
  normals,
  positions,
  setItem,
  splat,
  vertices,
  wide,
} from "./_normals_mesh.as.ts";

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

// One coordinate of two vertices, as f64.
// @inline
function coordinates<T>(first: i32, second: i32, axis: i32): v128 {
  const a = positions + 3 * sizeof<T>() * first, b = positions + 3 * sizeof<T>() * second;
  if (sizeof<T>() == 8) return v128.load64_lane(b + 8 * axis, v128.load64_zero(a + 8 * axis), 1);
  // The three axes share these two loads.
  const p = v128.load(a), q = v128.load(b);
  if (axis == 0) return f64x2.promote_low_f32x4(v128.shuffle<f32>(p, q, 0, 4, 1, 5));
  if (axis == 1) return f64x2.promote_low_f32x4(v128.shuffle<f32>(p, q, 1, 5, 1, 5));
  return f64x2.promote_low_f32x4(v128.shuffle<f32>(p, q, 2, 6, 3, 7));
}

// @inline
function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(ax, bx), f64x2.mul(ay, by)), f64x2.mul(az, bz));
}

// @inline
function determinant(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, d), f64x2.mul(b, c));
}

// @inline
function scaledToFloats(values: v128, scale: v128): v128 {
  return f32x4.demote_f64x2_zero(f64x2.mul(values, scale));
}

// Writes two vectors, whose coordinates are in the low lanes. Adding 0 turns −0 into 0.
// @inline
function setPair(at: usize, x: v128, y: v128, z: v128): void {
  const xy = f32x4.add(v128.shuffle<f32>(x, y, 0, 4, 1, 5), splat(0));
  const zz = f32x4.add(v128.shuffle<f32>(z, z, 0, 0, 1, 1), splat(0));
  v128.store(at, v128.shuffle<f64>(xy, zz, 0, 2));
  v128.store(at, v128.shuffle<f64>(xy, zz, 1, 3), 12);
}

// Gives a triangle that has no direction no normal, and angles of 0.
function clearTriangle(corner: i32): void {
  for (let i = corner; i < corner + 3; i++) {
    setItem(normals, i, 0);
    store<f32>(angles + 4 * i, Infinity);
  }
}

// Takes two triangles at a time, one in each lane. An odd one at the end is taken twice.
function weighTriangles<T>(facing: f64): void {
  const count = cornerCount, one = f64x2.splat(1), sign = f64x2.splat(facing);
  for (let corner = 0; corner < count; corner += 6) {
    const first = v128.load(vertices + 4 * corner);
    const second = v128.load(vertices + 4 * min(corner + 3, count - 3));
    const a = i32x4.extract_lane(first, 0), d = i32x4.extract_lane(second, 0);
    const b = i32x4.extract_lane(first, 1), e = i32x4.extract_lane(second, 1);
    const c = i32x4.extract_lane(first, 2), f = i32x4.extract_lane(second, 2);
    const x = coordinates<T>(a, d, 0), y = coordinates<T>(a, d, 1), z = coordinates<T>(a, d, 2);
    const ux = f64x2.sub(coordinates<T>(b, e, 0), x), vx = f64x2.sub(coordinates<T>(c, f, 0), x);
    const uy = f64x2.sub(coordinates<T>(b, e, 1), y), vy = f64x2.sub(coordinates<T>(c, f, 1), y);
    const uz = f64x2.sub(coordinates<T>(b, e, 2), z), vz = f64x2.sub(coordinates<T>(c, f, 2), z);
    const nx = determinant(uy, uz, vy, vz), ny = determinant(uz, ux, vz, vx);
    const nz = determinant(ux, uy, vx, vy), between = dot(ux, uy, uz, vx, vy, vz);
    const length = f64x2.sqrt(dot(nx, ny, nz, nx, ny, nz));
    const inverse = f64x2.div(one, length), scale = f64x2.mul(sign, inverse);
    setPair(
      normals + 4 * corner,
      scaledToFloats(nx, scale),
      scaledToFloats(ny, scale),
      scaledToFloats(nz, scale),
    );
    // These are the cotangents.
    setPair(
      angles + 4 * corner,
      scaledToFloats(between, inverse),
      scaledToFloats(f64x2.sub(dot(ux, uy, uz, ux, uy, uz), between), inverse),
      scaledToFloats(f64x2.sub(dot(vx, vy, vz, vx, vy, vz), between), inverse),
    );
    // The product is NaN if the length is 0 or not finite.
    const product = f64x2.mul(length, inverse),
      unusable = i64x2.bitmask(f64x2.ne(product, product));
    if (unusable & 1) clearTriangle(corner);
    if (unusable & 2) clearTriangle(corner + 3);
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
