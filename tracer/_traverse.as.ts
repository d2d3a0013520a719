// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The CPU's traversal: takes the rays of a list of entries through `kernels/bvh_queues.as.ts`, and
// leaves each one's hit behind it.
import { LEAF } from "../kernels/bvh_layout.as.ts";
import {
  AT_HIT,
  AT_LEAF,
  AT_NODE,
  dropIdle,
  Ends,
  fillSlot,
  IDLE,
  IDLING,
  moved,
  NODE_ROUNDS,
  RAYS_IN_FLIGHT,
  referenceOf,
  resetQueues,
  SLOT_INVERSE,
  SLOT_OWN,
  SLOT_PACE,
  SLOT_STACK,
  slotOf,
  stackEndOf,
  stepLeaves,
  stepNodes,
  thinStacks,
  touch,
} from "../kernels/bvh_queues.as.ts";
import { aimRounded, allX, allY, allZ, turn } from "../kernels/bvh_ray.as.ts";
import { SCENE_ADDRESS } from "./_lanes.as.ts";
import {
  ENTER_INSTANCE,
  HIT_MARGIN,
  INSTANCE_BACK_X,
  INSTANCE_BACK_Y,
  INSTANCE_BACK_Z,
  INSTANCE_ROOT,
  INSTANCE_SHIFT,
  JOB_LIST,
  LEAVE_INSTANCE,
  meetTriangles,
  RAY_DIRECTION,
  RAY_NEAR,
  RAY_ROWS,
  WORLD,
  WORLD_IS_LARGE,
  WORLD_ROOT,
} from "./shading.as.ts";

/** Three entries for each of the 16 levels of the top tree and the 24 of another, and some to spare. */
const SLOT_BYTES: u32 = SLOT_STACK + 4 * (3 * 40 + 12) + 16;
const DISTANCES: u32 = 0x10000 + 0x800;
const CANDIDATES: u32 = RAYS_IN_FLIGHT * SLOT_BYTES;
export const ARENA_BYTES: u32 = DISTANCES + RAYS_IN_FLIGHT * SLOT_BYTES;
/** In a slot: the address of its entry, and the row of the instance that it is in. */
const SLOT_ENTRY = SLOT_OWN, SLOT_INSTANCE = SLOT_OWN + 4;
const HIT: u32 = RAY_ROWS * 16;

/** The bits of `searchLimit` of `_hits.wgsl`, rounded up. */
// @inline
function limitOf(entry: usize): i32 {
  return reinterpret<i32>(load<f32>(entry, HIT) + 2 * load<f32>(entry, HIT + 4 * HIT_MARGIN)) + 1;
}

/** Aims a slot at its entry's ray in some space. Gives its signs, or 8 if it can hit nothing. */
// @inline
function aim(slot: usize, entry: usize, origin: v128, direction: v128): u32 {
  if (!aimRounded(origin, direction)) return 8;
  store<f32>(slot, f32x4.extract_lane(turn(direction), 2) * 1.01, SLOT_PACE);
  // As `searchStart`.
  const near = reinterpret<i32>(load<f32>(entry, 4 * RAY_NEAR) * 0.99);
  return fillSlot(slot, near, limitOf(entry), 0);
}

/** A column without the integer that follows it, which as a float would be a slow denormal. */
// @inline
function column(address: usize): v128 {
  const vector = v128.load(address);
  return v128.shuffle<f32>(vector, vector, 0, 1, 2, 2);
}

/** A vector of the world in the space of the instance at an address. */
// @inline
function takeBack(instance: usize, vector: v128): v128 {
  const x = f32x4.mul(column(instance + 4 * INSTANCE_BACK_X), allX(vector));
  const y = f32x4.mul(column(instance + 4 * INSTANCE_BACK_Y), allY(vector));
  const z = f32x4.mul(column(instance + 4 * INSTANCE_BACK_Z), allZ(vector));
  return f32x4.add(f32x4.add(x, y), z);
}

/** Takes a ray into an instance or out of one, and on into a queue. Distances stay the same. */
function changeSpace(arena: usize, item: u64): void {
  const slot = arena + slotOf(item), entry = load<u32>(slot, SLOT_ENTRY);
  let origin = v128.load(entry), direction = v128.load(entry, 4 * RAY_DIRECTION);
  let top = stackEndOf(item), next: u32 = 0, row: u32 = 0;
  if ((referenceOf(item) & 15) == ENTER_INSTANCE) {
    row = referenceOf(item) >> 4;
    const instance = SCENE_ADDRESS + (row << 4);
    origin = takeBack(instance, f32x4.sub(origin, v128.load(instance, 4 * INSTANCE_SHIFT)));
    direction = takeBack(instance, direction);
    store<u32>(arena + top, LEAVE_INSTANCE);
    store<u32>(arena + top + DISTANCES, 0);
    top += 4;
    next = load<u32>(instance, 4 * INSTANCE_ROOT);
  } else {
    next = load<u32>(arena + (top -= 4));
    // On its way into another instance, or to its end, a ray need not be aimed in the world.
    if ((next & IDLING) == IDLING) {
      store<u64>(Ends.leaves, moved(item, top, next));
      Ends.leaves += 8;
      return;
    }
  }
  store<u32>(slot, row, SLOT_INSTANCE);
  const signs = aim(slot, entry, origin, direction);
  if (signs == 8) next = load<u32>(arena + (top -= 4));
  store<u64>(next & LEAF ? Ends.leaves : Ends.nodes, moved(slotOf(item) + (signs & 7), top, next));
  if (next & LEAF) Ends.leaves += 8;
  else Ends.nodes += 8;
}

