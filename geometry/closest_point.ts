import { checkRange } from "./_bvh_cast.ts";
import { Nearest, weigh } from "./_bvh_nearest.ts";
import { runSearch } from "./_bvh_search.ts";
import type { Bvh } from "./bvh.ts";
import type { InstanceBvh } from "./instance_bvh.ts";
import type { Vec3 } from "./mesh.ts";
import type { HitOptions, TrianglePoint } from "./ray.ts";

/** Options for {@linkcode closestPoint}. */
export type ClosestPointOptions = Pick<HitOptions, "maxDistance" | "mask">;

/**
 * Finds the point on the triangles of a tree that is nearest to a given point, if any is in reach.
 *
 * @example
 * ```ts
 * import { boxMesh, buildBvh, closestPoint } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const { positions, indices } = boxMesh({ size: [2, 2, 2] });
 * using bvh = buildBvh(positions, { indices });
 * const nearest = closestPoint(bvh, [4, 5, 0]);
 * assertEquals(nearest?.point, [1, 1, 0]);
 * assertEquals(nearest?.distance, 5);
 * ```
 */
export function closestPoint(
  target: Bvh | InstanceBvh,
  point: ArrayLike<number>,
  { maxDistance = Infinity, mask }: ClosestPointOptions = {},
): TrianglePoint | undefined {
  checkRange(0, maxDistance);
  const nearest = new Nearest(point);
  let best: TrianglePoint | undefined;
  runSearch(target, {
    limit: Math.min(maxDistance ** 2, Number.MAX_VALUE),
    gap: (box) => nearest.toBox(box),
    visit(corners, triangle, instance) {
      const square = nearest.toTriangle(corners), { u, v } = nearest;
      if (square > this.limit || (best && square === this.limit)) return;
      this.limit = square;
      const point: Vec3 = [
        weigh(corners, 0, u, v),
        weigh(corners, 1, u, v),
        weigh(corners, 2, u, v),
      ];
      best = { distance: Math.sqrt(square), point, triangle, instance, u, v };
    },
  }, mask);
  return best;
}
