// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Lets tests and benchmarks call `_bvh_trace.as.ts` as a baking kernel does. The library does not.
import {
  hitDistance,
  hitFront,
  hitInstance,
  hitTriangle,
  hitU,
  hitV,
  setHitFilter,
  setTraceStack,
  TRACE_STACK_BYTES,
  traceAny,
  traceClosest,
} from "./_bvh_trace.as.ts";

/** Refuses the odd triangles of even instances and the reverse, and one corner of all the others. */
function accept(instance: u32, triangle: u32, u: f32, v: f32): bool {
  return !((instance + triangle) & 1) && u - v < 0.5;
}

/** Writes six floats for each ray: distance or −1, u, v, triangle, instance and front. */
export function traceRays(
  pack: usize,
  ray: usize,
  count: u32,
  out: usize,
  mask: u32,
  any: bool,
): void {
  setTraceStack(memory.data(TRACE_STACK_BYTES, 16));
  setHitFilter(accept);
  for (const end = ray + 24 * count; ray < end; ray += 24, out += 24) {
    const origin = v128.load(ray), direction = v128.load(ray, 12);
    const found = any
      ? traceAny(pack, origin, direction, 0, Infinity, mask)
      : traceClosest(pack, origin, direction, 0, Infinity, mask);
    v128.store(out, f32x4(select<f32>(hitDistance, -1, found), hitU, hitV, f32(hitTriangle)));
    store<f32>(out, f32(hitInstance), 16);
    store<f32>(out, f32(hitFront), 20);
  }
}
