import { countRays, createHits, forEachCast, writeHit } from "./_bvh_batch.ts";
import { byDistance } from "./_bvh_cast.ts";
import type { Bvh } from "./bvh.ts";
import type { InstanceBvh } from "./instance_bvh.ts";
import type { RayHit } from "./ray.ts";
import type { RayBatchOptions, RayHits } from "./ray_batch.ts";

/** All the hits of a batch, ray after ray, each ray's nearest first. */
export interface RayHitLists extends RayHits {
  /** The hits of ray `i` are those from `offsets[i]` up to `offsets[i + 1]`. */
  offsets: Uint32Array;
}

/**
 * Finds every hit of each ray in a batch: six floats a ray, its origin and its direction.
 *
 * @example
 * ```ts
 * import { boxMesh, buildBvh, raycastManyAll } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const { positions, indices } = boxMesh({ size: [2, 2, 2] });
 * using bvh = buildBvh(positions, { indices });
 * const rays = new Float32Array([0.5, 0, 5, 0, 0, -1, 0.5, 0, 0, 0, 0, 1]);
 * const { offsets, distance } = raycastManyAll(bvh, rays);
 * assertEquals([...offsets], [0, 2, 3]);
 * assertEquals([...distance], [4, 6, 1]);
 * ```
 */
export function raycastManyAll(
  target: Bvh | InstanceBvh,
  rays: Float32Array,
  options: RayBatchOptions = {},
): RayHitLists {
  const offsets = new Uint32Array(countRays(target, rays, options) + 1);
  let hits = createHits(offsets.length, target, options), count = 0;
  const resize = (length: number) => {
    const resized = createHits(length, target, options);
    for (const name of Object.keys(hits) as (keyof RayHits)[]) {
      resized[name]!.set(hits[name]!.subarray(0, name === "point" ? 3 * count : count));
    }
    hits = resized;
  };
  forEachCast(rays, options, (cast, ray) => {
    const list: RayHit[] = [];
    cast.run(target, list);
    if (count + list.length > hits.distance.length) resize(2 * (count + list.length));
    for (const hit of list.sort(byDistance)) writeHit(hits, count++, hit);
    offsets[ray + 1] = count;
  });
  resize(count);
  options.onProgress?.(1);
  return { ...hits, offsets };
}
