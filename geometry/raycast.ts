import { Cast } from "./_bvh_cast.ts";
import type { Bvh } from "./bvh.ts";
import type { InstanceBvh } from "./instance_bvh.ts";
import type { Ray, RaycastOptions, RayHit, Segment } from "./ray.ts";

/**
 * Finds the nearest triangle that a ray or segment meets, if any.
 *
 * @example
 * ```ts
 * import { boxMesh, buildBvh, raycast } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const { positions, indices } = boxMesh({ size: [2, 2, 2] });
 * using bvh = buildBvh(positions, { indices });
 * const hit = raycast(bvh, { origin: [0.5, 0, 5], direction: [0, 0, -1] });
 * assertEquals(hit?.point, [0.5, 0, 1]);
 * assertEquals(raycast(bvh, { start: [0.5, 0, 5], end: [0.5, 0, 2] }), undefined);
 * ```
 */
export function raycast(
  target: Bvh | InstanceBvh,
  ray: Ray | Segment,
  options: RaycastOptions = {},
): RayHit | undefined {
  return new Cast(ray, options).run(target);
}
