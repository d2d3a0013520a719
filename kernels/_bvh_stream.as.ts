// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Takes many rays through a tree at once. One ray alone spends most of its time on branches that
// cannot be predicted and on waiting for memory. Here rays wait in queues, by what they need next,
// and each queue is worked off by a loop with no branch in it, so the steps of several rays overlap.
import { finishRay, startRay } from "./_bvh_batch.as.ts";
import {
  LEAF,
  MAX_DEPTH,
  NODE_REFERENCES,
  PACKET_BYTES,
  PACKET_NUMBERS,
  ROOT,
} from "./_bvh_layout.as.ts";
import { ANY_HIT, crossing, earliest, latest, Ray, RAY_BYTES, SLACK } from "./_bvh_ray.as.ts";
import { keepHits, testPacket } from "./_bvh_triangle.as.ts";

const RAYS_IN_FLIGHT: u32 = 64;
/** A stack is references, and `DISTANCES` bytes on their distances. A push writes four of each. */
const DISTANCES: u32 = 4 * (3 * MAX_DEPTH + 8);
const SLOT_BYTES: u32 = RAY_BYTES + 2 * DISTANCES + 32;
const SLOTS: usize = 0x10000;
/** The reference at the bottom of each stack. It passes for a leaf, which is then the header. */
const DONE: u32 = LEAF;

// An entry of a queue is a ray and the reference that it has reached.
const QUEUE_BYTES: u32 = 8 * (RAYS_IN_FLIGHT + 1);
const AT_NODE: usize = memory.data(QUEUE_BYTES, 16);
const AT_LEAF: usize = memory.data(QUEUE_BYTES, 16);
const AT_HIT: usize = memory.data(QUEUE_BYTES, 16);
const IDLE: usize = memory.data(QUEUE_BYTES, 16);
let nodeEnd: usize = 0;
let leafEnd: usize = 0;
let hitEnd: usize = 0;
let idleEnd: usize = 0;

/** For the outcome of comparing all six pairs of four lanes, the shuffle that sorts them. */
const ORDERS: usize = memory.data(64 * 16, 16);

/** Fills `ORDERS`. Bit i is set if lane i is beyond the next; bits 4 and 5 compare opposite lanes. */
function listOrders(): void {
  for (let outcome = 0; outcome < 64; outcome++) {
    // A hexadecimal digit for each lane counts the lanes that it is beyond.
    let scores = 0;
    for (let bit = 0; bit < 6; bit++) {
      const lane = bit & 3, other = (lane + 1 + (bit >> 2)) & 3;
      scores += 1 << 4 * ((outcome >> bit) & 1 ? lane : other);
    }
    let at = ORDERS + 16 * outcome;
    for (let score = 0; score < 4; score++) {
      for (let lane = 0; lane < 4; lane++) {
        if (((scores >> 4 * lane) & 15) != score) continue;
        store<u32>(at + 12 - 8 * ((at >> 2) & 3), 0x03020100 + 0x04040404 * lane);
        at += 4;
      }
    }
  }
}
listOrders();

/** One step for each ray that is at a node: pushes the children that it meets, and pops the nearest. */
function stepNodes(tree: usize): void {
  let nodes = AT_NODE, leaves = leafEnd;
  for (let entry = AT_NODE, end = nodeEnd; entry < end; entry += 8) {
    const ray = load<usize>(entry), node = tree + load<u32>(entry, 4);
    const x = node + changetype<Ray>(ray).entryX;
    const y = node + changetype<Ray>(ray).entryY;
    const z = node + changetype<Ray>(ray).entryZ;
    const pointX = v128.load32_splat(ray, offsetof<Ray>("point"));
    const pointY = v128.load32_splat(ray, offsetof<Ray>("point") + 4);
    const pointZ = v128.load32_splat(ray, offsetof<Ray>("point") + 8);
    const inverseX = v128.load32_splat(ray, offsetof<Ray>("inverse"));
    const inverseY = v128.load32_splat(ray, offsetof<Ray>("inverse") + 4);
    const inverseZ = v128.load32_splat(ray, offsetof<Ray>("inverse") + 8);
    const enter = latest(
      crossing(x, pointX, inverseX),
      crossing(y, pointY, inverseY),
      crossing(z, pointZ, inverseZ),
      v128.load32_splat(ray, offsetof<Ray>("nearBits")),
    );
    const leave = earliest(
      crossing(x ^ 16, pointX, inverseX),
      crossing(y ^ 16, pointY, inverseY),
      crossing(z ^ 16, pointZ, inverseZ),
      v128.load32_splat(ray, offsetof<Ray>("farBits")),
    );
    const met = i32x4.gt_s(leave, enter);
    // A child that is missed gets −1, so those that are met come first, the farthest leading.
    const keys = v128.or(enter, v128.not(met));
    const outcome = i16x8.bitmask(i16x8.narrow_i32x4_s(
      i32x4.gt_s(keys, v128.shuffle<i32>(keys, keys, 1, 2, 3, 0)),
      i32x4.gt_s(keys, v128.shuffle<i32>(keys, keys, 2, 3, 0, 1)),
    ));
    const order = v128.load(16 * (outcome & 63), ORDERS);
    let top = changetype<Ray>(ray).top;
    v128.store(top, i8x16.swizzle(v128.load(node, NODE_REFERENCES), order), 4);
    v128.store(top, i8x16.swizzle(enter, order), 4 + DISTANCES);
    top += 4 * popcnt(i32x4.bitmask(met));
    const next = load<u32>(top), isLeaf = 8 * (next & LEAF);
    changetype<Ray>(ray).top = top - 4;
    const moved = u64(next) << 32 | u64(ray);
    store<u64>(nodes, moved);
    store<u64>(leaves, moved);
    nodes += 8 - isLeaf;
    leaves += isLeaf;
  }
  nodeEnd = nodes;
  leafEnd = leaves;
}

