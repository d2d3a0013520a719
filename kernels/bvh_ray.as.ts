// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// @internal Shared between modules; no part of the public API.
// The ray that is being traced. It lives in globals: unlike memory, they belong to one thread, and
// no engine checks their bounds.

/** Units in the last place by which a box may seem missed and still be entered. */
export const SLACK: i32 = 32;

export const ANY_HIT: u32 = 1;
export const ASK_FILTER: u32 = 2;
export const CULL_BACK: u32 = 4;

/** For each main axis, the shuffle that puts it third and keeps the handedness. */
// deno-fmt-ignore
const TURNS: usize = memory.data<u32>([
  0x07060504, 0x0b0a0908, 0x03020100, 0x03020100,
  0x0b0a0908, 0x03020100, 0x07060504, 0x07060504,
  0x03020100, 0x07060504, 0x0b0a0908, 0x0b0a0908,
], 16);

/**
 * Boxes and edges are tested in single precision, from a point `start` along the ray. The few
 * triangles that pass are measured in double precision, from the true origin.
 */
export class Ray {
  static originX: f64 = 0;
  static originY: f64 = 0;
  static originZ: f64 = 0;
  static directionX: f64 = 0;
  static directionY: f64 = 0;
  static directionZ: f64 = 0;
  static start: f64 = 0;
  /** Hits count from `near` to `far`, both included. Each hit that is kept becomes the new `far`. */
  static near: f64 = 0;
  static far: f64 = 0;

  /** The point at `start`, rounded. */
  static point: v128 = f32x4(0, 0, 0, 0);
  static inverse: v128 = f32x4(0, 0, 0, 0);
  /** The axis that the ray runs most along. */
  static axis: u32 = 0;
  /** `point`, turned so that this axis is z. */
  static turned: v128 = f32x4(0, 0, 0, 0);
  /** The turned x and y of the direction over its z, then of what rounding took from `point`. */
  static shear: v128 = f32x4(0, 0, 0, 0);

  /** `ANY_HIT`, `ASK_FILTER` and `CULL_BACK`. */
  static flags: u32 = 0;
  /** A triangle that is never hit, or −1. */
  static ignored: i32 = -1;
}

/** The bits of a float just short of `near`, counted from `start`, and not negative. */
// @inline
export function nearBits(): i32 {
  return max(reinterpret<i32>(f32(Ray.near - Ray.start)), 1) - 1;
}

/** The bits of a float just past `far`, counted from `start`. */
// @inline
export function farBits(): i32 {
  return reinterpret<i32>(f32(Ray.far - Ray.start)) + 1;
}

/** Lane x in all four. */
// @inline
export function allX(vector: v128): v128 {
  return v128.shuffle<f32>(vector, vector, 0, 0, 0, 0);
}

/** Lane y in all four. */
// @inline
export function allY(vector: v128): v128 {
  return v128.shuffle<f32>(vector, vector, 1, 1, 1, 1);
}

/** Lane z in all four. */
// @inline
export function allZ(vector: v128): v128 {
  return v128.shuffle<f32>(vector, vector, 2, 2, 2, 2);
}

/** Lane w in all four. */
// @inline
export function allW(vector: v128): v128 {
  return v128.shuffle<f32>(vector, vector, 3, 3, 3, 3);
}

/** A vector, turned so that the ray's main axis is z. */
// @inline
export function turn(vector: v128): v128 {
  return i8x16.swizzle(vector, v128.load(16 * Ray.axis, TURNS));
}

/** Sets what the single precision tests need. False if the ray is not finite or has no direction. */
// @inline
export function aimRounded(point: v128, direction: v128): bool {
  direction = v128.shuffle<f32>(direction, direction, 0, 1, 2, 2);
  const size = f32x4.abs(direction);
  const greatest = i32x4.max_s(
    i32x4.max_s(size, v128.shuffle<f32>(size, size, 1, 2, 0, 0)),
    v128.shuffle<f32>(size, size, 2, 0, 1, 1),
  );
  Ray.axis = ctz(i32x4.bitmask(i32x4.eq(size, greatest)));
  Ray.point = point;
  Ray.inverse = f32x4.div(f32x4.splat(1), direction);
  Ray.turned = turn(point);
  const turned = turn(direction), slopes = f32x4.div(turned, allZ(turned));
  Ray.shear = v128.shuffle<f32>(slopes, f32x4.splat(0), 0, 1, 4, 5);
  const sum = f32x4.add(f32x4.sub(point, point), slopes);
  return !(i32x4.bitmask(f32x4.ne(sum, sum)) & 7);
}

/** Sets the origin and direction in double precision from single. */
// @inline
export function widen(origin: v128, direction: v128): void {
  Ray.originX = f32x4.extract_lane(origin, 0);
  Ray.originY = f32x4.extract_lane(origin, 1);
  Ray.originZ = f32x4.extract_lane(origin, 2);
  Ray.directionX = f32x4.extract_lane(direction, 0);
  Ray.directionY = f32x4.extract_lane(direction, 1);
  Ray.directionZ = f32x4.extract_lane(direction, 2);
}

/** The distance at which a ray crosses four planes. */
// @inline
export function crossing(planes: v128, point: v128, inverse: v128): v128 {
  return f32x4.mul(f32x4.sub(planes, point), inverse);
}

// Distances to boxes are compared as integers, which is quicker. That orders negative ones wrongly
// among themselves, but any of them loses to `nearBits`.

/** The greatest of four distances in each lane. */
// @inline
export function latest(a: v128, b: v128, c: v128, d: v128): v128 {
  return i32x4.max_s(i32x4.max_s(a, b), i32x4.max_s(c, d));
}

/** The least of four distances in each lane. */
// @inline
export function earliest(a: v128, b: v128, c: v128, d: v128): v128 {
  return i32x4.min_s(i32x4.min_s(a, b), i32x4.min_s(c, d));
}

/** `SLACK` in each lane. Not being a constant, it stays in a register instead of being rebuilt. */
// @inline
export function slackLanes(): v128 {
  return i32x4.splat(SLACK + (Ray.axis >> 2));
}
