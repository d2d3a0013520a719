// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// @internal Shared between modules; no part of the public API.
// Takes many rays through a tree at once. One ray alone spends most of its time on branches that
// cannot be predicted and on waiting for memory. Here rays wait in queues, by what they need next,
// and each queue is worked off by a loop that hardly branches, so the steps of several rays overlap.
//
// A ray in flight has a slot: its vectors, then a stack of references, whose distances lie a fixed
// way further on. Slots are within 64 KiB of an address `arena`. The steps are inlined, so that an
// arena or a tree at a constant address costs nothing.
import { LEAF, NODE_AXIS, NODE_REFERENCES, PACKET_BYTES, PACKET_NUMBERS } from "./bvh_layout.as.ts";
import {
  allW,
  allX,
  allY,
  allZ,
  crossing,
  earliest,
  latest,
  Ray,
  SLACK,
  slackLanes,
} from "./bvh_ray.as.ts";
import { keepingShuffle, sortingShuffle } from "./_bvh_shuffles.as.ts";
import { testPacket } from "./_bvh_triangle.as.ts";

export const RAYS_IN_FLIGHT: u32 = 64;
/** Most steps are at nodes, so the other queues get a turn only after this many. */
export const NODE_ROUNDS = 4;

// The vectors of a slot: the fields of `Ray`, and what fits beside them.
/** With the bits of the near distance. */
export const SLOT_POINT: u32 = 0;
/** With the bits of the far distance. */
export const SLOT_INVERSE: u32 = 16;
/** With four times a number of the caller's, plus the ray's axis. */
export const SLOT_TURNED: u32 = 32;
export const SLOT_SHEAR: u32 = 48;
/** Sixteen bytes of the caller's. */
export const SLOT_OWN: u32 = 64;
/** Of those, for `exact` tests: a little more than the direction along its main axis. */
export const SLOT_PACE: u32 = 76;
export const SLOT_STACK: u32 = 80;

/** A reference with these bits passes for a leaf, and sends its ray to the idle queue. */
export const IDLING: u32 = LEAF | 2;

// An entry of a queue has 64 bits. From the lowest up: the ray's slot plus the signs of its direction
// (16), the address after the top of its stack (16), and the reference that it has reached (32).
const QUEUE_BYTES: u32 = 8 * (RAYS_IN_FLIGHT + 2);
// Where the queues start in the arena.
export const AT_NODE: u32 = 0x10000 - 4 * QUEUE_BYTES;
export const AT_LEAF: u32 = AT_NODE + QUEUE_BYTES;
/** Here the reference is the address of a packet, plus a bit for each triangle to measure. */
export const AT_HIT: u32 = AT_LEAF + QUEUE_BYTES;
export const IDLE: u32 = AT_HIT + QUEUE_BYTES;

/** The addresses at which the queues end. */
export class Ends {
  static nodes: usize = 0;
  static leaves: usize = 0;
  static hits: usize = 0;
  static idle: usize = 0;
}

/** The slot of an entry. */
// @inline
export function slotOf(entry: u64): usize {
  return u32(entry) & 0xfff8;
}

/** The address after the top of its stack. */
// @inline
export function stackEndOf(entry: u64): usize {
  return u32(entry) >> 16;
}

/** The reference that it has reached. */
// @inline
export function referenceOf(entry: u64): u32 {
  return u32(entry >> 32);
}

/** The entry of the same ray with another stack end and reference. */
// @inline
export function moved(entry: u64, stackEnd: usize, reference: u32): u64 {
  return u64(reference) << 32 | u64(u32(stackEnd) << 16 | u32(entry) & 0xffff);
}

