import { runSearch } from "./_bvh_search.ts";
import type { Bvh } from "./bvh.ts";
import type { InstanceBvh } from "./instance_bvh.ts";
import type { OverlapOptions, TriangleList } from "./triangle_list.ts";

/** A region of space, by what it overlaps. */
export interface Region {
  meetsBox(box: Float64Array): boolean;
  meetsTriangle(corners: Float64Array): boolean;
}

/** Lists the triangles that overlap a region. */
export function listOverlaps(
  target: Bvh | InstanceBvh,
  region: Region,
  { mask, maxCount = Infinity }: OverlapOptions,
): TriangleList {
  if (!(maxCount >= 0)) throw new RangeError(`maxCount must be at least 0, not ${maxCount}`);
  const triangles: number[] = [], instances: number[] = [];
  runSearch(target, {
    limit: 0,
    gap: (box) => region.meetsBox(box) ? 0 : 1,
    visit(corners, triangle, instance) {
      if (triangles.length < maxCount && region.meetsTriangle(corners)) {
        triangles.push(triangle);
        instances.push(instance);
      }
      if (triangles.length >= maxCount) this.limit = -1;
    },
  }, mask);
  return { triangle: new Int32Array(triangles), instance: new Int32Array(instances) };
}
