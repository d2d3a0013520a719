// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Takes one ray through a tree or a pack of instances, nearest child first.
import {
  FILTERED,
  INSTANCE_BYTES,
  INSTANCE_FLAGS,
  INSTANCE_MASK,
  INSTANCE_TRANSLATION,
  INSTANCE_TREE,
  LEAF,
  MAX_DEPTH,
  NODE_REFERENCES,
  PACK_INSTANCES,
  PACKET_BYTES,
  PACKET_NUMBERS,
  ROOT,
  TRANSFORMED,
} from "./_bvh_layout.as.ts";
import {
  aim,
  ANY_HIT,
  ASK_FILTER,
  crossing,
  earliest,
  isProperRay,
  latest,
  Ray,
  setFar,
  setRange,
  SLACK,
} from "./_bvh_ray.as.ts";
import { keepHits, testPacket } from "./_bvh_triangle.as.ts";

/** Room for four distances, a bottom entry, and three entries a level: a reference and a distance. */
export const WALK_STACK_BYTES: u32 = 32 + 8 * 3 * MAX_DEPTH;

/** The instance whose hit was kept last. */
export let keptInstance: u32 = 0;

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

/** Tests the packets of a leaf. True if a hit was kept. */
// @inline
function visitLeaf(ray: Ray, packet: usize, exact: bool): bool {
  let kept = false;
  while (true) {
    const lanes = testPacket(ray, packet, exact);
    if (lanes && keepHits(ray, packet, lanes)) {
      kept = true;
      if (ray.flags & ANY_HIT) break;
    }
    if (load<i32>(packet, PACKET_NUMBERS) >= 0) break;
    packet += PACKET_BYTES;
  }
  return kept;
}

/**
 * Walks a tree and says whether a hit was kept. Each `Kind` gets a loop of its own: `f32` for a ray
 * that was given in single precision, `f64` for one whose point has a remainder, and `u32` for the
 * top level of a pack, whose `stack` has room for two walks and a ray.
 */
export function walk<Kind>(ray: Ray, tree: usize, stack: usize, mask: u32 = 0): bool {
  const address = changetype<usize>(ray);
  const pointX = v128.load32_splat(address, offsetof<Ray>("point"));
  const pointY = v128.load32_splat(address, offsetof<Ray>("point") + 4);
  const pointZ = v128.load32_splat(address, offsetof<Ray>("point") + 8);
  const inverseX = v128.load32_splat(address, offsetof<Ray>("inverse"));
  const inverseY = v128.load32_splat(address, offsetof<Ray>("inverse") + 4);
  const inverseZ = v128.load32_splat(address, offsetof<Ray>("inverse") + 8);
  const entryX = ray.entryX, entryY = ray.entryY, entryZ = ray.entryZ;
  let reference = ROOT, top = stack + 16, kept = false;
  store<u64>(top, 0);

  while (true) {
    const node = tree + reference;
    if (reference & LEAF) {
      const found = isInteger<Kind>()
        ? walkInstance(ray, tree, reference >> 1, mask, stack + WALK_STACK_BYTES)
        : visitLeaf(ray, node - LEAF, sizeof<Kind>() == 4);
      if (found) {
        kept = true;
        if (ray.flags & ANY_HIT) break;
      }
    } else {
      const x = node + entryX, y = node + entryY, z = node + entryZ;
      const enter = latest(
        crossing(x, pointX, inverseX),
        crossing(y, pointY, inverseY),
        crossing(z, pointZ, inverseZ),
        v128.load32_splat(address, offsetof<Ray>("nearBits")),
      );
      const leave = earliest(
        crossing(x ^ 16, pointX, inverseX),
        crossing(y ^ 16, pointY, inverseY),
        crossing(z ^ 16, pointZ, inverseZ),
        v128.load32_splat(address, offsetof<Ray>("farBits")),
      );
      let children = i32x4.bitmask(i32x4.gt_s(leave, enter));
      if (children) {
        if (!(children & (children - 1))) {
          reference = load<u32>(node + 4 * ctz(children), NODE_REFERENCES);
          continue;
        }
        v128.store(stack, enter);
        const a = entryOf(node, stack, children),
          b = entryOf(node, stack, children &= children - 1);
        let near = nearer(a, b), far = farther(a, b);
        if (children &= children - 1) {
          const c = entryOf(node, stack, children), between = farther(near, c);
          near = nearer(near, c);
          let farthest = farther(far, between);
          far = nearer(far, between);
          if (children &= children - 1) {
            const d = entryOf(node, stack, children), second = farther(near, d);
            const third = farther(far, second);
            near = nearer(near, d);
            far = nearer(far, second);
            store<u64>(top += 8, farther(farthest, third));
            farthest = nearer(farthest, third);
          }
          store<u64>(top += 8, farthest);
        }
        store<u64>(top += 8, far);
        reference = u32(near);
        continue;
      }
    }
    // The bottom entry is at distance 0, so it ends this search.
    const limit = u32(ray.farBits + SLACK);
    while (load<u32>(top, 4) > limit) top -= 8;
    reference = load<u32>(top);
    top -= 8;
    if (!reference) break;
  }
  return kept;
}

