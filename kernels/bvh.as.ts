// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Casts rays at the trees in an arena, for `geometry/_bvh_caster.ts`.
import { aimPrecisely } from "./_bvh_aim.as.ts";
import { ASK_FILTER, Ray, RAY_BYTES, setRange } from "./_bvh_ray.as.ts";
import { candidateDistance, candidateFront, setHitFilter } from "./_bvh_triangle.as.ts";
import { walk, WALK_STACK_BYTES } from "./_bvh_walk.as.ts";

export {
  BATCH_RAYS,
  DISTANCE,
  FRONT,
  IGNORED,
  prepareBatch,
  RAYS,
  TRIANGLE,
  U,
  V,
} from "./_bvh_batch.as.ts";
export { streamRays, touched } from "./_bvh_stream.as.ts";

// @external("env", "listHit")
declare function listHit(distance: f64, triangle: u32, u: f32, v: f32, front: bool): void;

/** Eight doubles: origin, direction, near and far. A hit leaves distance, u, v and front there. */
export const QUERY: usize = memory.data(64, 16);
const RAY: usize = memory.data(RAY_BYTES, 16);
const STACK: usize = memory.data(WALK_STACK_BYTES, 16);

/** Reports a hit and refuses it, so that the ray goes on to all the others. */
function listAndRefuse(_instance: u32, triangle: u32, u: f32, v: f32): bool {
  listHit(candidateDistance, triangle, u, v, candidateFront);
  return false;
}

/** Casts the ray in `QUERY` and gives the triangle, or −1. With `ASK_FILTER`, lists every hit instead. */
export function castRay(tree: usize, ignored: i32, flags: u32): i32 {
  const ray = changetype<Ray>(RAY);
  ray.originX = load<f64>(QUERY);
  ray.originY = load<f64>(QUERY, 8);
  ray.originZ = load<f64>(QUERY, 16);
  ray.directionX = load<f64>(QUERY, 24);
  ray.directionY = load<f64>(QUERY, 32);
  ray.directionZ = load<f64>(QUERY, 40);
  if (!aimPrecisely(ray, tree)) return -1;
  setRange(ray, load<f64>(QUERY, 48), load<f64>(QUERY, 56));
  ray.ignored = ignored;
  ray.flags = flags;
  if (flags & ASK_FILTER) setHitFilter(listAndRefuse);
  if (!walk<f64>(ray, tree, STACK)) return -1;
  store<f64>(QUERY, ray.far);
  store<f64>(QUERY, ray.u, 8);
  store<f64>(QUERY, ray.v, 16);
  store<f64>(QUERY, f64(ray.front), 24);
  return ray.triangle;
}
