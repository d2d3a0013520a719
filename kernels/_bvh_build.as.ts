// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The last stage of a build: folds the binary tree into nodes of four children. The outcome is the
// outline of a tree, without boxes or corners: the references of each node and the triangle numbers
// of each packet, 16 bytes each. References to packets still count from the first packet.
// deno-lint-ignore verbatim-module-syntax -- AssemblyScript has no `import type`.
import { Branch, branchesEnd, buildBinary } from "./_bvh_binary.as.ts";
import { ITEM_BYTES, itemNumber, reserve } from "./_bvh_items.as.ts";
import {
  LEAF,
  MAX_DEPTH,
  MORE,
  NO_TRIANGLE,
  NODE_BYTES,
  PACKET_BYTES,
  ROOT,
} from "./bvh_layout.as.ts";
import { regraft } from "./_bvh_regraft.as.ts";

/** The branches in the slots of the node that is being written at each depth. */
const SLOTS: usize = memory.data(16 * MAX_DEPTH, 16);
/** The address and count of the nodes, those of the packets, and the depth. */
const OUTLINE: usize = memory.data(20, 4);

let nodes: usize = 0;
let nodeCount: u32 = 0;
let packets: usize = 0;
let packetCount: u32 = 0;
let depthLimit: u32 = 0;
let deepest: u32 = 0;
let hasPackets = true;

/** Lists at `slot` the branches that stand for `branch` in `count` slots, and gives their end. */
function fillSlots(branch: Branch, count: u32, evenly: bool, slot: usize): usize {
  let left: u32 = count == 4 ? branch.leftOf4 : count == 3 ? branch.leftOf3 : branch.leftOf2;
  if (evenly) left = count / 2;
  if (count == 1 || !branch.right || !left) {
    store<Branch>(slot, branch);
    return slot + 4;
  }
  slot = fillSlots(branch.left, left, evenly, slot);
  return fillSlots(changetype<Branch>(branch.right), count - left, evenly, slot);
}

/** Writes the numbers of all the items below a branch from `at` on, and gives their end. */
function writeNumbers(branch: Branch, at: usize): usize {
  const right = branch.right;
  if (right) return writeNumbers(right, writeNumbers(branch.left, at));
  for (let i: u32 = 0; i < branch.count; i++) {
    store<u32>(at + 4 * i, itemNumber(branch.first + i * ITEM_BYTES));
  }
  return at + 4 * branch.count;
}

/** Writes the triangle numbers of a leaf and gives its reference. */
function writeLeaf(branch: Branch): u32 {
  if (!hasPackets) return 2 * itemNumber(branch.first) + LEAF;
  const reference = packetCount * PACKET_BYTES + LEAF, first = packets + 16 * packetCount;
  packetCount += (branch.count + 3) / 4;
  const last = packets + 16 * (packetCount - 1);
  v128.store(last, i32x4.splat(NO_TRIANGLE));
  writeNumbers(branch, first);
  for (let at = first; at < last; at += 16) store<u32>(at, load<u32>(at) | MORE);
  return reference;
}

/** Writes the node for `branch`, which has `depth` nodes above it, and gives its reference. */
function writeNode(branch: Branch | null, depth: u32): u32 {
  const number = nodeCount++, references = nodes + 16 * number, slots = SLOTS + 16 * depth;
  deepest = max(deepest, depth + 1);
  v128.store(references, i32x4.splat(0));
  if (!branch) return ROOT;
  // Taking two binary levels in every node is what keeps a tall branch within the limit.
  const evenly = u32(branch.height) / 2 >= depthLimit - depth;
  const end = fillSlots(branch, 4, evenly, slots);
  for (let slot = slots; slot < end; slot += 4) {
    const child = load<Branch>(slot);
    const reference = child.isLeaf ? writeLeaf(child) : writeNode(child, depth + 1);
    store<u32>(references + slot - slots, reference);
  }
  return ROOT + number * NODE_BYTES;
}

/**
 * Outlines a tree over `count` items, using the memory from `free` on, and gives the address of
 * `OUTLINE`. With a `leafSize` of 0 it is a top level: each leaf is the number of one item.
 */
export function outlineTree(
  items: usize,
  count: u32,
  free: usize,
  maxDepth: u32,
  leafSize: u32,
): usize {
  hasPackets = leafSize > 0;
  depthLimit = maxDepth;
  let root = count
    ? buildBinary(items, count, free, 2 * maxDepth, max(leafSize, 1), hasPackets ? 2 : 0)
    : null;
  if (root) root = regraft(root, 2 * maxDepth);
  nodes = count ? branchesEnd : free;
  // There is at most a node for every second branch, and a packet for every item.
  packets = nodes + 16 + ((nodes - free) / 64) * 16;
  reserve(u64(packets) + 16 * u64(count));
  nodeCount = packetCount = deepest = 0;
  writeNode(root, 0);
  v128.store(OUTLINE, i32x4(nodes, nodeCount, packets, packetCount));
  store<u32>(OUTLINE, deepest, 16);
  return OUTLINE;
}
