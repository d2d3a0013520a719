// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Takes many rays through a tree at once. One ray alone spends most of its time on branches that
// cannot be predicted and on waiting for memory. Here rays wait in queues, by what they need next,
// and each queue is worked off by a loop that hardly branches, so the steps of several rays overlap.
import {
  recordHits,
  SLOT_INVERSE,
  SLOT_POINT,
  SLOT_RAY_BYTES,
  SLOT_SHEAR,
  SLOT_TURNED,
  startRay,
} from "./_bvh_batch.as.ts";
import {
  isLargeTree,
  LEAF,
  MAX_DEPTH,
  NODE_AXIS,
  NODE_REFERENCES,
  PACKET_BYTES,
  PACKET_NUMBERS,
  ROOT,
} from "./_bvh_layout.as.ts";
import {
  allW,
  allX,
  allY,
  allZ,
  ANY_HIT,
  crossing,
  earliest,
  latest,
  Ray,
  SLACK,
  slackLanes,
} from "./_bvh_ray.as.ts";
import { keepingShuffle, sortingShuffle } from "./_bvh_shuffles.as.ts";
import { testPacket } from "./_bvh_triangle.as.ts";

const RAYS_IN_FLIGHT: u32 = 64;
/** Most steps are at nodes, so the other queues get a turn only after this many. */
const NODE_ROUNDS = 4;
/** After its ray, a slot has a stack of references, and this far on their distances. */
const DISTANCES: u32 = 4 * (3 * MAX_DEPTH + 8);
const SLOT_BYTES: u32 = 2 * DISTANCES + SLOT_RAY_BYTES + 112;
/** In the first page, so that an address fits in 16 bits. */
const SLOTS: usize = 0x10000 - RAYS_IN_FLIGHT * SLOT_BYTES;
/** The reference at the bottom of each stack. It passes for a leaf. */
const DONE: u32 = LEAF;

// An entry of a queue has 64 bits. From the lowest up: the ray's slot plus the signs of its direction
// (16), the address after the top of its stack (16), and the reference that it has reached (32).
const QUEUE_BYTES: u32 = 8 * (RAYS_IN_FLIGHT + 1);
const AT_NODE: usize = memory.data(QUEUE_BYTES, 16);
const AT_LEAF: usize = memory.data(QUEUE_BYTES, 16);
/** Here the reference is the address of a packet, plus a bit for each triangle to measure. */
const AT_HIT: usize = memory.data(QUEUE_BYTES, 16);
const IDLE: usize = memory.data(QUEUE_BYTES, 16);
let nodeEnd: usize = 0;
let leafEnd: usize = 0;
let hitEnd: usize = 0;
let idleEnd: usize = 0;

/** The slot of an entry. */
// @inline
function slotOf(entry: u64): usize {
  return u32(entry) & 0xfff8;
}

/** The address after the top of its stack. */
// @inline
function stackEndOf(entry: u64): usize {
  return u32(entry) >> 16;
}

/** The reference that it has reached. */
// @inline
function referenceOf(entry: u64): u32 {
  return u32(entry >> 32);
}

/** The entry of the same ray with another stack end and reference. */
// @inline
function moved(entry: u64, stackEnd: usize, reference: u32): u64 {
  return u64(reference) << 32 | u64(u32(stackEnd) << 16 | u32(entry) & 0xffff);
}

/** One step for each ray that is at a node: pushes the children that it meets, and pops the nearest. */
function stepNodes(tree: usize): void {
  const slack = slackLanes();
  let nodes = AT_NODE, leaves = leafEnd;
  for (let at = AT_NODE, end = nodeEnd; at < end; at += 8) {
    const entry = load<u64>(at), node = tree + referenceOf(entry), signs = u32(entry);
    const point = v128.load(slotOf(entry), SLOT_POINT),
      inverse = v128.load(slotOf(entry), SLOT_INVERSE);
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
    const order = sortingShuffle(v128.or(enter, missed)), stackEnd = stackEndOf(entry);
    v128.store(stackEnd, i8x16.swizzle(v128.load(node + NODE_REFERENCES), order));
    v128.store(stackEnd + DISTANCES, i8x16.swizzle(enter, order));
    const top = stackEnd + 12 - 4 * popcnt(i32x4.bitmask(missed));
    const next = load<u32>(top), isLeaf = next & LEAF;
    store<u64>(select<usize>(leaves, nodes, isLeaf), moved(entry, top, next));
    nodes += 8 - 8 * isLeaf;
    leaves += 8 * isLeaf;
  }
  nodeEnd = nodes;
  leafEnd = leaves;
}

/** Moves the rays that are done out of the leaf queue. */
function dropDone(): void {
  let leaves = AT_LEAF, idle = idleEnd;
  for (let at = AT_LEAF, end = leafEnd; at < end; at += 8) {
    const entry = load<u64>(at), isDone = u32(referenceOf(entry) == DONE);
    store<u64>(select<usize>(idle, leaves, isDone), entry);
    leaves += 8 - 8 * isDone;
    idle += 8 * isDone;
  }
  leafEnd = leaves;
  idleEnd = idle;
}

