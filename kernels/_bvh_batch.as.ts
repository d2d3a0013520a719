// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// A batch of rays and its results, at the addresses that `geometry/_bvh_caster.ts` fills and reads.
import { aimPrecisely, isFar, treeSize } from "./_bvh_aim.as.ts";
import { aim, isProperRay, Ray, setRange } from "./_bvh_ray.as.ts";

export const BATCH_RAYS: u32 = 4096;
/** Six floats a ray; then arrays with one value a ray, of four bytes but for the last. */
export const RAYS: usize = 0x40000;
export const IGNORED: usize = RAYS + 24 * BATCH_RAYS;
/** Holds the far end of each ray, if they differ, until it holds the result. */
export const DISTANCE: usize = IGNORED + 4 * BATCH_RAYS;
export const TRIANGLE: usize = DISTANCE + 4 * BATCH_RAYS;
export const U: usize = TRIANGLE + 4 * BATCH_RAYS;
export const V: usize = U + 4 * BATCH_RAYS;
export const FRONT: usize = V + 4 * BATCH_RAYS;

/** Beside those of a ray: the second three floats are an end point; `DISTANCE` holds the far ends. */
const SEGMENTS: u32 = 8;
const OWN_FAR: u32 = 16;

let near: f64 = 0;
let far: f64 = 0;
let flags: u32 = 0;
let size: f32 = 0;

/** Sets what the rays of the next batches have in common. */
export function prepareBatch(tree: usize, nearest: f64, farthest: f64, allFlags: u32): void {
  near = nearest;
  far = farthest;
  flags = allFlags;
  size = treeSize(tree);
}

/** The length of a ray's direction. */
function lengthOf(ray: Ray): f64 {
  const x = ray.directionX, y = ray.directionY, z = ray.directionZ;
  return sqrt(x * x + y * y + z * z);
}

/** Makes `ray` the ray with the given number in the batch; false if it can hit nothing. */
// @inline
export function startRay(ray: Ray, tree: usize, number: u32): bool {
  const origin = v128.load(24 * number, RAYS), direction = v128.load(24 * number, RAYS + 12);
  let nearest = near, farthest = flags & OWN_FAR ? f64(load<f32>(4 * number, DISTANCE)) : far;
  ray.number = number;
  ray.triangle = -1;
  ray.u = ray.v = 0;
  ray.front = 0;
  ray.ignored = load<i32>(4 * number, IGNORED);
  ray.flags = flags;
  if (!(flags & SEGMENTS) && !isProperRay(origin, direction)) return false;
  aim(ray, origin, direction);
  if (flags & SEGMENTS) {
    ray.directionX -= ray.originX;
    ray.directionY -= ray.originY;
    ray.directionZ -= ray.originZ;
    const length = lengthOf(ray);
    nearest /= length;
    farthest = min(farthest / length, 1);
  }
  if ((flags & SEGMENTS || isFar(origin, tree, size)) && !aimPrecisely(ray, tree)) return false;
  setRange(ray, nearest, farthest);
  return true;
}

/** Writes the result of a ray. */
// @inline
export function finishRay(ray: Ray): void {
  const number = ray.number, triangle = ray.triangle;
  const distance = f32(flags & SEGMENTS ? ray.far * lengthOf(ray) : ray.far);
  store<u32>(
    4 * number,
    select<u32>(0x7f800000, reinterpret<u32>(distance), triangle < 0),
    DISTANCE,
  );
  store<i32>(4 * number, triangle, TRIANGLE);
  store<f32>(4 * number, ray.u, U);
  store<f32>(4 * number, ray.v, V);
  store<u8>(number, ray.front, FRONT);
}
