// What the functions that cast batches of rays share.
import { Cast, checkRange } from "./_bvh_cast.ts";
import { stateOf } from "./_bvh_state.ts";
import type { Bvh } from "./bvh.ts";
import { InstanceBvh } from "./instance_bvh.ts";
import type { RayHit } from "./ray.ts";
import type { RayBatchOptions, RayHits } from "./ray_batch.ts";

const PROGRESS_RAYS = 4096;

/** Checks a batch and its options, and gives the number of rays. */
export function countRays(
  target: Bvh | InstanceBvh,
  rays: Float32Array,
  options: RayBatchOptions,
): number {
  if (!(target instanceof InstanceBvh)) stateOf(target);
  if (!(rays instanceof Float32Array)) throw new TypeError("rays must be a Float32Array");
  if (rays.length % 6) throw new RangeError(`rays has ${rays.length} numbers; expected 6 a ray`);
  const count = rays.length / 6, { margin = 0, maxDistance = Infinity } = options;
  for (const name of ["maxDistance", "ignoreTriangle", "ignoreInstance"] as const) {
    const values = options[name];
    if (typeof values !== "object" || values.length === count) continue;
    throw new RangeError(`${name} has ${values.length} numbers, but there are ${count} rays`);
  }
  if (typeof maxDistance === "number") checkRange(margin, maxDistance);
  else for (let ray = 0; ray < count; ray++) checkRange(margin, maxDistance[ray]);
  options.signal?.throwIfAborted();
  return count;
}

/** Arrays for `count` hits. */
export function createHits(
  count: number,
  target: Bvh | InstanceBvh,
  { details }: RayBatchOptions,
): RayHits {
  const hits: RayHits = { distance: new Float32Array(count), triangle: new Int32Array(count) };
  if (target instanceof InstanceBvh) hits.instance = new Int32Array(count);
  if (!details) return hits;
  const u = new Float32Array(count), v = new Float32Array(count);
  return { ...hits, point: new Float32Array(3 * count), u, v, frontFace: new Uint8Array(count) };
}

/** Writes a hit, or a miss, into those arrays that there are. */
export function writeHit(hits: RayHits, at: number, hit: RayHit | undefined): void {
  hits.distance[at] = hit?.distance ?? Infinity;
  hits.triangle[at] = hit?.triangle ?? -1;
  hits.point?.set(hit?.point ?? [NaN, NaN, NaN], 3 * at);
  if (hits.instance) hits.instance[at] = hit?.instance ?? -1;
  if (hits.u) hits.u[at] = hit?.u ?? 0;
  if (hits.v) hits.v[at] = hit?.v ?? 0;
  if (hits.frontFace) hits.frontFace[at] = hit?.frontFace ? 1 : 0;
}

/** Tells of progress, and stops if asked to. */
export function reportProgress({ onProgress, signal }: RayBatchOptions, fraction: number): void {
  onProgress?.(fraction);
  signal?.throwIfAborted();
}

/** One ray's value of an option. */
function valueFor(values: number | ArrayLike<number> | undefined, ray: number): number | undefined {
  return typeof values === "object" ? values[ray] : values;
}

/** Hands each ray of a batch to `visit`, as a query of its own. */
export function forEachCast(
  rays: Float32Array,
  options: RayBatchOptions & { any?: boolean },
  visit: (cast: Cast, ray: number) => void,
): void {
  const { any, margin, cullBackFaces, mask, filter, segments } = options, count = rays.length / 6;
  const first = new Float64Array(3), second = new Float64Array(3);
  const line = segments ? { start: first, end: second } : { origin: first, direction: second };
  for (let ray = 0; ray < count; ray++) {
    if (ray % PROGRESS_RAYS === 0) reportProgress(options, ray / count);
    for (let axis = 0; axis < 3; axis++) {
      first[axis] = rays[6 * ray + axis];
      second[axis] = rays[6 * ray + 3 + axis];
    }
    const cast = new Cast(line, {
      any,
      margin,
      cullBackFaces,
      mask,
      maxDistance: valueFor(options.maxDistance, ray),
      ignoreTriangle: valueFor(options.ignoreTriangle, ray),
      ignoreInstance: valueFor(options.ignoreInstance, ray),
      filter: filter && ((hit) => filter(hit, ray)),
    });
    visit(cast, ray);
  }
}
