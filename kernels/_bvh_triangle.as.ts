// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The watertight triangle test, after Woop, Benthin and Wald (2013). Corners are sheared so that the
// ray becomes a point of the plane. Two triangles that share an edge then compare the same two
// products, so the ray cannot be outside both.
import { MORE, PACKET_AXIS, PACKET_NUMBERS } from "./bvh_layout.as.ts";
import { allW, allX, allY, allZ, ANY_HIT, ASK_FILTER, CULL_BACK, Ray } from "./bvh_ray.as.ts";

/** How far outside its triangle, in barycentric units, a hit may be and still be taken as it is. */
const OUTSIDE: f64 = 1e-6;

/** The hit that was measured last. It is what a filter is being asked about. */
export class Candidate {
  static distance: f64 = 0;
  static u: f64 = 0;
  static v: f64 = 0;
  static front: bool = false;
}

/** The hit that was kept last. Its distance is `Ray.far`. */
export class Hit {
  static triangle: u32 = 0;
  static u: f32 = 0;
  static v: f32 = 0;
  static front: bool = false;
}

let filter: ((triangle: u32, u: f32, v: f32) => bool) | null = null;

/** Sets the function that accepts or refuses hits under `ASK_FILTER`. It must not trace. */
export function setHitFilter(accept: (triangle: u32, u: f32, v: f32) => bool): void {
  filter = accept;
}

/** Where a packet has the turned x (0) or y (1) of a ray with the given main axis. */
// @inline
function turnedOffset(axis: u32, coordinate: u32): u32 {
  return (0x30006030 >> 8 * (axis + coordinate)) & 0xff;
}

/** The sheared x or y of four corners. `exact`: there is no remainder. */
// @inline
function sheared(
  corners: v128,
  depth: v128,
  point: v128,
  slope: v128,
  remainder: v128,
  exact: bool,
): v128 {
  const place = f32x4.sub(f32x4.sub(corners, point), f32x4.mul(slope, depth));
  return exact ? place : f32x4.sub(place, remainder);
}

/**
 * A bit for each triangle of a packet that the line of a ray may pass through. `exact` is for a ray
 * in single precision that nothing will check again. It leaves out triangles that it sees edge on,
 * and those whose plane it does not reach within `reach` along its main axis, which has a sign.
 */
// @inline
export function testPacket(
  packet: usize,
  axis: u32,
  turned: v128,
  shear: v128,
  exact: bool,
  reach: v128 = f32x4(0, 0, 0, 0),
): i32 {
  const x = packet + turnedOffset(axis, 0), y = packet + turnedOffset(axis, 1);
  const z = packet + axis * PACKET_AXIS;
  const az = f32x4.sub(v128.load(z), allZ(turned));
  const bz = f32x4.sub(v128.load(z, 16), allZ(turned));
  const cz = f32x4.sub(v128.load(z, 32), allZ(turned));
  const ax = sheared(v128.load(x), az, allX(turned), allX(shear), allZ(shear), exact);
  const bx = sheared(v128.load(x, 16), bz, allX(turned), allX(shear), allZ(shear), exact);
  const cx = sheared(v128.load(x, 32), cz, allX(turned), allX(shear), allZ(shear), exact);
  const ay = sheared(v128.load(y), az, allY(turned), allY(shear), allW(shear), exact);
  const by = sheared(v128.load(y, 16), bz, allY(turned), allY(shear), allW(shear), exact);
  const cy = sheared(v128.load(y, 32), cz, allY(turned), allY(shear), allW(shear), exact);
  // Rounding can make two products equal but never swaps them, so no hit is lost here.
  const ab = f32x4.mul(ax, by), ba = f32x4.mul(bx, ay);
  const bc = f32x4.mul(bx, cy), cb = f32x4.mul(cx, by);
  const ca = f32x4.mul(cx, ay), ac = f32x4.mul(ax, cy);
  const left = v128.and(v128.and(f32x4.le(ab, ba), f32x4.le(bc, cb)), f32x4.le(ca, ac));
  const right = v128.and(v128.and(f32x4.le(ba, ab), f32x4.le(cb, bc)), f32x4.le(ac, ca));
  if (!exact) return i32x4.bitmask(v128.or(left, right));
  // The plane's own normal stays accurate just above a large triangle, as sheared corners do not.
  const ux = f32x4.sub(v128.load(x, 16), v128.load(x)),
    vx = f32x4.sub(v128.load(x, 32), v128.load(x));
  const uy = f32x4.sub(v128.load(y, 16), v128.load(y)),
    vy = f32x4.sub(v128.load(y, 32), v128.load(y));
  const uz = f32x4.sub(v128.load(z, 16), v128.load(z)),
    vz = f32x4.sub(v128.load(z, 32), v128.load(z));
  const nx = f32x4.sub(f32x4.mul(uy, vz), f32x4.mul(uz, vy));
  const ny = f32x4.sub(f32x4.mul(uz, vx), f32x4.mul(ux, vz));
  const nz = f32x4.sub(f32x4.mul(ux, vy), f32x4.mul(uy, vx));
  const height = f32x4.add(
    f32x4.add(
      f32x4.mul(nx, f32x4.sub(v128.load(x), allX(turned))),
      f32x4.mul(ny, f32x4.sub(v128.load(y), allY(turned))),
    ),
    f32x4.mul(nz, az),
  );
  const slope = f32x4.add(f32x4.add(f32x4.mul(nx, allX(shear)), f32x4.mul(ny, allY(shear))), nz);
  const rise = f32x4.mul(slope, reach), isBeyond = f32x4.lt(f32x4.abs(rise), f32x4.abs(height));
  const isBehind = v128.andnot(v128.xor(height, rise), f32x4.eq(height, f32x4(0, 0, 0, 0)));
  const isOut = v128.or(isBehind, isBeyond);
  return i32x4.bitmask(v128.andnot(v128.xor(left, right), isOut));
}

