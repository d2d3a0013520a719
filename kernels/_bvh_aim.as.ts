// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Aims a ray that is given in double precision, or that starts far from a tree.
import { HEADER_MAX, HEADER_MIN } from "./bvh_layout.as.ts";
import { aimRounded, allZ, Ray, turn } from "./bvh_ray.as.ts";

/** A ray from further than this many sizes of a tree is moved up to it, so as not to lose digits. */
const FAR_SIZES: f32 = 4;

/** The sum of the sides of a tree's box. */
// @inline
export function treeSize(tree: usize): f32 {
  const sides = f32x4.sub(v128.load(tree, HEADER_MAX), v128.load(tree, HEADER_MIN));
  return f32x4.extract_lane(sides, 0) + f32x4.extract_lane(sides, 1) + f32x4.extract_lane(sides, 2);
}

/** Whether a point is far from a tree of the given size. */
// @inline
export function isFar(point: v128, tree: usize, size: f32): bool {
  const gap = f32x4.abs(f32x4.sub(point, v128.load(tree, HEADER_MIN)));
  return (i32x4.bitmask(f32x4.gt(gap, f32x4.splat(FAR_SIZES * size))) & 7) != 0;
}

/** Three doubles, rounded. */
// @inline
function rounded(x: f64, y: f64, z: f64): v128 {
  return f32x4(f32(x), f32(y), f32(z), 0);
}

/** Aims the ray from its origin and direction in double precision; false if it can hit nothing. */
export function aimPrecisely(tree: usize): bool {
  let x = Ray.originX, y = Ray.originY, z = Ray.originZ, start: f64 = 0;
  const dx = Ray.directionX, dy = Ray.directionY, dz = Ray.directionZ;
  const size = treeSize(tree);
  let point = rounded(x, y, z);
  if (isFar(point, tree, size)) {
    const ahead = (load<f32>(tree, HEADER_MIN) - x) * dx +
      (load<f32>(tree, HEADER_MIN + 4) - y) * dy +
      (load<f32>(tree, HEADER_MIN + 8) - z) * dz;
    const square = dx * dx + dy * dy + dz * dz;
    start = (ahead - 2 * f64(size) * sqrt(square)) / square;
    if (!(start > 0 && start < Infinity)) start = 0;
    x += start * dx;
    y += start * dy;
    z += start * dz;
    point = rounded(x, y, z);
  }
  Ray.start = start;
  if (!aimRounded(point, rounded(dx, dy, dz))) return false;
  const lost = turn(rounded(
    x - f32x4.extract_lane(point, 0),
    y - f32x4.extract_lane(point, 1),
    z - f32x4.extract_lane(point, 2),
  ));
  const remainder = f32x4.sub(lost, f32x4.mul(Ray.shear, allZ(lost)));
  Ray.shear = v128.shuffle<f32>(Ray.shear, remainder, 0, 1, 4, 5);
  return true;
}
