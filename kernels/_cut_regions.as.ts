// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// Regions: connected sets of triangles that wait to be flattened or split. Each is a run of `order`,
// from a triangle outwards, so that its last triangle is at a far end.
import { Bytes, Ints, mark, release, take, takeFilled, triangleOf } from "./_list.as.ts";
import { creases, twins } from "./_cut_links.as.ts";
import { EMPTY, kinds, triangleCount } from "./_cut_surface.as.ts";

export let order = changetype<Ints>(0);
/** For each triangle: the start of its region, and the side of a split that it is on. */
export let regionOf = changetype<Ints>(0), sides = changetype<Bytes>(0);
/** The region at hand, and the number of splits that led to it. */
export let start = 0, end = 0, depth = 0;

const LOOSE = -2;

let waiting = changetype<Ints>(0), waitingCount = 0;

/** The triangle across a corner's edge, if that is in the region and behind no crease; or −1. */
// @inline
export function neighbour(corner: i32): i32 {
  const twin = twins[corner];
  return twin < 0 || creases[corner] || regionOf[triangleOf(twin)] != start ? -1 : triangleOf(twin);
}

/** Makes a region of each connected part of each side of the region at hand. */
export function separate(): void {
  const marked = mark(), count = end - start, seeds = take<i32>(count);
  memory.copy(seeds.at(0), order.at(start), 4 * count);
  for (let i = 0; i < count; i++) regionOf[seeds[i]] = LOOSE;
  for (let i = 0, filled = start; i < count; i++) {
    if (regionOf[seeds[i]] != LOOSE) continue;
    const first = filled, side = sides[seeds[i]];
    regionOf[seeds[i]] = first;
    order[filled++] = seeds[i];
    for (let at = first; at < filled; at++) {
      for (let corner = 3 * order[at], last = corner + 3; corner < last; corner++) {
        if (twins[corner] < 0 || creases[corner]) continue;
        const other = triangleOf(twins[corner]);
        if (regionOf[other] != LOOSE || sides[other] != side) continue;
        regionOf[other] = first;
        order[filled++] = other;
      }
    }
    waiting[3 * waitingCount] = first;
    waiting[3 * waitingCount + 1] = filled;
    waiting[3 * waitingCount + 2] = depth + 1;
    waitingCount++;
  }
  release(marked);
}

/** Starts with the parts that borders and creases leave. */
export function findRegions(): void {
  order = take<i32>(triangleCount), regionOf = takeFilled<i32>(triangleCount, 255);
  sides = takeFilled<u8>(triangleCount, 0), waiting = take<i32>(3 * triangleCount);
  start = 0, end = 0, depth = 0, waitingCount = 0;
  for (let triangle = 0; triangle < triangleCount; triangle++) {
    if (kinds[triangle] != EMPTY) order[end++] = triangle;
  }
  separate();
}

/** Takes up the next region, if there is one. */
export function nextRegion(): bool {
  if (waitingCount == 0) return false;
  const next = waiting.from(3 * --waitingCount);
  start = next[0], end = next[1], depth = next[2];
  return true;
}
