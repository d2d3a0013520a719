// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The first stage of a build: a binary tree, and for each of its nodes the cheapest way to fold
// what is below it into nodes of four children.
import { ITEM_BYTES, reserve, selectMedian } from "./_bvh_items.as.ts";
import { halfArea, packetsFor, prepareSplits, splitItems } from "./_bvh_split.as.ts";

/** The costs of testing a packet and a large node. Small nodes are many, and seldom in a cache. */
const PACKET_COST: f32 = 2;
const LARGE_NODE_COST: f32 = 1;
const SMALL_NODE_COST: f32 = 1.7;
/** About this many of a long run of small items are enough to tell where to split it. */
const SAMPLE_ITEMS: u32 = 512;
const PROGRESS_ITEMS: u32 = 1 << 14;

// @external("env", "progress")
declare function reportProgress(fraction: f64): void;

/** A node of the binary tree. */
// @unmanaged
export class Branch {
  /** The first of its items if they are not split, or else the left child. */
  first: usize;
  count: u32;
  /** Null where the items are not split. */
  right: Branch | null;
  /** The least cost of these items when they may fill one, two and three slots of a wide node. */
  cost1: f32;
  cost2: f32;
  cost3: f32;
  /** The most splits on a path down from here. */
  height: u8;
  /** Whether, in one slot, a leaf is cheaper than a node. */
  isLeaf: bool;
  /** How many of two, three and four slots go to the left child; 0 if one slot for both is best. */
  leftOf2: u8;
  leftOf3: u8;
  leftOf4: u8;
  /** The exponent of its area, and the first three bits after it. */
  grade: u16;

  // @inline
  get left(): Branch {
    return changetype<Branch>(this.first);
  }
}
export const BRANCH_BYTES: u32 = 32;

/** The address after the last branch. */
export let branchesEnd: usize = 0;
let firstItem: usize = 0;
let itemCount: u32 = 0;
let nextReport: usize = 0;
let maxLeafItems: u32 = 0;
let packetShift: u32 = 0;
/** A box with more area than this is large: many rays meet it, so it is worth some memory. */
let largeArea: f32 = 0;

/** Builds the binary tree of at least one item at `branches`, with at most `levels` splits a path. */
export function buildBinary(
  items: usize,
  count: u32,
  branches: usize,
  levels: u32,
  leafItems: u32,
  shift: u32,
): Branch {
  firstItem = nextReport = items;
  itemCount = count;
  branchesEnd = branches;
  maxLeafItems = leafItems;
  packetShift = shift;
  largeArea = -1;
  return buildBranch(items, items + count * ITEM_BYTES, levels);
}

/** The byte of the greatest of x, y and z. */
function longestAxis(size: v128): usize {
  const x = f32x4.extract_lane(size, 0), y = f32x4.extract_lane(size, 1);
  const z = f32x4.extract_lane(size, 2);
  return x >= y && x >= z ? 0 : y >= z ? 4 : 8;
}

/** Takes the scale of the tree from the box of its root. */
function measureRoot(least: v128, most: v128): void {
  const size = f32x4.sub(most, least);
  const x = f32x4.extract_lane(size, 0), y = f32x4.extract_lane(size, 1);
  prepareSplits(max(max(x, y), f32x4.extract_lane(size, 2)), packetShift);
  largeArea = halfArea(least, most) * min<f32>(1.0 / 64, 256 / f32(itemCount));
}

