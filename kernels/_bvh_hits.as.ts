// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Measures the triangles that the rays of a batch may have hit, and records the best. It does what
// `keepHits` does for one ray, but without branching on how many there are or whether one is nearer:
// in buildings, neither can be predicted.
import { DETAILS, DISTANCE, FRONT, IGNORED, IGNORING, near, RAYS } from "./_bvh_batch.as.ts";
import { SEGMENTS, TRIANGLE, U, V } from "./_bvh_batch.as.ts";
import { Candidate, measure, measureGrazing } from "./_bvh_triangle.as.ts";
import { MORE, PACKET_NUMBERS } from "./bvh_layout.as.ts";
import { AT_HIT, Ends, RAYS_IN_FLIGHT, referenceOf, slotOf } from "./bvh_queues.as.ts";
import { SLOT_INVERSE, SLOT_OWN, SLOT_SHEAR, SLOT_TURNED } from "./bvh_queues.as.ts";
import { ANY_HIT, CULL_BACK, Ray, widen } from "./bvh_ray.as.ts";

/** The entries that have a further triangle to measure. */
const AGAIN: usize = memory.data(8 * RAYS_IN_FLIGHT, 16);
/** Takes what is stored for a triangle that is not kept. */
const SINK: usize = memory.data(SLOT_OWN + 16, 16);

/** Decides a triangle that the ray in a slot grazes. */
function decideGrazing(slot: usize, lane: usize, flags: u32): bool {
  const turned = v128.load(slot, SLOT_TURNED), tag: u32 = i32x4.extract_lane(turned, 3);
  widen(v128.load(RAYS + 6 * (tag & ~3)), v128.load(RAYS + 12 + 6 * (tag & ~3)));
  if (flags & SEGMENTS) {
    Ray.directionX -= Ray.originX, Ray.directionY -= Ray.originY, Ray.directionZ -= Ray.originZ;
  }
  Ray.axis = tag & 3, Ray.turned = turned, Ray.shear = v128.load(slot, SLOT_SHEAR);
  return measureGrazing(lane);
}

/** Measures one triangle for the ray in a slot, and records it if it is the best so far. */
// @inline
function recordHit(slot: usize, lane: usize, flags: u32): void {
  const at = load<u32>(slot, SLOT_TURNED + 12) & ~3, ray = 6 * at;
  const x: f64 = load<f32>(ray, RAYS), y: f64 = load<f32>(ray, RAYS + 4);
  const z: f64 = load<f32>(ray, RAYS + 8);
  let dx: f64 = load<f32>(ray, RAYS + 12), dy: f64 = load<f32>(ray, RAYS + 16);
  let dz: f64 = load<f32>(ray, RAYS + 20), unit: f64 = 1, least = near;
  if (flags & SEGMENTS) {
    dx -= x, dy -= y, dz -= z;
    unit = sqrt(dx * dx + dy * dy + dz * dz), least /= unit;
  }
  if (!measure(lane, x, y, z, dx, dy, dz) && !decideGrazing(slot, lane, flags)) return;
  const distance = Candidate.distance, triangle = load<u32>(lane, PACKET_NUMBERS) & ~MORE;
  let isKept = u32(distance >= least) & u32(distance <= load<f64>(slot, SLOT_OWN));
  if (flags & IGNORING) isKept &= u32(triangle != load<u32>(at, IGNORED));
  if (flags & CULL_BACK) isKept &= u32(Candidate.front);
  // The absolute value turns −0 into 0. A ray that wants any hit is left nothing to reach.
  const far = abs(distance), target = select<usize>(slot, SINK, isKept);
  const farBits = reinterpret<i32>(f32(far - load<f64>(slot, SLOT_OWN + 8))) + 1;
  store<f64>(target, flags & ANY_HIT ? -1 : far, SLOT_OWN);
  store<i32>(target, flags & ANY_HIT ? i32.MIN_VALUE : farBits, SLOT_INVERSE + 12);
  store<f32>(select<usize>(DISTANCE + at, SINK, isKept), f32(far * unit));
  store<u32>(select<usize>(TRIANGLE + at, SINK, isKept), triangle);
  if (!(flags & DETAILS)) return;
  store<f32>(select<usize>(U + at, SINK, isKept), abs(f32(Candidate.u)));
  store<f32>(select<usize>(V + at, SINK, isKept), abs(f32(Candidate.v)));
  store<bool>(select<usize>(FRONT + at / 4, SINK, isKept), Candidate.front);
}

/** Works off the queue of hits, a triangle of each entry a round, and leaves the queue as it is. */
export function stepHits(): void {
  const flags = Ray.flags;
  for (let at: usize = AT_HIT, end = Ends.hits; at < end; at = AGAIN) {
    let again = AGAIN;
    for (; at < end; at += 8) {
      const entry = load<u64>(at), found = referenceOf(entry), rest = found & found - 1;
      store<u64>(again, u64(rest) << 32 | u32(entry));
      again += 8 * u32((rest & 15) != 0);
      recordHit(slotOf(entry), (found & ~15) + 4 * ctz(found), flags);
    }
    end = again;
  }
}
