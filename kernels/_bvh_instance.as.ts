// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Takes the ray into the instances of a pack. Distances are the same in every space.
import {
  FILTERED,
  INSTANCE_BYTES,
  INSTANCE_TRANSLATION,
  PACK_INSTANCES,
  TRANSFORMED,
} from "./_bvh_layout.as.ts";
import { aimRounded, allX, allY, allZ, ASK_FILTER, Ray, widen } from "./_bvh_ray.as.ts";

/** The tree of the instance that was entered last. */
export let instanceTree: usize = 0;
let worldOrigin = f32x4(0, 0, 0, 0);
let worldDirection = f32x4(0, 0, 0, 0);
let isInWorld = false;

/** Starts a ray; false if it can hit nothing. */
// @inline
export function aimInWorld(origin: v128, direction: v128): bool {
  worldOrigin = origin;
  worldDirection = direction;
  isInWorld = true;
  widen(origin, direction);
  return aimRounded(origin, direction);
}

/** A vector times the matrix with the given columns. */
// @inline
function times(vector: v128, x: v128, y: v128, z: v128): v128 {
  const sum = f32x4.add(f32x4.mul(x, allX(vector)), f32x4.mul(y, allY(vector)));
  return f32x4.add(sum, f32x4.mul(z, allZ(vector)));
}

/** A column without the integer that follows it, which as a float would be a slow denormal. */
// @inline
function column(vector: v128): v128 {
  return v128.shuffle<f32>(vector, vector, 0, 1, 2, 2);
}

/** Aims the ray in the space of an instance; false if it cannot hit that. */
// @inline
export function enterInstance(pack: usize, number: u32, mask: u32): bool {
  const instance = pack + load<u32>(pack, PACK_INSTANCES) + number * INSTANCE_BYTES;
  const x = v128.load(instance), y = v128.load(instance, 16), z = v128.load(instance, 32);
  if (!(i32x4.extract_lane(y, 3) & mask)) return false;
  const flags = i32x4.extract_lane(z, 3);
  instanceTree = pack + i32x4.extract_lane(x, 3);
  Ray.flags = Ray.flags & ~ASK_FILTER | (flags & FILTERED ? ASK_FILTER : 0);
  Ray.instance = number;
  let origin = worldOrigin, direction = worldDirection;
  if (flags & TRANSFORMED) {
    // Taking the translation off first keeps the digits of a ray that starts near the instance.
    origin = f32x4.sub(origin, v128.load(instance, INSTANCE_TRANSLATION));
    origin = times(origin, column(x), column(y), column(z));
    direction = times(direction, column(x), column(y), column(z));
  } else if (isInWorld) return true;
  isInWorld = !(flags & TRANSFORMED);
  widen(origin, direction);
  return aimRounded(origin, direction);
}
