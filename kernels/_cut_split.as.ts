// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Splits the region at hand, along a line without teeth or specks.
import { mark, release, take, triangleOf } from "./_list.as.ts";
import { twins } from "./_cut_links.as.ts";
import { depth, end, neighbour, order, separate, sides, start } from "./_cut_regions.as.ts";
import { chooseSides, cutCost } from "./_cut_sides.as.ts";
import { areaOf } from "./_cut_surface.as.ts";

// From this depth on regions are halved, by area and then by count, so no input takes quadratic time.
const EVEN_DEPTH = 32, BLIND_DEPTH = 48;
// A part that is smaller than this share of the largest on its side changes sides.
const SPECK: f32 = 0.15;
const SEEN: u8 = 2;

// Moves each triangle to the side that shortens the cut, and then looks at its neighbours again.
function straighten(): void {
  const count = end - start, stack = take<i32>(count + 3);
  for (let i = start, budget = 2 * count; i < end; i++) {
    stack[0] = order[i];
    for (let top = 1; top > 0;) {
      const triangle = stack[--top];
      let across = false, saving: f32 = 0;
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        const other = neighbour(corner);
        if (other >= 0 && sides[other] != sides[triangle]) across = true;
      }
      for (let corner = 3 * triangle; across && corner < 3 * triangle + 3; corner++) {
        const other = neighbour(corner);
        if (other < 0) continue;
        saving += cutCost(corner, triangle, other) * (sides[other] != sides[triangle] ? 1 : -1.01);
      }
      if (!(saving > 0) || budget-- <= 0) continue;
      sides[triangle] = sides[triangle] ^ 1;
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        if (neighbour(corner) >= 0 && top < count) stack[top++] = neighbour(corner);
      }
    }
  }
}

function dropSpecks(side: u8): void {
  const count = end - start, found = take<i32>(count), ends = take<i32>(count);
  const areas = take<f32>(count);
  let filled = 0, parts = 0, largest: f32 = 0;
  for (let i = start; i < end; i++) {
    if (sides[order[i]] != side) continue;
    let area: f32 = 0, at = filled;
    sides[order[i]] = SEEN;
    for (found[filled++] = order[i]; at < filled; at++) {
      area += areaOf(found[at]);
      for (let corner = 3 * found[at], last = corner + 3; corner < last; corner++) {
        const other = neighbour(corner);
        if (other < 0 || sides[other] != side) continue;
        sides[other] = SEEN;
        found[filled++] = other;
      }
    }
    areas[parts] = area;
    ends[parts++] = filled;
    largest = max(largest, area);
  }
  for (let part = 0, at = 0; part < parts; part++) {
    for (; at < ends[part]; at++) {
      sides[found[at]] = areas[part] < SPECK * largest ? side ^ 1 : side;
    }
  }
}

function hasTwoSides(): bool {
  for (let i = start + 1; i < end; i++) if (sides[order[i]] != sides[order[start]]) return true;
  return false;
}

// Each side of a crease takes the triangles that it reaches first.
function partAt(crease: i32): void {
  const queue = take<i32>(end - start);
  for (let i = start; i < end; i++) sides[order[i]] = SEEN;
  queue[0] = triangleOf(crease), queue[1] = triangleOf(twins[crease]);
  sides[queue[0]] = 0, sides[queue[1]] = 1;
  for (let at = 0, filled = 2; at < filled; at++) {
    for (let corner = 3 * queue[at], last = corner + 3; corner < last; corner++) {
      const other = neighbour(corner);
      if (other < 0 || sides[other] != SEEN) continue;
      sides[other] = sides[queue[at]];
      queue[filled++] = other;
    }
  }
}

/** Puts the parts among the waiting regions. `crease` is the corner of one to cut along, or −1. */
export function split(crease: i32): void {
  const marked = mark();
  if (depth < BLIND_DEPTH) {
    if (crease >= 0 && depth < EVEN_DEPTH) partAt(crease);
    else chooseSides(depth >= EVEN_DEPTH);
    const chosen = take<u8>(end - start);
    for (let i = start; i < end; i++) chosen[i - start] = sides[order[i]];
    straighten();
    dropSpecks(0);
    dropSpecks(1);
    if (!hasTwoSides()) { for (let i = start; i < end; i++) sides[order[i]] = chosen[i - start]; }
  }
  if (depth >= BLIND_DEPTH || !hasTwoSides()) {
    for (let i = start; i < end; i++) sides[order[i]] = u8(2 * i < start + end);
  }
  release(marked);
  separate();
}
