// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The second stage of a build: folds the binary tree into nodes of four children and writes them.
// Boxes and corners are left for a refit to fill in.
import { Branch, branchesEnd, buildBinary } from "./_bvh_binary.as.ts";
import { ITEM_BYTES, itemNumber, reserve } from "./_bvh_items.as.ts";
import {
  HEADER_DEPTH,
  HEADER_NODES,
  HEADER_PACKETS,
  HEADER_SKIPPED,
  HEADER_TREE_BYTES,
  HEADER_TRIANGLES,
  LEAF,
  MAX_DEPTH,
  MORE,
  NO_TRIANGLE,
  NODE_BYTES,
  NODE_REFERENCES,
  PACKET_BYTES,
  PACKET_NUMBERS,
  ROOT,
} from "./_bvh_layout.as.ts";

/** The branches in the slots of the node that is being written at each depth. */
const SLOTS: usize = memory.data(16 * MAX_DEPTH, 16);

/** Where to write; 0 while only measuring. */
let tree: usize = 0;
let nextNode: u32 = 0;
let nextPacket: u32 = 0;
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

/** Writes the triangle numbers of a leaf and gives its reference. */
function writeLeaf(branch: Branch): u32 {
  if (!hasPackets) return 2 * itemNumber(branch.first) + LEAF;
  const reference = nextPacket + LEAF, end = branch.end;
  for (let item = branch.first; item < end; item += 4 * ITEM_BYTES) {
    const numbers = tree + nextPacket + PACKET_NUMBERS;
    nextPacket += PACKET_BYTES;
    if (!tree) continue;
    store<u32>(numbers, itemNumber(item) | (item + 4 * ITEM_BYTES < end ? MORE : 0));
    for (let lane: u32 = 1; lane < 4; lane++) {
      const other = item + lane * ITEM_BYTES;
      store<u32>(numbers + 4 * lane, select<u32>(itemNumber(other), NO_TRIANGLE, other < end));
    }
  }
  return reference;
}

/** Writes the node for `branch`, which has `depth` nodes above it, and gives its reference. */
function writeNode(branch: Branch | null, depth: u32): u32 {
  const node = nextNode, slots = SLOTS + 16 * depth;
  nextNode += NODE_BYTES;
  deepest = max(deepest, depth + 1);
  if (tree) v128.store(tree + node, i32x4.splat(0), NODE_REFERENCES);
  if (!branch) return node;
  // Taking two binary levels in every node is what keeps a tall branch within the limit.
  const evenly = u32(branch.height) / 2 >= depthLimit - depth;
  const end = fillSlots(branch, 4, evenly, slots);
  for (let slot = slots; slot < end; slot += 4) {
    const child = load<Branch>(slot);
    const reference = child.isLeaf ? writeLeaf(child) : writeNode(child, depth + 1);
    if (tree) store<u32>(tree + node + slot - slots, reference, NODE_REFERENCES);
  }
  return node;
}

/**
 * Builds a tree over the first `kept` of `count` items, in the memory after them, and gives its
 * address. With a `leafSize` of 0 it is a top level: each leaf is the number of one item.
 */
export function buildTree(
  items: usize,
  kept: u32,
  count: u32,
  maxDepth: u32,
  leafSize: u32,
): usize {
  const end = items + count * ITEM_BYTES;
  hasPackets = leafSize > 0;
  depthLimit = maxDepth;
  const root = kept
    ? buildBinary(items, kept, end, 2 * maxDepth, max(leafSize, 1), hasPackets ? 2 : 0)
    : null;

  tree = nextPacket = deepest = 0;
  nextNode = ROOT;
  writeNode(root, 0);
  const packets = nextNode, skipped = packets + nextPacket;
  const bytes = (skipped + 4 * (count - kept) + 63) & ~63;
  tree = ((kept ? branchesEnd : end) + 63) & ~63;
  reserve(u64(tree) + u64(bytes));
  store<u32>(tree, bytes, HEADER_TREE_BYTES);
  store<u32>(tree, count, HEADER_TRIANGLES);
  store<u32>(tree, (packets - ROOT) / NODE_BYTES, HEADER_NODES);
  store<u32>(tree, nextPacket / PACKET_BYTES, HEADER_PACKETS);
  store<u32>(tree, count - kept, HEADER_SKIPPED);
  store<u32>(tree, deepest, HEADER_DEPTH);

  nextNode = ROOT;
  nextPacket = packets;
  writeNode(root, 0);
  memory.fill(tree + skipped, 0, bytes - skipped);
  for (let i: u32 = 0; i < count - kept; i++) {
    store<u32>(tree + skipped + 4 * i, itemNumber(end - (i + 1) * ITEM_BYTES));
  }
  return tree;
}
