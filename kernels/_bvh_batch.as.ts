// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// A batch of rays and its results, at the addresses that `geometry/_bvh_caster.ts` fills and reads,
// and the slots that hold the rays in flight.
import { aimPrecisely, isFar, treeSize } from "./_bvh_aim.as.ts";
import { fillSlot, SLOT_OWN } from "./bvh_queues.as.ts";
import { aimRounded, farBits, nearBits, Ray, widen } from "./bvh_ray.as.ts";

export const BATCH_RAYS: u32 = 4096;
/** Six floats a ray; then arrays with one value a ray, of four bytes but for the last. */
export const RAYS: usize = 0x40000;
export const IGNORED: usize = RAYS + 24 * BATCH_RAYS;
export const FAR: usize = IGNORED + 4 * BATCH_RAYS;
export const DISTANCE: usize = FAR + 4 * BATCH_RAYS;
export const TRIANGLE: usize = DISTANCE + 4 * BATCH_RAYS;
export const U: usize = TRIANGLE + 4 * BATCH_RAYS;
export const V: usize = U + 4 * BATCH_RAYS;
export const FRONT: usize = V + 4 * BATCH_RAYS;

// Flags beside those of a ray.
/** The second three floats are an end point. */
export const SEGMENTS: u32 = 8;
/** `FAR` is in use, `IGNORED` is, and `U`, `V` and `FRONT` are. */
const OWN_FAR: u32 = 16;
export const IGNORING: u32 = 32;
export const DETAILS: u32 = 64;

export let near: f64 = 0;
let far: f64 = 0;
let size: f32 = 0;

/** Sets what the rays of a batch have in common, and makes each of them a miss. */
export function prepareBatch(
  tree: usize,
  count: u32,
  nearest: f64,
  farthest: f64,
  flags: u32,
): void {
  Ray.near = near = nearest;
  Ray.flags = flags;
  far = farthest;
  size = treeSize(tree);
  for (let at: usize = 0; at < 4 * count; at += 16) {
    v128.store(DISTANCE + at, f32x4.splat(Infinity));
  }
  memory.fill(TRIANGLE, 0xff, 4 * count);
  if (!(flags & DETAILS)) return;
  memory.fill(U, 0, 4 * count);
  memory.fill(V, 0, 4 * count);
  memory.fill(FRONT, 0, count);
}

/** Turns the end point of a segment into a direction. Running from 0 to 1 keeps a hit at its end. */
function makeSegment(): void {
  const x = Ray.directionX -= Ray.originX, y = Ray.directionY -= Ray.originY;
  const z = Ray.directionZ -= Ray.originZ;
  const length = sqrt(x * x + y * y + z * z);
  Ray.near = near / length;
  Ray.far = min(Ray.far / length, 1);
}

/** Puts the ray with the given number into a slot; false if it can hit nothing. */
// @inline
export function startRay(slot: usize, tree: usize, number: u32): bool {
  const origin = v128.load(RAYS + 24 * number), direction = v128.load(RAYS + 12 + 24 * number);
  const flags = Ray.flags;
  Ray.far = flags & OWN_FAR ? f64(load<f32>(FAR + 4 * number)) : far;
  if (flags & SEGMENTS || isFar(origin, tree, size)) {
    widen(origin, direction);
    if (flags & SEGMENTS) makeSegment();
    if (!aimPrecisely(tree)) return false;
  } else {
    Ray.start = 0;
    if (!aimRounded(origin, direction)) return false;
  }
  fillSlot(slot, nearBits(), farBits(), number);
  v128.store(slot, f64x2(Ray.far, Ray.start), SLOT_OWN);
  return true;
}
