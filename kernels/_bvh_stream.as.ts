// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Takes a batch of rays through the queues of `bvh_queues.as.ts`, whose arena is the first page.
import { startRay } from "./_bvh_batch.as.ts";
import { stepHits } from "./_bvh_hits.as.ts";
import { isLargeTree, MAX_DEPTH, ROOT } from "./bvh_layout.as.ts";
import {
  AT_LEAF,
  AT_NODE,
  dropIdle,
  Ends,
  IDLE,
  moved,
  NODE_ROUNDS,
  RAYS_IN_FLIGHT,
  resetQueues,
  SLOT_STACK,
  slotOf,
  stepLeaves,
  stepNodes,
  thinStacks,
  touch,
} from "./bvh_queues.as.ts";
import { Ray } from "./bvh_ray.as.ts";

const DISTANCES: u32 = 4 * (3 * MAX_DEPTH + 8);
const SLOT_BYTES: u32 = 2 * DISTANCES + SLOT_STACK + 112;
const SLOTS: u32 = AT_NODE - RAYS_IN_FLIGHT * SLOT_BYTES;

/** Starts rays from number `next` on in the idle slots, and gives the number after the last. */
function fillSlots(tree: usize, next: u32, count: u32): u32 {
  let nodes = Ends.nodes, idle = Ends.idle;
  while (idle > IDLE && next < count) {
    const slot = slotOf(load<u64>(idle - 8));
    if (!startRay(slot, tree, next++)) continue;
    store<u64>(nodes, moved(slot + (i32x4.bitmask(Ray.inverse) & 7), slot + SLOT_STACK + 4, ROOT));
    nodes += 8;
    idle -= 8;
  }
  Ends.nodes = nodes;
  Ends.idle = idle;
  return next;
}

/** Casts the first `count` rays of the batch. */
export function streamRays(tree: usize, count: u32): void {
  const isLarge = isLargeTree(tree);
  resetQueues(0, SLOTS, SLOT_BYTES, min(count, RAYS_IN_FLIGHT));
  let started: u32 = 0;
  do {
    started = fillSlots(tree, started, count);
    for (let round = 0; round < NODE_ROUNDS; round++) {
      if (isLarge) touch(tree, 0, false);
      stepNodes(tree, 0, DISTANCES);
    }
    dropIdle(0);
    if (isLarge) touch(tree, 0, true);
    stepLeaves(tree, 0, DISTANCES, false);
    stepHits();
    thinStacks(0, DISTANCES);
    dropIdle(0);
  } while (started < count || Ends.nodes > AT_NODE || Ends.leaves > AT_LEAF);
}