/** Builds the branch of the items from `first` to `end`, and all below it. */
function buildBranch(first: usize, end: usize, levels: u32): Branch {
  if (!(branchesEnd & 0xffe0) || largeArea < 0) reserve(u64(branchesEnd) + 0x10040);
  const branch = changetype<Branch>(branchesEnd);
  branchesEnd += BRANCH_BYTES;
  let least = f32x4.splat(Infinity), most = f32x4.splat(-Infinity);
  let leastCentre = least, mostCentre = most, widest = most;
  for (let item = first; item < end; item += ITEM_BYTES) {
    const low = v128.load(item), high = v128.load(item, 16), centre = f32x4.add(low, high);
    least = f32x4.pmin(least, low);
    most = f32x4.pmax(most, high);
    leastCentre = f32x4.pmin(leastCentre, centre);
    mostCentre = f32x4.pmax(mostCentre, centre);
    widest = f32x4.pmax(widest, f32x4.sub(high, low));
  }
  if (largeArea < 0) measureRoot(least, most);
  const count = u32(end - first) / ITEM_BYTES, area = halfArea(least, most);
  branch.first = first;
  branch.count = count;
  branch.grade = u16(reinterpret<u32>(area) >> 20) & 0x7ff;
  branch.right = null;
  branch.cost1 = branch.cost2 = branch.cost3 = area * f32(packetsFor(count)) * PACKET_COST;
  branch.height = branch.leftOf2 = branch.leftOf3 = 0;
  branch.isLeaf = true;

  const fits = count <= maxLeafItems;
  if (!levels || count == 1 || (fits && count <= 4 && !(area > largeArea))) {
    if (first >= nextReport) {
      nextReport = first + PROGRESS_ITEMS * ITEM_BYTES;
      reportProgress(f64(u32(first - firstItem) / ITEM_BYTES) / f64(itemCount));
    }
    return branch;
  }
  // With just enough levels left for halving to reach the leaf size, nothing else is safe.
  const mustHalve = levels < 32 && (count - 1) >> (levels - 1) >= maxLeafItems &&
    (count - 1) >> levels < maxLeafItems;
  // A sample could miss a large item, which matters most. An odd step meets both halves of quads.
  const isFine = count > 2 * SAMPLE_ITEMS && halfArea(f32x4.splat(0), widest) < area / 128;
  const step: u32 = isFine ? count / SAMPLE_ITEMS | 1 : 1;
  let middle = mustHalve ? first : splitItems(first, end, leastCentre, mostCentre, area, step);
  if (middle == first || middle == end) {
    const half = count > 4 && !mustHalve ? (count / 2 + 3) & ~3 : count / 2;
    middle = first + half * ITEM_BYTES;
    selectMedian(first, end, middle, longestAxis(f32x4.sub(mostCentre, leastCentre)));
  }
  branch.first = changetype<usize>(buildBranch(first, middle, levels - 1));
  branch.right = buildBranch(middle, end, levels - 1);
  chooseSlots(branch, area);
  return branch;
}

/** Finds how a branch is best shared out among the slots of a wide node, from its children's costs. */
// @inline
export function chooseSlots(branch: Branch, area: f32): void {
  const left = branch.left, right = changetype<Branch>(branch.right);
  branch.height = max(left.height, right.height) + 1;

  const even = left.cost2 + right.cost2;
  const leftHeavy = left.cost3 + right.cost1, rightHeavy = left.cost1 + right.cost3;
  const uneven = select<f32>(leftHeavy, rightHeavy, leftHeavy < rightHeavy);
  branch.leftOf4 = select<u8>(select<u8>(3, 1, leftHeavy < rightHeavy), 2, uneven < even);
  const nodeCost = area > largeArea ? LARGE_NODE_COST : SMALL_NODE_COST;
  const asNode = area * nodeCost + select<f32>(uneven, even, uneven < even);
  const asLeaf = area * f32(packetsFor(branch.count)) * PACKET_COST;
  const isLeaf = branch.count <= maxLeafItems && asLeaf <= asNode;
  const one = isLeaf ? asLeaf : asNode;
  branch.isLeaf = isLeaf;
  branch.cost1 = one;

  const two = left.cost1 + right.cost1;
  branch.leftOf2 = u8(!isLeaf || two < one);
  branch.cost2 = select<f32>(two, one, branch.leftOf2);

  const twoLeft = left.cost2 + right.cost1, twoRight = left.cost1 + right.cost2;
  const three = select<f32>(twoLeft, twoRight, twoLeft < twoRight);
  branch.leftOf3 = !isLeaf || three < one ? 1 + u8(twoLeft < twoRight) : 0;
  branch.cost3 = select<f32>(three, one, branch.leftOf3);
}
