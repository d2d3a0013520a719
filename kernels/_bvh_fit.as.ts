// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Fits the boxes of a tree to the corners in its packets: the end of a build or a refit.
import {
  HEADER_MAX,
  HEADER_MIN,
  LEAF,
  NODE_AXIS,
  NODE_REFERENCES,
  PACKET_AXIS,
  PACKET_BYTES,
  PACKET_NUMBERS,
  ROOT,
} from "./bvh_layout.as.ts";

// The triangle test sees each corner moved by a few roundings of its distance from the ray's origin.
// A leaf's box is widened by the part of that which its own size and place cause, so that it holds
// every hit that the test can report; the traversal allows for the rest.
const SIZE_PADDING: f32 = 1.0 / 0x100000;
const PLACE_PADDING: f32 = 1.0 / 0x800000;

let tree: usize = 0;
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

/** The least, or the greatest, in each lane. A NaN in `b`, as in an unused lane, is passed over. */
// @inline
function extreme(a: v128, b: v128, isMax: bool): v128 {
  return isMax ? f32x4.pmax(a, b) : f32x4.pmin(a, b);
}

/** `soFar`, extended by the three corners of four triangles along one axis. */
// @inline
function extend(soFar: v128, corners: usize, isMax: bool): v128 {
  soFar = extreme(extreme(soFar, v128.load(corners), isMax), v128.load(corners, 16), isMax);
  return extreme(soFar, v128.load(corners, 32), isMax);
}

/** The least, or the greatest, x, y and z of the corners in a leaf. */
// @inline
function leafCorner(packet: usize, isMax: bool): v128 {
  let x = f32x4.splat(isMax ? -Infinity : Infinity), y = x, z = x;
  for (let more = true; more; packet += PACKET_BYTES) {
    more = load<i32>(packet, PACKET_NUMBERS) < 0;
    x = extend(x, packet, isMax);
    y = extend(y, packet + PACKET_AXIS, isMax);
    z = extend(z, packet + 2 * PACKET_AXIS, isMax);
  }
  const xy = extreme(
    v128.shuffle<f32>(x, y, 0, 4, 1, 5),
    v128.shuffle<f32>(x, y, 2, 6, 3, 7),
    isMax,
  );
  z = extreme(z, v128.shuffle<f32>(z, z, 2, 3, 0, 1), isMax);
  return extreme(v128.shuffle<f32>(xy, z, 0, 1, 4, 4), v128.shuffle<f32>(xy, z, 2, 3, 5, 5), isMax);
}

/** Finds the box of a leaf, and adds it to the tight box in the header. */
function fitLeaf(packet: usize): void {
  const least = leafCorner(packet, false), most = leafCorner(packet, true);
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

/** Fits all the boxes of a tree. */
export function fitTree(address: usize): void {
  tree = address;
  const depthLimit = load<u32>(tree, HEADER_MIN + 12), leafLimit = load<u32>(tree, HEADER_MAX + 12);
  v128.store(tree, f32x4.splat(Infinity), HEADER_MIN);
  v128.store(tree, f32x4.splat(-Infinity), HEADER_MAX);
  fitNode(tree + ROOT);
  store<u32>(tree, depthLimit, HEADER_MIN + 12);
  store<u32>(tree, leafLimit, HEADER_MAX + 12);
}
