// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Rays through the packed scene, which honour alpha.
import { setHitFilter, setTraceStack, traceAny, traceClosest } from "./_bvh_trace.as.ts";
import { saturate } from "./_path_math.as.ts";
import { hash, unit } from "./_path_sampler.as.ts";
import { coverage, instanceRow, surfaceRow, triangleRow } from "./_path_surface.as.ts";
import { bvh } from "./_path_tables.as.ts";

export const FAR: f32 = 1e30;

let salt: u32 = 0;

/** A translucent triangle stops a ray or not by a hash, so the order of traversal does not matter. */
function stopsRay(instance: u32, triangle: u32, u: f32, v: f32): bool {
  const owner = instanceRow(instance), corners = triangleRow(owner, triangle);
  const alpha = coverage(surfaceRow(owner, corners), corners, u, v);
  return alpha >= 1 || unit(hash(hash(salt + instance) + triangle)) < alpha;
}

export function openRays(stack: usize): void {
  setTraceStack(stack);
  setHitFilter(stopsRay);
}

/** Sets the random bits from which the following rays decide what they pass. */
// @inline
export function saltRays(bits: u32): void {
  salt = bits;
}

// @inline
export function closest(origin: v128, direction: v128, length: f32, mask: u32): bool {
  salt += 0x9e3779b9;
  return traceClosest(bvh, origin, direction, 0, length, mask);
}

// @inline
export function blocked(origin: v128, direction: v128, length: f32, mask: u32): bool {
  salt += 0x9e3779b9;
  return traceAny(bvh, origin, direction, 0, length, mask);
}

let passing: f32 = 1;

function dimsRay(instance: u32, triangle: u32, u: f32, v: f32): bool {
  const owner = instanceRow(instance), corners = triangleRow(owner, triangle);
  passing *= 1 - saturate(coverage(surfaceRow(owner, corners), corners, u, v));
  return passing == 0;
}

/** The exact share of light that gets along a segment. */
export function transmittance(origin: v128, direction: v128, length: f32, mask: u32): f32 {
  passing = 1;
  setHitFilter(dimsRay);
  if (blocked(origin, direction, length, mask)) passing = 0;
  setHitFilter(stopsRay);
  return passing;
}