/** One step for each ray that is at a node: pushes the children that it meets, and pops the nearest. */
// @inline
export function stepNodes(tree: usize, arena: usize, distances: u32): void {
  const slack = slackLanes();
  let nodes = arena + AT_NODE, leaves = Ends.leaves;
  for (let at = arena + AT_NODE, end = Ends.nodes; at < end; at += 8) {
    const entry = load<u64>(at), node = tree + referenceOf(entry), signs = u32(entry);
    const point = v128.load(arena + slotOf(entry), SLOT_POINT),
      inverse = v128.load(arena + slotOf(entry), SLOT_INVERSE);
    const x = node + ((signs << 4) & 16), y = node + NODE_AXIS + ((signs << 3) & 16);
    const z = node + 2 * NODE_AXIS + ((signs << 2) & 16);
    const enter = latest(
      crossing(v128.load(x), allX(point), allX(inverse)),
      crossing(v128.load(y), allY(point), allY(inverse)),
      crossing(v128.load(z), allZ(point), allZ(inverse)),
      allW(point),
    );
    const leave = earliest(
      crossing(v128.load(x ^ 16), allX(point), allX(inverse)),
      crossing(v128.load(y ^ 16), allY(point), allY(inverse)),
      crossing(v128.load(z ^ 16), allZ(point), allZ(inverse)),
      allW(inverse),
    );
    const missed = i32x4.gt_s(enter, i32x4.add(leave, slack));
    // A child that is missed counts as −1, so those that are met come first, the farthest leading.
    const order = sortingShuffle(v128.or(enter, missed)), stackEnd = arena + stackEndOf(entry);
    v128.store(stackEnd, i8x16.swizzle(v128.load(node + NODE_REFERENCES), order));
    v128.store(stackEnd + distances, i8x16.swizzle(enter, order));
    const top = stackEnd + 12 - 4 * popcnt(i32x4.bitmask(missed));
    const next = load<u32>(top), isLeaf = next & LEAF;
    store<u64>(select<usize>(leaves, nodes, isLeaf), moved(entry, top - arena, next));
    nodes += 8 - 8 * isLeaf;
    leaves += 8 * isLeaf;
  }
  Ends.nodes = nodes;
  Ends.leaves = leaves;
}

/** Moves the rays that idle out of the leaf queue. */
// @inline
export function dropIdle(arena: usize): void {
  let leaves = arena + AT_LEAF, idle = Ends.idle;
  for (let at = arena + AT_LEAF, end = Ends.leaves; at < end; at += 8) {
    const entry = load<u64>(at), isIdle = (referenceOf(entry) >> 1) & 1;
    store<u64>(select<usize>(idle, leaves, isIdle), entry);
    leaves += 8 - 8 * isIdle;
    idle += 8 * isIdle;
  }
  Ends.leaves = leaves;
  Ends.idle = idle;
}

/** Tests one packet for each ray that is at a leaf. `exact` is as for `testPacket`. */
// @inline
export function stepLeaves(tree: usize, arena: usize, distances: u32, exact: bool): void {
  let nodes = Ends.nodes, leaves = arena + AT_LEAF, hits = Ends.hits;
  for (let at = arena + AT_LEAF, end = Ends.leaves; at < end; at += 8) {
    const entry = load<u64>(at), packet = tree + referenceOf(entry) - LEAF;
    const turned = v128.load(arena + slotOf(entry), SLOT_TURNED),
      shear = v128.load(arena + slotOf(entry), SLOT_SHEAR);
    const far = v128.load32_splat(arena + slotOf(entry), SLOT_INVERSE + 12);
    const reach = f32x4.mul(far, v128.load32_splat(arena + slotOf(entry), SLOT_PACE));
    const lanes = testPacket(
      packet,
      i32x4.extract_lane(turned, 3) & 3,
      turned,
      shear,
      exact,
      reach,
    );
    // The rest of a leaf is pushed, at distance 0.
    let stackEnd = arena + stackEndOf(entry);
    store<u32>(stackEnd, referenceOf(entry) + PACKET_BYTES);
    store<u32>(stackEnd + distances, 0);
    stackEnd += 4 * (load<u32>(packet + PACKET_NUMBERS) >> 31);
    const next = load<u32>(stackEnd - 4), isHit = u32(lanes != 0), isLeaf = next & LEAF & ~isHit;
    store<u64>(
      select<usize>(hits, select<usize>(leaves, nodes, isLeaf), lanes),
      moved(entry, stackEnd - arena - 4 + 4 * isHit, select<u32>(packet + lanes, next, lanes)),
    );
    nodes += 8 - 8 * (isLeaf + isHit);
    leaves += 8 * isLeaf;
    hits += 8 * isHit;
  }
  Ends.nodes = nodes;
  Ends.leaves = leaves;
  Ends.hits = hits;
}