/** Moves the rays that are done out of the leaf queue. */
function dropDone(): void {
  let leaves = AT_LEAF, idle = idleEnd;
  for (let entry = AT_LEAF, end = leafEnd; entry < end; entry += 8) {
    const moved = load<u64>(entry), isDone = 8 * u32(u32(moved >> 32) == DONE);
    store<u64>(leaves, moved);
    store<u64>(idle, moved);
    leaves += 8 - isDone;
    idle += isDone;
  }
  leafEnd = leaves;
  idleEnd = idle;
}

/** Tests one packet for each ray that is at a leaf. */
function stepLeaves(tree: usize): void {
  let nodes = nodeEnd, leaves = AT_LEAF, hits = AT_HIT;
  for (let entry = AT_LEAF, end = leafEnd; entry < end; entry += 8) {
    const ray = load<Ray>(entry), reference = load<u32>(entry, 4), packet = tree + reference - LEAF;
    const lanes = testPacket(ray, packet, false);
    // The rest of a leaf is pushed, at distance 0.
    let top = ray.top;
    store<u32>(top, reference + PACKET_BYTES, 4);
    store<u32>(top, 0, 4 + DISTANCES);
    top += 4 * (load<u32>(packet, PACKET_NUMBERS) >> 31);
    const next = load<u32>(top), isHit = 8 * u32(lanes != 0);
    const isLeaf = (8 * (next & LEAF)) & ~isHit;
    ray.top = top - 4 + (isHit >> 1);
    const moved = u64(next) << 32 | u64(changetype<usize>(ray));
    store<u64>(nodes, moved);
    store<u64>(leaves, moved);
    store<u64>(hits, u64(packet + lanes) << 32 | u64(changetype<usize>(ray)));
    nodes += 8 - isLeaf - isHit;
    leaves += isLeaf;
    hits += isHit;
  }
  nodeEnd = nodes;
  leafEnd = leaves;
  hitEnd = hits;
}

/** The bottom of a ray's stack. */
// @inline
function bottomOf(ray: Ray): usize {
  return changetype<usize>(ray) + RAY_BYTES;
}

/** Measures the triangles that rays may have hit, and drops from their stacks what is then too far. */
function stepHits(): void {
  let nodes = nodeEnd, leaves = leafEnd;
  for (let entry = AT_HIT; entry < hitEnd; entry += 8) {
    const ray = load<Ray>(entry), found = load<u32>(entry, 4);
    let top = ray.top;
    if (keepHits(ray, found & ~15, found & 15)) {
      const last: usize = ray.flags & ANY_HIT ? 0 : top, limit = ray.farBits + SLACK;
      top = bottomOf(ray);
      for (let at = top + 4; at <= last; at += 4) {
        const distance = load<i32>(at, DISTANCES);
        store<u32>(top, load<u32>(at), 4);
        store<i32>(top, distance, 4 + DISTANCES);
        top += 4 * u32(distance <= limit);
      }
    }
    const next = load<u32>(top), isLeaf = 8 * (next & LEAF);
    ray.top = top - 4;
    const moved = u64(next) << 32 | u64(changetype<usize>(ray));
    store<u64>(nodes, moved);
    store<u64>(leaves, moved);
    nodes += 8 - isLeaf;
    leaves += isLeaf;
  }
  nodeEnd = nodes;
  leafEnd = leaves;
}

/** Keeps the compiler from dropping the loads of `touch`. */
export let touched: u32 = 0;

/** Reads from each cache line that a queue is about to need. So short a loop has many misses in flight. */
// @inline
function touch(tree: usize, entry: usize, end: usize, isLeaf: bool): void {
  let sum: u32 = 0;
  for (; entry < end; entry += 8) {
    const address = tree + load<u32>(entry, 4);
    sum += load<u8>(address) + load<u8>(address, 64) + (isLeaf ? load<u8>(address, 128) : 0);
  }
  touched = sum;
}

/** Casts the first `count` rays of the batch. `isLarge`: the tree does not fit in the nearer caches. */
export function streamRays(tree: usize, count: u32, isLarge: bool): void {
  let started: u32 = 0;
  nodeEnd = AT_NODE;
  leafEnd = AT_LEAF;
  idleEnd = IDLE;
  for (let slot: u32 = 0; slot < min(count, RAYS_IN_FLIGHT); slot++, idleEnd += 8) {
    const ray = changetype<Ray>(SLOTS + slot * SLOT_BYTES);
    store<u32>(bottomOf(ray), DONE);
    store<Ray>(idleEnd, ray);
  }
  do {
    for (let entry = IDLE; entry < idleEnd && started < count; entry += 8) {
      const ray = load<Ray>(entry);
      ray.top = bottomOf(ray);
      const next = startRay(ray, tree, started++) ? ROOT : DONE;
      store<u64>(next == ROOT ? nodeEnd : leafEnd, u64(next) << 32 | u64(changetype<usize>(ray)));
      if (next == ROOT) nodeEnd += 8;
      else leafEnd += 8;
    }
    idleEnd = IDLE;
    for (let round = 0; round < 2; round++) {
      if (isLarge) touch(tree, AT_NODE, nodeEnd, false);
      stepNodes(tree);
    }
    dropDone();
    if (isLarge) touch(tree, AT_LEAF, leafEnd, true);
    stepLeaves(tree);
    stepHits();
    for (let entry = IDLE; entry < idleEnd; entry += 8) finishRay(load<Ray>(entry));
  } while (started < count || nodeEnd > AT_NODE || leafEnd > AT_LEAF);
}