/** Sends on the rays that idle at an instance, and starts those from `next` on in the free slots. */
function refill(arena: usize, next: usize, end: usize): usize {
  const root = load<u32>(SCENE_ADDRESS + WORLD * 16 + 4 * WORLD_ROOT);
  for (let at = arena + IDLE, last = Ends.idle; at < last; at += 8) {
    const item = load<u64>(at), slot = arena + slotOf(item);
    if (referenceOf(item) != IDLING) {
      changeSpace(arena, item);
      continue;
    }
    let signs: u32 = 8;
    for (; signs == 8 && next < end; next += 4) {
      const entry = load<u32>(next);
      store<u64>(slot, entry, SLOT_ENTRY);
      signs = aim(slot, entry, v128.load(entry), v128.load(entry, 4 * RAY_DIRECTION));
    }
    // With no ray left to start, a slot is needed no more.
    if (signs == 8) continue;
    store<u64>(Ends.nodes, moved(slotOf(item) + signs, slotOf(item) + SLOT_STACK + 4, root));
    Ends.nodes += 8;
  }
  Ends.idle = arena + IDLE;
  return next;
}

/** Asks the shading about the triangles that rays pass through, one of each ray at a time. */
function stepHits(arena: usize, job: usize): void {
  const list = arena + CANDIDATES, end = Ends.hits;
  store<u32>(job, list >> 4, 4 * JOB_LIST);
  for (let left: u32 = u32(end > arena + AT_HIT); left;) {
    let to = list;
    left = 0;
    for (let at = arena + AT_HIT; at < end; at += 8) {
      const found = load<u32>(at, 4), slot = arena + slotOf(load<u64>(at));
      store<u32>(to, load<u32>(slot, SLOT_ENTRY) >> 4);
      store<u32>(to, (((found & ~15) - SCENE_ADDRESS) >> 2) + ctz(found), 4);
      store<u32>(to, load<u32>(slot, SLOT_INSTANCE), 8);
      const lanes = found & 15, rest = lanes & (lanes - 1);
      store<u32>(at, found - lanes + rest, 4);
      to += 16 * u32(lanes != 0);
      left |= rest;
    }
    meetTriangles(job >> 4, (to - list) >> 4);
  }
  for (let at = arena + AT_HIT; at < end; at += 8) {
    const item = load<u64>(at), slot = arena + slotOf(item);
    const limit = limitOf(load<u32>(slot, SLOT_ENTRY));
    store<i32>(slot, limit, SLOT_INVERSE + 12);
    // A ray that was stopped drops its stack.
    store<u16>(at, select<u32>(slotOf(item) + SLOT_STACK + 4, stackEndOf(item), limit < 0), 2);
  }
}

/** Apart from the rest, this loop has the registers to itself. */
function visitNodes(arena: usize, isLarge: bool): void {
  for (let round = 0; round < NODE_ROUNDS; round++) {
    if (isLarge) touch(SCENE_ADDRESS, arena, false);
    stepNodes(SCENE_ADDRESS, arena, DISTANCES);
  }
}

/** Traces the entries whose addresses stand from `next` up to `end`. */
export function traverse(arena: usize, job: usize, next: usize, end: usize): void {
  const isLarge = load<bool>(SCENE_ADDRESS + WORLD * 16 + 4 * WORLD_IS_LARGE);
  resetQueues(arena, 0, SLOT_BYTES, min<u32>((end - next) >> 2, RAYS_IN_FLIGHT));
  do {
    next = refill(arena, next, end);
    visitNodes(arena, isLarge);
    dropIdle(arena);
    if (isLarge) touch(SCENE_ADDRESS, arena, true);
    stepLeaves(SCENE_ADDRESS, arena, DISTANCES, true);
    stepHits(arena, job);
    thinStacks(arena, DISTANCES);
    dropIdle(arena);
  } while (
    Ends.idle > arena + IDLE || Ends.nodes > arena + AT_NODE || Ends.leaves > arena + AT_LEAF
  );
}