/** Drops what is now too far from the stacks of the rays that were measured, and sends them on. */
// @inline
export function thinStacks(arena: usize, distances: u32): void {
  let nodes = Ends.nodes, leaves = Ends.leaves;
  for (let at = arena + AT_HIT, end = Ends.hits; at < end; at += 8) {
    const entry = load<u64>(at), slot = arena + slotOf(entry), stackEnd = arena + stackEndOf(entry);
    const limit = i32x4.splat(load<i32>(slot, SLOT_INVERSE + 12) + SLACK);
    let from = slot + SLOT_STACK + 4, to = from;
    do {
      const reached = v128.load(from + distances);
      const present = (1 << min<u32>((stackEnd - from) / 4, 4)) - 1;
      const kept = ~i32x4.bitmask(i32x4.gt_s(reached, limit)) & present;
      const order = keepingShuffle(kept);
      v128.store(to, i8x16.swizzle(v128.load(from), order));
      v128.store(to + distances, i8x16.swizzle(reached, order));
      to += 4 * popcnt(kept);
    } while ((from += 16) < stackEnd);
    const next = load<u32>(to - 4), isLeaf = next & LEAF;
    store<u64>(select<usize>(leaves, nodes, isLeaf), moved(entry, to - arena - 4, next));
    nodes += 8 - 8 * isLeaf;
    leaves += 8 * isLeaf;
  }
  Ends.nodes = nodes;
  Ends.leaves = leaves;
  Ends.hits = arena + AT_HIT;
}

/** Reads from each cache line that a queue is about to need. So short a loop has many misses in flight. */
// @inline
export function touch(tree: usize, arena: usize, isLeaf: bool): void {
  const end = isLeaf ? Ends.leaves : Ends.nodes;
  let sum: u32 = 0;
  for (let at = arena + (isLeaf ? AT_LEAF : AT_NODE); at < end; at += 8) {
    const address = tree + load<u32>(at + 4);
    sum += load<u8>(address) + load<u8>(address + 64) + (isLeaf ? load<u8>(address + 128) : 0);
  }
  // The spare entry of a queue takes the sum, which keeps the compiler from dropping the loads.
  store<u32>(arena + AT_HIT + 8 * RAYS_IN_FLIGHT, sum);
}

/** Empties the queues, but for so many idle slots, each with `IDLING` at the bottom of its stack. */
// @inline
export function resetQueues(arena: usize, firstSlot: u32, slotBytes: u32, slots: u32): void {
  Ends.nodes = arena + AT_NODE;
  Ends.leaves = arena + AT_LEAF;
  Ends.hits = arena + AT_HIT;
  Ends.idle = arena + IDLE;
  for (let i: u32 = 0; i < slots; i++, Ends.idle += 8) {
    const slot = firstSlot + i * slotBytes;
    store<u32>(arena + slot, IDLING, SLOT_STACK);
    store<u64>(Ends.idle, moved(slot, 0, IDLING));
  }
}

/** Puts the ray that was aimed last into a slot, and gives the signs of its direction. */
// @inline
export function fillSlot(slot: usize, nearBits: i32, farBits: i32, number: u32): u32 {
  v128.store(slot, i32x4.replace_lane(Ray.point, 3, nearBits), SLOT_POINT);
  v128.store(slot, i32x4.replace_lane(Ray.inverse, 3, farBits), SLOT_INVERSE);
  v128.store(slot, i32x4.replace_lane(Ray.turned, 3, 4 * number + Ray.axis), SLOT_TURNED);
  v128.store(slot, Ray.shear, SLOT_SHEAR);
  return i32x4.bitmask(Ray.inverse) & 7;
}
