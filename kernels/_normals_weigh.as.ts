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
