// Counts refits, so that a top level knows when to look at its trees again.
import { isInUse } from "./_bvh_state.ts";
import type { Bvh } from "./bvh.ts";

/** How often any tree has changed. */
export let changeCount = 0;

const times = /* @__PURE__ */ new WeakMap<Bvh, number>();

/** The value of `changeCount` when a tree last changed; 0 if it never has, or is disposed. */
export function changedAt(bvh: Bvh): number {
  return isInUse(bvh) ? times.get(bvh) ?? 0 : 0;
}

/** Notes that the triangles of a tree have moved. */
export function markChanged(bvh: Bvh): void {
  times.set(bvh, ++changeCount);
}
