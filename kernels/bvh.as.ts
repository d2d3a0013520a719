// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Fits the trees in an arena and casts rays at them, for `geometry/_bvh_caster.ts`.
import { aimPrecisely } from "./_bvh_aim.as.ts";
import { ASK_FILTER, Ray } from "./bvh_ray.as.ts";
import { Candidate, Hit, setHitFilter } from "./_bvh_triangle.as.ts";
import { walk, WALK_STACK_BYTES } from "./_bvh_walk.as.ts";

export {
  BATCH_RAYS,
  DISTANCE,
  FAR,
  FRONT,
  IGNORED,
  prepareBatch,
  RAYS,
  TRIANGLE,
  U,
  V,
} from "./_bvh_batch.as.ts";
export { fitTree } from "./_bvh_fit.as.ts";
export { streamRays } from "./_bvh_stream.as.ts";

// @external("env", "listHit")
declare function listHit(distance: f64, triangle: u32, u: f32, v: f32, front: bool): void;

/** Eight doubles: origin, direction, near and far. A hit leaves distance, u, v and front there. */
export const QUERY: usize = memory.data(64, 16);
const STACK: usize = memory.data(WALK_STACK_BYTES, 16);

/** Reports a hit and refuses it, so that the ray goes on to all the others. */
function listAndRefuse(triangle: u32, u: f32, v: f32): bool {
  listHit(Candidate.distance, triangle, u, v, Candidate.front);
  return false;
}

/** Casts the ray in `QUERY` and gives the triangle, or −1. With `ASK_FILTER`, lists every hit instead. */
export function castRay(tree: usize, ignored: i32, flags: u32): i32 {
  Ray.originX = load<f64>(QUERY);
  Ray.originY = load<f64>(QUERY, 8);
  Ray.originZ = load<f64>(QUERY, 16);
  Ray.directionX = load<f64>(QUERY, 24);
  Ray.directionY = load<f64>(QUERY, 32);
  Ray.directionZ = load<f64>(QUERY, 40);
  Ray.near = load<f64>(QUERY, 48);
  Ray.far = load<f64>(QUERY, 56);
  Ray.ignored = ignored;
  Ray.flags = flags;
  if (flags & ASK_FILTER) setHitFilter(listAndRefuse);
  if (!aimPrecisely(tree) || !walk(tree, STACK)) return -1;
  store<f64>(QUERY, Ray.far);
  store<f64>(QUERY, Hit.u, 8);
  store<f64>(QUERY, Hit.v, 16);
  store<f64>(QUERY, f64(Hit.front), 24);
  return Hit.triangle;
}
