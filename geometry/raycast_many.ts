import { countRays, createHits, forEachCast, reportProgress, writeHit } from "./_bvh_batch.ts";
import {
  ANY_HIT,
  casterOf,
  CULL_BACK,
  DETAILS,
  IGNORING,
  OWN_FAR,
  SEGMENTS,
} from "./_bvh_caster.ts";
import { stateOf } from "./_bvh_state.ts";
import { Bvh } from "./bvh.ts";
import type { InstanceBvh } from "./instance_bvh.ts";
import type { RayBatchOptions, RayHitDetails, RayHits } from "./ray_batch.ts";

/** Options for {@linkcode raycastMany}. */
export interface RaycastManyOptions extends RayBatchOptions {
  /** Takes the first hit that is found instead of the nearest, which is quicker. */
  any?: boolean;
  /** Arrays to fill and return instead of new ones, such as those of an earlier call. */
  out?: RayHits;
}

/** Checks that `out` has the arrays that `needed` has, and that all its arrays hold `count` hits. */
function checkRoom(out: RayHits, needed: RayHits, count: number): void {
  for (const name of Object.keys({ ...needed, ...out }) as (keyof RayHits)[]) {
    const length = name === "point" ? 3 * count : count;
    if ((out[name]?.length ?? -1) >= length || !(out[name] ?? needed[name])) continue;
    throw new RangeError(`out.${name} must hold at least ${length} numbers`);
  }
}

/** Gives each ray of a part of the batch its value of an option. */
function fill(
  part: Int32Array | Float32Array,
  values: number | ArrayLike<number>,
  first: number,
): void {
  if (typeof values === "number") part.fill(values);
  else for (let i = 0; i < part.length; i++) part[i] = values[first + i];
}

/** Casts as many rays from `first` on as the kernel takes at once, and gives their end. */
function castPart(
  bvh: Bvh,
  rays: Float32Array,
  first: number,
  hits: RayHits,
  options: RaycastManyOptions,
): number {
  const { margin = 0, maxDistance = Infinity, ignoreTriangle = -1 } = options;
  const { arena, address } = stateOf(bvh).block, caster = casterOf(arena);
  const count = Math.min(caster.batchRays, rays.length / 6 - first);
  const hasOwnFar = typeof maxDistance !== "number";
  const isIgnoring = ignoreTriangle !== -1, hasDetails = hits.u ?? hits.v ?? hits.frontFace;
  const flags = (options.any ? ANY_HIT : 0) | (options.cullBackFaces ? CULL_BACK : 0) |
    (options.segments ? SEGMENTS : 0) | (hasOwnFar ? OWN_FAR : 0) | (isIgnoring ? IGNORING : 0) |
    (hasDetails ? DETAILS : 0);
  caster.rays.set(rays.subarray(6 * first, 6 * (first + count)));
  if (isIgnoring) fill(caster.ignored.subarray(0, count), ignoreTriangle, first);
  if (hasOwnFar) fill(caster.far.subarray(0, count), maxDistance, first);
  caster.prepareBatch(address, count, margin, hasOwnFar ? 0 : maxDistance, flags);
  caster.streamRays(address, count);
  for (const name of ["distance", "triangle", "u", "v", "frontFace"] as const) {
    hits[name]?.set(caster[name].subarray(0, count), first);
  }
  return first + count;
}

/** Fills in the points of the hits from their distances. */
function findPoints(rays: Float32Array, { distance, point }: RayHits, segments = false): void {
  for (let ray = 0, at = 0; point && at < rays.length; ray++, at += 6) {
    const x = rays[at], y = rays[at + 1], z = rays[at + 2], from = Number(segments);
    const dx = rays[at + 3] - from * x, dy = rays[at + 4] - from * y, dz = rays[at + 5] - from * z;
    const unit = segments ? Math.sqrt(dx * dx + dy * dy + dz * dz) : 1;
    const along = distance[ray] < Infinity ? distance[ray] / unit : NaN;
    point[3 * ray] = x + along * dx;
    point[3 * ray + 1] = y + along * dy;
    point[3 * ray + 2] = z + along * dz;
  }
}

/**
 * Finds the nearest hit of each ray in a batch: six floats a ray, its origin and its direction.
 *
 * On a `Bvh` and without a `filter`, this is the fastest way to cast rays.
 *
 * @example
 * ```ts
 * import { boxMesh, buildBvh, raycastMany } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const { positions, indices } = boxMesh({ size: [2, 2, 2] });
 * using bvh = buildBvh(positions, { indices });
 * const rays = new Float32Array([0.5, 0, 5, 0, 0, -1, 0.5, 0, 5, 0, 0, 1]);
 * const { distance, triangle } = raycastMany(bvh, rays);
 * assertEquals([...distance], [4, Infinity]);
 * assertEquals(triangle[1], -1);
 * ```
 */
export function raycastMany(
  target: Bvh | InstanceBvh,
  rays: Float32Array,
  options: RaycastManyOptions & { details: true },
): RayHits & RayHitDetails;
/** Finds the nearest hit of each ray in a batch, as a distance and a triangle. */
export function raycastMany(
  target: Bvh | InstanceBvh,
  rays: Float32Array,
  options?: RaycastManyOptions,
): RayHits;
export function raycastMany(
  target: Bvh | InstanceBvh,
  rays: Float32Array,
  options: RaycastManyOptions = {},
): RayHits {
  const count = countRays(target, rays, options);
  const hits = options.out ?? createHits(count, target, options);
  if (options.out) checkRoom(hits, createHits(0, target, options), count);
  if (target instanceof Bvh && !options.filter) {
    for (let done = 0; done < count; done = castPart(target, rays, done, hits, options)) {
      reportProgress(options, done / count);
    }
    findPoints(rays, hits, options.segments);
    hits.instance?.fill(-1, 0, count);
  } else {
    forEachCast(rays, options, (cast, ray) => writeHit(hits, ray, cast.run(target)));
  }
  options.onProgress?.(1);
  return hits;
}
