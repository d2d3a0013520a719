// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Fills in the corners and boxes of a tree from the vertices: the end of a build, and all of a refit.
import { areFinite, loadCorner } from "./_bvh_items.as.ts";
import {
  HEADER_MAX,
  HEADER_MIN,
  LEAF,
  MORE,
  NO_TRIANGLE,
  NODE_AXIS,
  NODE_REFERENCES,
  PACKET_AXIS,
  PACKET_BYTES,
  PACKET_NUMBERS,
  ROOT,
} from "./_bvh_layout.as.ts";

// The triangle test sees each corner moved by a few roundings of its distance from the ray's origin.
// A leaf's box is widened by the part of that which its own size and place cause, so that it holds
// every hit that the test can report; the traversal allows for the rest.
const SIZE_PADDING: f32 = 1.0 / 0x100000;
const PLACE_PADDING: f32 = 1.0 / 0x800000;

let tree: usize = 0;
let positions: usize = 0;
let indices: usize = 0;
let allFinite = true;
/** The padded box of the child that was fitted last. */
let childMin = f32x4(0, 0, 0, 0);
let childMax = f32x4(0, 0, 0, 0);

/** Stores x, y and z `stride` bytes apart. */
// @inline
function scatter(address: usize, stride: u32, vector: v128): void {
  v128.store32_lane(address, vector, 0);
  v128.store32_lane(address + stride, vector, 1);
  v128.store32_lane(address + 2 * stride, vector, 2);
}

/** Fills the packets of a leaf, and adds its triangles to the tight box in the header. */
function fitLeaf(packet: usize): void {
  let least = f32x4.splat(Infinity), most = f32x4.splat(-Infinity);
  for (let more = true; more; packet += PACKET_BYTES) {
    more = load<i32>(packet, PACKET_NUMBERS) < 0;
    for (let lane = packet; lane < packet + 16; lane += 4) {
      const triangle = load<u32>(lane, PACKET_NUMBERS) & ~MORE;
      let a = i32x4.splat(0x7fc00000), b = a, c = a;
      if (triangle != NO_TRIANGLE) {
        a = loadCorner(positions, indices, 3 * triangle);
        b = loadCorner(positions, indices, 3 * triangle + 1);
        c = loadCorner(positions, indices, 3 * triangle + 2);
        if (!areFinite(a, b, c)) allFinite = false;
        least = f32x4.pmin(least, f32x4.pmin(f32x4.pmin(a, b), c));
        most = f32x4.pmax(most, f32x4.pmax(f32x4.pmax(a, b), c));
      }
      scatter(lane, PACKET_AXIS, a);
      scatter(lane + 16, PACKET_AXIS, b);
      scatter(lane + 32, PACKET_AXIS, c);
    }
  }
  v128.store(tree, f32x4.pmin(v128.load(tree, HEADER_MIN), least), HEADER_MIN);
  v128.store(tree, f32x4.pmax(v128.load(tree, HEADER_MAX), most), HEADER_MAX);

  const share = f32x4.splat(SIZE_PADDING);
  const size = f32x4.sub(f32x4.mul(most, share), f32x4.mul(least, share));
  const side = f32x4.pmax(
    f32x4.pmax(size, v128.shuffle<f32>(size, size, 1, 2, 0, 0)),
    v128.shuffle<f32>(size, size, 2, 0, 1, 0),
  );
  const place = f32x4.pmax(f32x4.abs(least), f32x4.abs(most));
  const padding = f32x4.add(side, f32x4.mul(place, f32x4.splat(PLACE_PADDING)));
  childMin = f32x4.sub(least, padding);
  childMax = f32x4.add(most, padding);
}

/** Fits a node and all below it. */
function fitNode(node: usize): void {
  let least = f32x4.splat(Infinity), most = f32x4.splat(-Infinity);
  for (let lane = node; lane < node + 16; lane += 4) {
    const reference = load<u32>(lane, NODE_REFERENCES);
    if (reference & LEAF) fitLeaf(tree + reference - LEAF);
    else if (reference) fitNode(tree + reference);
    else {
      childMin = f32x4.splat(Infinity);
      childMax = f32x4.splat(-Infinity);
    }
    scatter(lane, NODE_AXIS, childMin);
    scatter(lane + 16, NODE_AXIS, childMax);
    least = f32x4.pmin(least, childMin);
    most = f32x4.pmax(most, childMax);
  }
  v128.store(node, i32x4.splat(0), NODE_REFERENCES + 16);
  childMin = least;
  childMax = most;
}

/** Fits a tree to the vertices. It is of no use if one of them is not finite: then gives false. */
export function fitTree(address: usize, positionsAddress: usize, indicesAddress: usize): bool {
  tree = address;
  positions = positionsAddress;
  indices = indicesAddress;
  allFinite = true;
  v128.store(tree, f32x4.splat(Infinity), HEADER_MIN);
  v128.store(tree, f32x4.splat(-Infinity), HEADER_MAX);
  fitNode(tree + ROOT);
  return allFinite;
}
