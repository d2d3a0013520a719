// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Takes one ray through a tree, nearest child first.
import {
  isLargeTree,
  LEAF,
  MAX_DEPTH,
  NODE_AXIS,
  NODE_REFERENCES,
  PACKET_BYTES,
  PACKET_NUMBERS,
  ROOT,
} from "./bvh_layout.as.ts";
import {
  allX,
  allY,
  allZ,
  ANY_HIT,
  crossing,
  earliest,
  farBits,
  latest,
  nearBits,
  Ray,
  SLACK,
  slackLanes,
} from "./bvh_ray.as.ts";
import { keepHits, testPacket } from "./_bvh_triangle.as.ts";

/** Room for four distances, a bottom entry, and three entries a level: a reference and a distance. */
export const WALK_STACK_BYTES: u32 = 32 + 8 * 3 * MAX_DEPTH;

/**
 * WebAssembly has no prefetch, but a load overlaps the wait for a nearer child just as well. Writing
 * what it read to `unused` keeps the compiler from dropping it.
 */
// @inline
function touch(child: usize, unused: usize): void {
  store<u8>(unused, load<u8>(child) + load<u8>(child, 64));
}

/** The stack entry of the first of `children`. Of two entries, the farther is the greater number. */
// @inline
function entryOf(node: usize, distances: usize, children: i32): u64 {
  const lane: usize = 4 * ctz(children);
  return u64(load<u32>(distances + lane)) << 32 | u64(load<u32>(node + lane, NODE_REFERENCES));
}

/** The nearer of two entries. */
// @inline
function nearer(a: u64, b: u64): u64 {
  return select<u64>(a, b, a < b);
}

/** The farther of two entries. */
// @inline
function farther(a: u64, b: u64): u64 {
  return select<u64>(b, a, a < b);
}

/** The address of the topmost entry within `limit`. The bottom one is at distance 0, so there is one. */
// @inline
function nextWithin(top: usize, limit: i32): usize {
  while (load<u32>(top, 4) > u32(limit + SLACK)) top -= 8;
  return top;
}

/** Tests the packets of a leaf. True if a hit was kept. */
// @inline
function visitLeaf(packet: usize): bool {
  let kept = false;
  while (true) {
    const lanes = testPacket(packet, Ray.axis, Ray.turned, Ray.shear, false);
    if (lanes && keepHits(packet, lanes)) {
      kept = true;
      if (Ray.flags & ANY_HIT) break;
    }
    if (load<i32>(packet, PACKET_NUMBERS) >= 0) break;
    packet += PACKET_BYTES;
  }
  return kept;
}

/** Walks a tree and says whether a hit was kept. */
export function walk(tree: usize, stack: usize): bool {
  const point = Ray.point, inverse = Ray.inverse, signs = i32x4.bitmask(inverse);
  const pointX = allX(point), pointY = allY(point), pointZ = allZ(point);
  const inverseX = allX(inverse), inverseY = allY(inverse), inverseZ = allZ(inverse);
  // Of each axis, the planes that the ray meets first. The others are 16 bytes before or after.
  const entryX = tree + ((signs << 4) & 16), entryY = tree + NODE_AXIS + ((signs << 3) & 16);
  const entryZ = tree + 2 * NODE_AXIS + ((signs << 2) & 16);
  const nearLanes = i32x4.splat(nearBits()), slack = slackLanes();
  const isLarge = isLargeTree(tree);
  let limit = farBits(), farLanes = i32x4.splat(limit);
  let reference = ROOT, top = stack + 16, kept = false;
  store<u64>(top, 0);

  while (true) {
    while (!(reference & LEAF)) {
      const node = tree + reference;
      const x = entryX + reference, y = entryY + reference, z = entryZ + reference;
      const enter = latest(
        crossing(v128.load(x), pointX, inverseX),
        crossing(v128.load(y), pointY, inverseY),
        crossing(v128.load(z), pointZ, inverseZ),
        nearLanes,
      );
      const leave = earliest(
        crossing(v128.load(x ^ 16), pointX, inverseX),
        crossing(v128.load(y ^ 16), pointY, inverseY),
        crossing(v128.load(z ^ 16), pointZ, inverseZ),
        farLanes,
      );
      let children = i32x4.bitmask(i32x4.gt_s(i32x4.add(leave, slack), enter));
      if (!children) {
        top = nextWithin(top, limit) - 8;
        reference = load<u32>(top, 8);
        if (!reference) return kept;
        continue;
      }
      if (!(children & (children - 1))) {
        reference = load<u32>(node + 4 * ctz(children), NODE_REFERENCES);
        continue;
      }
      v128.store(stack, enter);
      const a = entryOf(node, stack, children), b = entryOf(node, stack, children &= children - 1);
      let near = nearer(a, b), far = farther(a, b);
      children &= children - 1;
      if (children) {
        const c = entryOf(node, stack, children), between = farther(near, c);
        near = nearer(near, c);
        let farthest = farther(far, between);
        far = nearer(far, between);
        children &= children - 1;
        if (children) {
          const d = entryOf(node, stack, children), second = farther(near, d);
          const third = farther(far, second);
          near = nearer(near, d);
          far = nearer(far, second);
          store<u64>(top += 8, farther(farthest, third));
          farthest = nearer(farthest, third);
        }
        store<u64>(top += 8, farthest);
        if (isLarge) touch(tree + u32(farthest), stack);
      }
      store<u64>(top += 8, far);
      if (isLarge) touch(tree + u32(far), stack);
      reference = u32(near);
    }

    if (visitLeaf(tree + reference - LEAF)) {
      if (Ray.flags & ANY_HIT) return true;
      kept = true;
      limit = farBits();
      farLanes = i32x4.splat(limit);
    }
    top = nextWithin(top, limit) - 8;
    reference = load<u32>(top, 8);
    if (!reference) return kept;
  }
}
