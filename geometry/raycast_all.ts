import { byDistance, Cast } from "./_bvh_cast.ts";
import type { Bvh } from "./bvh.ts";
import type { InstanceBvh } from "./instance_bvh.ts";
import type { HitOptions, Ray, RayHit, Segment } from "./ray.ts";

/**
 * Finds every triangle that a ray or segment meets, nearest first.
 *
 * A ray exactly through an edge or a vertex meets each triangle there.
 *
 * @example
 * ```ts
 * import { boxMesh, buildBvh, raycastAll } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const { positions, indices } = boxMesh({ size: [2, 2, 2] });
 * using bvh = buildBvh(positions, { indices });
 * const hits = raycastAll(bvh, { origin: [0.5, 0, 5], direction: [0, 0, -1] });
 * assertEquals(hits.map((hit) => [hit.distance, hit.frontFace]), [[4, true], [6, false]]);
 * ```
 */
export function raycastAll(
  target: Bvh | InstanceBvh,
  ray: Ray | Segment,
  options: HitOptions = {},
): RayHit[] {
  const hits: RayHit[] = [];
  new Cast(ray, options).run(target, hits);
  return hits.sort(byDistance);
}
