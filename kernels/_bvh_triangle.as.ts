// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The watertight triangle test, after Woop, Benthin and Wald (2013). Corners are sheared so that the
// ray becomes a point of the plane. Two triangles that share an edge then compare the same two
// products, so the ray cannot be outside both.
import { MORE, PACKET_AXIS, PACKET_NUMBERS } from "./_bvh_layout.as.ts";
import { ANY_HIT, ASK_FILTER, CULL_BACK, Ray, setFar } from "./_bvh_ray.as.ts";

/** How far outside its triangle, in barycentric units, a hit may be and still be taken as it is. */
const OUTSIDE: f64 = 1e-6;

/** The hit that was measured last. It is what a filter is being asked about. */
export let candidateDistance: f64 = 0;
export let candidateFront = false;
let candidateU: f64 = 0;
let candidateV: f64 = 0;

let filter: ((instance: u32, triangle: u32, u: f32, v: f32) => bool) | null = null;

/** Sets the function that accepts or refuses hits on filtered instances. It must not trace. */
export function setHitFilter(accept: (instance: u32, triangle: u32, u: f32, v: f32) => bool): void {
  filter = accept;
}

/** The axis after `axis`. */
// @inline
function nextAxis(axis: u32): u32 {
  return (9 >> (2 * axis)) & 3;
}

/** How far one corner of four triangles lies from the ray's point along its main axis. */
// @inline
function depth(ray: Ray, corner: usize, axis: u32): v128 {
  const point = v128.load32_splat(changetype<usize>(ray) + 4 * axis, offsetof<Ray>("point"));
  return f32x4.sub(v128.load(corner + axis * PACKET_AXIS), point);
}

/** The sheared coordinate of one corner of four triangles along another axis. */
// @inline
function sheared(ray: Ray, corner: usize, axis: u32, along: v128, exact: bool): v128 {
  const lane = changetype<usize>(ray) + 4 * axis;
  const shift = f32x4.mul(v128.load32_splat(lane, offsetof<Ray>("shear")), along);
  const place = f32x4.sub(depth(ray, corner, axis), shift);
  return exact ? place : f32x4.sub(place, v128.load32_splat(lane, offsetof<Ray>("remainder")));
}

/** A bit for each triangle that the ray's line may pass through. `exact`: there is no remainder. */
// @inline
export function testPacket(ray: Ray, packet: usize, exact: bool): i32 {
  const z = ray.axis, x = nextAxis(z), y = nextAxis(x);
  const az = depth(ray, packet, z),
    bz = depth(ray, packet + 16, z),
    cz = depth(ray, packet + 32, z);
  const ax = sheared(ray, packet, x, az, exact), ay = sheared(ray, packet, y, az, exact);
  const bx = sheared(ray, packet + 16, x, bz, exact), by = sheared(ray, packet + 16, y, bz, exact);
  const cx = sheared(ray, packet + 32, x, cz, exact), cy = sheared(ray, packet + 32, y, cz, exact);
  // Rounding can make two products equal but never swaps them, so no hit is lost here.
  const ab = f32x4.mul(ax, by), ba = f32x4.mul(bx, ay);
  const bc = f32x4.mul(bx, cy), cb = f32x4.mul(cx, by);
  const ca = f32x4.mul(cx, ay), ac = f32x4.mul(ax, cy);
  const left = v128.and(v128.and(f32x4.le(ab, ba), f32x4.le(bc, cb)), f32x4.le(ca, ac));
  const right = v128.and(v128.and(f32x4.le(ba, ab), f32x4.le(cb, bc)), f32x4.le(ac, ca));
  return i32x4.bitmask(v128.or(left, right));
}

/** The first lane, in double precision. */
// @inline
function first(vector: v128): f64 {
  return f32x4.extract_lane(vector, 0);
}