/** Tests one packet for each ray that is at a leaf. */
function stepLeaves(tree: usize): void {
  let nodes = nodeEnd, leaves = AT_LEAF, hits = hitEnd;
  for (let at = AT_LEAF, end = leafEnd; at < end; at += 8) {
    const entry = load<u64>(at), packet = tree + referenceOf(entry) - LEAF;
    const turned = v128.load(slotOf(entry), SLOT_TURNED),
      shear = v128.load(slotOf(entry), SLOT_SHEAR);
    const lanes = testPacket(packet, i32x4.extract_lane(turned, 3) & 3, turned, shear, false);
    // The rest of a leaf is pushed, at distance 0.
    let stackEnd = stackEndOf(entry);
    store<u32>(stackEnd, referenceOf(entry) + PACKET_BYTES);
    store<u32>(stackEnd + DISTANCES, 0);
    stackEnd += 4 * (load<u32>(packet + PACKET_NUMBERS) >> 31);
    const next = load<u32>(stackEnd - 4), isHit = u32(lanes != 0), isLeaf = next & LEAF & ~isHit;
    store<u64>(
      select<usize>(hits, select<usize>(leaves, nodes, isLeaf), lanes),
      moved(entry, stackEnd - 4 + 4 * isHit, select<u32>(packet + lanes, next, lanes)),
    );
    nodes += 8 - 8 * (isLeaf + isHit);
    leaves += 8 * isLeaf;
    hits += 8 * isHit;
  }
  nodeEnd = nodes;
  leafEnd = leaves;
  hitEnd = hits;
}

/** Measures the triangles that rays may have hit. */
function stepHits(): void {
  for (let at = AT_HIT; at < hitEnd; at += 8) {
    const entry = load<u64>(at), found = referenceOf(entry), slot = slotOf(entry);
    if (recordHits(slot, found & ~15, found & 15) && Ray.flags & ANY_HIT) {
      store<u64>(at, moved(entry, slot + SLOT_RAY_BYTES + 4, 0));
    }
  }
}

/** Drops what is now too far from the stacks of the rays that were measured, and sends them on. */
function thinStacks(): void {
  let nodes = nodeEnd, leaves = leafEnd;
  for (let at = AT_HIT, end = hitEnd; at < end; at += 8) {
    const entry = load<u64>(at), slot = slotOf(entry), stackEnd = stackEndOf(entry);
    const limit = i32x4.splat(load<i32>(slot, SLOT_INVERSE + 12) + SLACK);
    let from = slot + SLOT_RAY_BYTES + 4, to = from;
    do {
      const distances = v128.load(from + DISTANCES);
      const present = (1 << min<u32>((stackEnd - from) / 4, 4)) - 1;
      const kept = ~i32x4.bitmask(i32x4.gt_s(distances, limit)) & present;
      const order = keepingShuffle(kept);
      v128.store(to, i8x16.swizzle(v128.load(from), order));
      v128.store(to + DISTANCES, i8x16.swizzle(distances, order));
      to += 4 * popcnt(kept);
    } while ((from += 16) < stackEnd);
    const next = load<u32>(to - 4), isLeaf = next & LEAF;
    store<u64>(select<usize>(leaves, nodes, isLeaf), moved(entry, to - 4, next));
    nodes += 8 - 8 * isLeaf;
    leaves += 8 * isLeaf;
  }
  nodeEnd = nodes;
  leafEnd = leaves;
  hitEnd = AT_HIT;
}

/** Starts rays from number `next` on in the idle slots, and gives the number after the last. */
function fillSlots(tree: usize, next: u32, count: u32): u32 {
  let nodes = nodeEnd, idle = idleEnd;
  while (idle > IDLE && next < count) {
    const slot = slotOf(load<u64>(idle - 8));
    if (!startRay(slot, tree, next++)) continue;
    store<u64>(
      nodes,
      moved(slot + (i32x4.bitmask(Ray.inverse) & 7), slot + SLOT_RAY_BYTES + 4, ROOT),
    );
    nodes += 8;
    idle -= 8;
  }
  nodeEnd = nodes;
  idleEnd = idle;
  return next;
}

/** Reads from each cache line that a queue is about to need. So short a loop has many misses in flight. */
// @inline
function touch(tree: usize, at: usize, end: usize, isLeaf: bool): void {
  let sum: u32 = 0;
  for (; at < end; at += 8) {
    const address = tree + load<u32>(at + 4);
    sum += load<u8>(address) + load<u8>(address + 64) + (isLeaf ? load<u8>(address + 128) : 0);
  }
  // The spare entry of a queue takes the sum, which keeps the compiler from dropping the loads.
  store<u32>(AT_HIT + 8 * RAYS_IN_FLIGHT, sum);
}

/** Casts the first `count` rays of the batch. */
export function streamRays(tree: usize, count: u32): void {
  const isLarge = isLargeTree(tree);
  nodeEnd = AT_NODE;
  leafEnd = AT_LEAF;
  hitEnd = AT_HIT;
  idleEnd = IDLE;
  for (let i: u32 = 0; i < min(count, RAYS_IN_FLIGHT); i++, idleEnd += 8) {
    const slot = SLOTS + i * SLOT_BYTES;
    store<u32>(slot, DONE, SLOT_RAY_BYTES);
    store<u64>(idleEnd, slot);
  }
  let started: u32 = 0;
  do {
    started = fillSlots(tree, started, count);
    for (let round = 0; round < NODE_ROUNDS; round++) {
      if (isLarge) touch(tree, AT_NODE, nodeEnd, false);
      stepNodes(tree);
    }
    dropDone();
    if (isLarge) touch(tree, AT_LEAF, leafEnd, true);
    stepLeaves(tree);
    stepHits();
    thinStacks();
    dropDone();
  } while (started < count || nodeEnd > AT_NODE || leafEnd > AT_LEAF);
}
