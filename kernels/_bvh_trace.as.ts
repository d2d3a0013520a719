// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Traces a ray through a pack of instances, for kernels that include it. All that changes is in
// globals and on the stack, so threads may share one memory.
import { aimInWorld, enterInstance, instanceTree } from "./_bvh_instance.as.ts";
import { LEAF, PACK_START } from "./_bvh_layout.as.ts";
import { ANY_HIT, Ray } from "./_bvh_ray.as.ts";
import { Hit } from "./_bvh_triangle.as.ts";
import { walk, WALK_STACK_BYTES } from "./_bvh_walk.as.ts";

export { setHitFilter } from "./_bvh_triangle.as.ts";

/** A stack for each of the two levels. */
export const TRACE_STACK_BYTES: u32 = 2 * WALK_STACK_BYTES;

/** The last hit: its distance in lengths of the direction, and the weights of corners 1 and 2. */
export let hitDistance: f32 = 0;
export let hitU: f32 = 0;
export let hitV: f32 = 0;
export let hitTriangle: u32 = 0;
export let hitInstance: u32 = 0;
/** Whether the ray met the side that is counter-clockwise in the mesh's own space. */
export let hitFront = false;

let traceStack: usize = 0;

/** Gives this thread `TRACE_STACK_BYTES` at a multiple of 16. */
export function setTraceStack(address: usize): void {
  traceStack = address;
}

/** Traces with the given flags, and publishes the hit. */
function trace(
  pack: usize,
  origin: v128,
  direction: v128,
  near: f32,
  far: f32,
  mask: u32,
  flags: u32,
): bool {
  const start = load<u32>(pack, PACK_START);
  if (!start || !aimInWorld(origin, direction)) return false;
  Ray.near = near;
  Ray.far = far;
  Ray.flags = flags;
  const found = start & LEAF
    ? enterInstance(pack, start >> 1, mask) && walk<f32>(instanceTree, traceStack)
    : walk<u32>(pack, traceStack, mask);
  if (!found) return false;
  hitDistance = f32(Ray.far);
  hitU = Hit.u;
  hitV = Hit.v;
  hitTriangle = Hit.triangle;
  hitInstance = Hit.instance;
  hitFront = Hit.front;
  return true;
}

/** Finds the nearest hit from `near` (at least 0) to `far` on the instances that `mask` selects. */
// @inline
export function traceClosest(
  pack: usize,
  origin: v128,
  direction: v128,
  near: f32,
  far: f32,
  mask: u32,
): bool {
  return trace(pack, origin, direction, near, far, mask, 0);
}

/** As `traceClosest`, but stops at the first hit that it finds. */
// @inline
export function traceAny(
  pack: usize,
  origin: v128,
  direction: v128,
  near: f32,
  far: f32,
  mask: u32,
): bool {
  return trace(pack, origin, direction, near, far, mask, ANY_HIT);
}