/** Decides a ray that grazes an edge or the plane, from exact products of the sheared corners. */
function measureGrazing(ray: Ray, lane: usize): bool {
  const z = ray.axis, x = nextAxis(z), y = nextAxis(x);
  const az = depth(ray, lane, z), bz = depth(ray, lane + 16, z), cz = depth(ray, lane + 32, z);
  const ax = first(sheared(ray, lane, x, az, false)), ay = first(sheared(ray, lane, y, az, false));
  const bx = first(sheared(ray, lane + 16, x, bz, false));
  const by = first(sheared(ray, lane + 16, y, bz, false));
  const cx = first(sheared(ray, lane + 32, x, cz, false));
  const cy = first(sheared(ray, lane + 32, y, cz, false));
  const a = bx * cy - cx * by, b = cx * ay - ax * cy, c = ax * by - bx * ay, sum = a + b + c;
  if (!(a / sum >= 0 && b / sum >= 0 && c / sum >= 0)) return false;
  const component = changetype<usize>(ray) + 8 * z, corners = lane + z * PACKET_AXIS;
  const origin = load<f64>(component, offsetof<Ray>("originX"));
  const direction = load<f64>(component, offsetof<Ray>("directionX"));
  const base: f64 = load<f32>(corners);
  candidateU = b / sum;
  candidateV = c / sum;
  const rise = candidateU * (load<f32>(corners, 16) - base) +
    candidateV * (load<f32>(corners, 32) - base);
  candidateDistance = (base - origin + rise) / direction;
  candidateFront = sum * direction < 0;
  return true;
}

/** Measures where the ray's line meets the triangle in `lane`; false if it misses after all. */
// @inline
function measure(ray: Ray, lane: usize): bool {
  const ax: f64 = load<f32>(lane), ay: f64 = load<f32>(lane, 48), az: f64 = load<f32>(lane, 96);
  const bx = load<f32>(lane, 16) - ax,
    by = load<f32>(lane, 64) - ay,
    bz = load<f32>(lane, 112) - az;
  const cx = load<f32>(lane, 32) - ax,
    cy = load<f32>(lane, 80) - ay,
    cz = load<f32>(lane, 128) - az;
  const nx = by * cz - bz * cy, ny = bz * cx - bx * cz, nz = bx * cy - by * cx;
  const dx = ray.directionX, dy = ray.directionY, dz = ray.directionZ;
  const slope = nx * dx + ny * dy + nz * dz, scale = 1 / slope;
  const sx = ax - ray.originX, sy = ay - ray.originY, sz = az - ray.originZ;
  const mx = sy * dz - sz * dy, my = sz * dx - sx * dz, mz = sx * dy - sy * dx;
  const u = (cx * mx + cy * my + cz * mz) * scale, v = -(bx * mx + by * my + bz * mz) * scale;
  const isSteep = abs(slope) > 1e-9 * (abs(nx * dx) + abs(ny * dy));
  if (!(isSteep && u >= -OUTSIDE && v >= -OUTSIDE && u + v <= 1 + OUTSIDE)) {
    return measureGrazing(ray, lane);
  }
  candidateDistance = (nx * sx + ny * sy + nz * sz) / slope;
  candidateU = u;
  candidateV = v;
  candidateFront = slope < 0;
  return true;
}

/** Measures the triangles whose bits are set in `lanes`, and keeps the best. True if one was kept. */
export function keepHits(ray: Ray, packet: usize, lanes: i32): bool {
  let kept = false;
  for (; lanes; lanes &= lanes - 1) {
    const lane = packet + 4 * ctz(lanes);
    if (!measure(ray, lane)) continue;
    const distance = candidateDistance;
    if (!(distance >= ray.near && distance <= ray.far)) continue;
    const triangle = load<u32>(lane, PACKET_NUMBERS) & ~MORE, flags = ray.flags;
    if (triangle == ray.ignored || (flags & CULL_BACK && !candidateFront)) continue;
    const u = candidateU > 0 ? f32(candidateU) : f32(0),
      v = candidateV > 0 ? f32(candidateV) : f32(0);
    if (flags & ASK_FILTER) {
      const accept = filter;
      if (accept && !accept(ray.instance, triangle, u, v)) continue;
    }
    ray.triangle = triangle;
    ray.u = u;
    ray.v = v;
    ray.front = u32(candidateFront);
    setFar(ray, distance + 0);
    if (flags & ANY_HIT) return true;
    kept = true;
  }
  return kept;
}