/** A vector times the three columns of an instance. */
// @inline
function toLocal(instance: usize, vector: v128): v128 {
  const keep = i32x4(-1, -1, -1, 0);
  const x = f32x4.mul(
    v128.and(v128.load(instance), keep),
    v128.shuffle<f32>(vector, vector, 0, 0, 0, 0),
  );
  const y = f32x4.mul(
    v128.and(v128.load(instance, 16), keep),
    v128.shuffle<f32>(vector, vector, 1, 1, 1, 1),
  );
  const z = f32x4.mul(
    v128.and(v128.load(instance, 32), keep),
    v128.shuffle<f32>(vector, vector, 2, 2, 2, 2),
  );
  return f32x4.add(f32x4.add(x, y), z);
}

/** Walks the tree of an instance with a ray of its own. Distances are the same in both spaces. */
function walkTransformed(ray: Ray, tree: usize, instance: usize, stack: usize): bool {
  const local = changetype<Ray>(stack + WALK_STACK_BYTES);
  // Taking the translation off first keeps the digits of a ray that starts near the instance.
  const origin = toLocal(instance, f32x4.sub(ray.point, v128.load(instance, INSTANCE_TRANSLATION)));
  const direction = toLocal(instance, ray.direction);
  if (!isProperRay(origin, direction)) return false;
  aim(local, origin, direction);
  setRange(local, ray.near, ray.far);
  local.ignored = -1;
  local.flags = ray.flags;
  local.instance = ray.instance;
  if (!walk<f32>(local, tree, stack)) return false;
  // The triangle, u, v and the side lie together.
  const hit = v128.load(changetype<usize>(local), offsetof<Ray>("triangle"));
  v128.store(changetype<usize>(ray), hit, offsetof<Ray>("triangle"));
  setFar(ray, local.far);
  return true;
}

/** Walks one instance of a pack, if `mask` lets it. `stack` has room for a walk and a ray. */
export function walkInstance(ray: Ray, pack: usize, number: u32, mask: u32, stack: usize): bool {
  const instance = pack + load<u32>(pack, PACK_INSTANCES) + number * INSTANCE_BYTES;
  if (!(load<u32>(instance, INSTANCE_MASK) & mask)) return false;
  const tree = pack + load<u32>(instance, INSTANCE_TREE),
    flags = load<u32>(instance, INSTANCE_FLAGS);
  ray.flags = ray.flags & ~ASK_FILTER | (flags & FILTERED ? ASK_FILTER : 0);
  ray.instance = number;
  const kept = flags & TRANSFORMED
    ? walkTransformed(ray, tree, instance, stack)
    : walk<f32>(ray, tree, stack);
  keptInstance = select<u32>(number, keptInstance, kept);
  return kept;
}