/** One corner of one triangle, sheared just as `testPacket` does it, in double precision. */
function shearedCorner(corner: usize): v128 {
  const axis = Ray.axis, shear = Ray.shear, turned = Ray.turned;
  const x = load<f32>(corner + turnedOffset(axis, 0)),
    y = load<f32>(corner + turnedOffset(axis, 1));
  const depth = f32x4.sub(v128.load32_splat(corner + axis * PACKET_AXIS), allZ(turned));
  const remainder = v128.shuffle<f32>(shear, shear, 2, 3, 2, 3);
  return f64x2.promote_low_f32x4(
    sheared(f32x4(x, y, 0, 0), depth, turned, shear, remainder, false),
  );
}

/** The cross product of two points of the plane, whose sign is exact. */
// @inline
function cross(a: v128, b: v128): f64 {
  const products = f64x2.mul(a, v128.shuffle<f64>(b, b, 1, 0));
  return f64x2.extract_lane(products, 0) - f64x2.extract_lane(products, 1);
}

/** Decides a ray that grazes an edge or the plane, from the sheared corners alone. */
export function measureGrazing(lane: usize): bool {
  const a = shearedCorner(lane), b = shearedCorner(lane + 16), c = shearedCorner(lane + 32);
  const sum = cross(b, c) + cross(c, a) + cross(a, b);
  const u = cross(c, a) / sum, v = cross(a, b) / sum;
  if (!(cross(b, c) / sum >= 0 && u >= 0 && v >= 0)) return false;
  const axis = Ray.axis, corners = lane + axis * PACKET_AXIS;
  const origin = axis == 0 ? Ray.originX : axis == 1 ? Ray.originY : Ray.originZ;
  const direction = axis == 0 ? Ray.directionX : axis == 1 ? Ray.directionY : Ray.directionZ;
  const base: f64 = load<f32>(corners);
  const rise = u * (load<f32>(corners, 16) - base) + v * (load<f32>(corners, 32) - base);
  Candidate.distance = (base - origin + rise) / direction;
  Candidate.u = u;
  Candidate.v = v;
  Candidate.front = sum * direction < 0;
  return true;
}

/** Measures where a line meets the triangle in `lane`; false if `measureGrazing` has to decide. */
// @inline
export function measure(lane: usize, x: f64, y: f64, z: f64, dx: f64, dy: f64, dz: f64): bool {
  const ax: f64 = load<f32>(lane), ay: f64 = load<f32>(lane, 48), az: f64 = load<f32>(lane, 96);
  const bx = load<f32>(lane, 16) - ax,
    by = load<f32>(lane, 64) - ay,
    bz = load<f32>(lane, 112) - az;
  const cx = load<f32>(lane, 32) - ax,
    cy = load<f32>(lane, 80) - ay,
    cz = load<f32>(lane, 128) - az;
  const nx = by * cz - bz * cy, ny = bz * cx - bx * cz, nz = bx * cy - by * cx;
  const slope = nx * dx + ny * dy + nz * dz, scale = 1 / slope;
  const sx = ax - x, sy = ay - y, sz = az - z;
  Candidate.distance = (nx * sx + ny * sy + nz * sz) / slope;
  Candidate.front = slope < 0;
  const mx = sy * dz - sz * dy, my = sz * dx - sx * dz, mz = sx * dy - sy * dx;
  const u = (cx * mx + cy * my + cz * mz) * scale, v = -(bx * mx + by * my + bz * mz) * scale;
  Candidate.u = u;
  Candidate.v = v;
  // The sum of the absolute weights is 1 inside the triangle. The last term grows as the slope
  // drowns in the rounding of its own terms.
  const spread = abs(u) + abs(v) + abs(1 - u - v) + abs(nx * dx * scale) * 1e-15;
  return spread <= 1 + OUTSIDE;
}

/** Measures the triangles whose bits are set in `lanes`, and keeps the best. True if one was kept. */
// @inline
export function keepHits(packet: usize, lanes: i32): bool {
  let kept = false;
  do {
    const lane = packet + 4 * ctz(lanes);
    lanes &= lanes - 1;
    const x = Ray.originX, y = Ray.originY, z = Ray.originZ;
    const isClear = measure(lane, x, y, z, Ray.directionX, Ray.directionY, Ray.directionZ);
    if (!isClear && !measureGrazing(lane)) continue;
    const distance = Candidate.distance;
    if (!(distance >= Ray.near)) continue;
    if (!(distance <= Ray.far)) continue;
    const triangle = load<u32>(lane, PACKET_NUMBERS) & ~MORE, flags = Ray.flags;
    if (triangle == Ray.ignored) continue;
    const u = abs(f32(Candidate.u)), v = abs(f32(Candidate.v));
    if (flags & (CULL_BACK | ASK_FILTER)) {
      if (flags & CULL_BACK && !Candidate.front) continue;
      const accept = filter;
      if (flags & ASK_FILTER && accept && !accept(triangle, u, v)) continue;
    }
    Hit.triangle = triangle;
    Hit.u = u;
    Hit.v = v;
    Hit.front = Candidate.front;
    // The absolute value turns −0 into 0.
    Ray.far = abs(distance);
    kept = true;
    if (flags & ANY_HIT) break;
  } while (lanes);
  return kept;
}
