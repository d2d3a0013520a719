import { Nearest } from "./_bvh_nearest.ts";
import { listOverlaps } from "./_bvh_overlap.ts";
import type { Bvh } from "./bvh.ts";
import type { InstanceBvh } from "./instance_bvh.ts";
import type { Sphere } from "./sphere.ts";
import type { OverlapOptions, TriangleList } from "./triangle_list.ts";

/**
 * Lists the triangles that touch a solid sphere or lie in it.
 *
 * @example
 * ```ts
 * import { boxMesh, buildBvh, trianglesInSphere } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const { positions, indices } = boxMesh({ size: [2, 2, 2] });
 * using bvh = buildBvh(positions, { indices });
 * assertEquals(trianglesInSphere(bvh, { center: [0, 0, 0], radius: 0.9 }).triangle.length, 0);
 * assertEquals(trianglesInSphere(bvh, { center: [0, 0, 0], radius: 2 }).triangle.length, 12);
 * ```
 */
export function trianglesInSphere(
  target: Bvh | InstanceBvh,
  { center, radius }: Sphere,
  options: OverlapOptions = {},
): TriangleList {
  // The square keeps the sign, so that an empty sphere stays empty.
  const nearest = new Nearest(center), square = radius * Math.abs(radius);
  return listOverlaps(target, {
    meetsBox: (box) => nearest.toBox(box) <= square,
    meetsTriangle: (corners) => nearest.toTriangle(corners) <= square,
  }, options);
}
