// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// A ray as the traversals keep it in memory, and its test against the four boxes of a node.
import { NODE_AXIS } from "./_bvh_layout.as.ts";

/** Units in the last place by which a box may seem missed and still be entered. */
export const SLACK: i32 = 32;

/**
 * Boxes and edges are tested in single precision, from a point `start` along the ray. The few
 * triangles that pass are measured in double precision, from the true origin.
 */
// @unmanaged
export class Ray {
  /** The point at `start`, rounded. */
  point: v128;
  direction: v128;
  inverse: v128;
  /** The direction over its greatest component. */
  shear: v128;
  /** What rounding took from `point`, sheared. */
  remainder: v128;
  originX: f64;
  originY: f64;
  originZ: f64;
  start: f64;
  directionX: f64;
  directionY: f64;
  directionZ: f64;
  /** Hits count from `near` to `far`, both included. Each hit that is kept becomes the new `far`. */
  near: f64;
  far: f64;
  /** The bits of `near` and `far`, counted from `start`, as floats that err on the wide side. */
  nearBits: i32;
  farBits: i32;
  /** For x, y and z, the byte in a node of the planes that the ray meets first. */
  entryX: u32;
  entryY: u32;
  entryZ: u32;
  /** The number of the axis that the ray runs most along. */
  axis: u32;
  /** The hit that was kept last; `triangle` is −1 before the first. */
  triangle: i32;
  u: f32;
  v: f32;
  front: u32;
  /** A triangle that is never hit, or −1. */
  ignored: i32;
  /** `ANY_HIT`, `CULL_BACK` and `ASK_FILTER`. */
  flags: u32;
  /** Passed on to the filter. */
  instance: u32;
  /** For a batch: the ray's number, and the address of the top of its stack. */
  number: u32;
  top: usize;
}
export const RAY_BYTES: u32 = 224;

export const ANY_HIT: u32 = 1;
export const ASK_FILTER: u32 = 2;
export const CULL_BACK: u32 = 4;

/** Sets the far end of a ray. */
// @inline
export function setFar(ray: Ray, far: f64): void {
  ray.far = far;
  ray.farBits = reinterpret<i32>(f32(far - ray.start) + 0) + 1;
}

/** Sets the ends of a ray. Boxes behind `start` are never entered. */
// @inline
export function setRange(ray: Ray, near: f64, far: f64): void {
  ray.near = near;
  ray.nearBits = max(reinterpret<i32>(f32(near - ray.start)), 1) - 1;
  setFar(ray, far);
}

/** Whether a ray can hit anything: it is finite and has a direction. */
// @inline
export function isProperRay(origin: v128, direction: v128): bool {
  const zero = f32x4.splat(0);
  const sum = f32x4.add(f32x4.sub(origin, origin), f32x4.sub(direction, direction));
  return !(i32x4.bitmask(f32x4.ne(sum, zero)) & 7) &&
    (i32x4.bitmask(f32x4.ne(direction, zero)) & 7) != 0;
}

/** Fills in what the single precision tests need. */
// @inline
export function aimRounded(ray: Ray, point: v128, direction: v128): void {
  direction = v128.shuffle<f32>(direction, direction, 0, 1, 2, 2);
  ray.point = point;
  ray.direction = direction;
  ray.inverse = f32x4.div(f32x4.splat(1), direction);
  ray.remainder = f32x4.splat(0);
  const signs = i32x4.shl(i32x4.shr_u(direction, 31), 4);
  const entries = i32x4.add(signs, i32x4(0, NODE_AXIS, 2 * NODE_AXIS, 0));
  v128.store(changetype<usize>(ray), entries, offsetof<Ray>("entryX"));

  const size = f32x4.abs(direction);
  const greatest = f32x4.pmax(
    f32x4.pmax(size, v128.shuffle<f32>(size, size, 1, 2, 0, 0)),
    v128.shuffle<f32>(size, size, 2, 0, 1, 1),
  );
  const axis = ctz(i32x4.bitmask(f32x4.eq(size, greatest)));
  ray.axis = axis;

  const along = v128.load32_splat(changetype<usize>(ray) + 4 * axis, offsetof<Ray>("direction"));
  ray.shear = f32x4.div(direction, along);
}

/** Aims a ray that is given in single precision. */
// @inline
export function aim(ray: Ray, origin: v128, direction: v128): void {
  const address = changetype<usize>(ray);
  v128.store(address, f64x2.promote_low_f32x4(origin), offsetof<Ray>("originX"));
  ray.originZ = f32x4.extract_lane(origin, 2);
  v128.store(address, f64x2.promote_low_f32x4(direction), offsetof<Ray>("directionX"));
  ray.directionZ = f32x4.extract_lane(direction, 2);
  ray.start = 0;
  aimRounded(ray, origin, direction);
}

/** The distance, as bits, at which a ray crosses four planes. */
// @inline
export function crossing(planes: usize, point: v128, inverse: v128): v128 {
  return f32x4.mul(f32x4.sub(v128.load(planes), point), inverse);
}

// Distances are compared as integers, which is quicker. That orders negative ones wrongly among
// themselves, but any of them loses to `nearBits`.

/** The greatest of four distances in each lane. */
// @inline
export function latest(a: v128, b: v128, c: v128, d: v128): v128 {
  return i32x4.max_s(i32x4.max_s(a, b), i32x4.max_s(c, d));
}

/** The least of four distances in each lane, plus the slack. */
// @inline
export function earliest(a: v128, b: v128, c: v128, d: v128): v128 {
  return i32x4.add(i32x4.min_s(i32x4.min_s(a, b), i32x4.min_s(c, d)), i32x4.splat(SLACK));
}
