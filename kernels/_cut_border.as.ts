// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// What a flat chart's border tells: if no triangle has turned over, the chart covers a point as often
// as its border winds around it.
import { Ints, nextCorner, take, takeFilled, Vectors } from "./_list.as.ts";
import * as chart from "./_cut_chart.as.ts";
import { noise, pointAt } from "./_cut_surface.as.ts";
import * as rectangle from "./_hull.as.ts";
import { cross2, left, length2, minus, plus, scaled, turnBack, xOf, yOf } from "./_vector2.as.ts";
import { distance, times } from "./_vector3.as.ts";

// A border that needs more comparisons an edge than this is not looked into.
const MAX_WORK = 4000;
// Parts of a chart that come within so many texels of each other must be about as near in space.
const REACH = 2, MAX_CELLS = 256;

/** The sides of the chart's rectangle, and its longest edge. */
export let width: f64 = 0, height: f64 = 0, longest: f64 = 0;

// For each edge: its corner, and its ends within the rectangle.
let corners = changetype<Ints>(0), starts = changetype<Vectors>(0), ends = changetype<Vectors>(0);
let count = 0, tolerance: f64 = 0;

// @inline
function inRectangle(corner: i32): v128 {
  return minus(
    turnBack(chart.points[chart.vertices[corner]], rectangle.direction),
    rectangle.least,
  );
}

/** Finds the border; false for a closed surface, which has none. */
export function loadBorder(): bool {
  corners = take<i32>(3 * chart.count), count = 0;
  for (let c = 0; c < 3 * chart.count; c++) if (chart.twins[c] < 0) corners[count++] = c;
  if (count == 0) return false;
  starts = take<v128>(count), ends = take<v128>(count);
  for (let i = 0; i < count; i++) starts[i] = chart.points[chart.vertices[corners[i]]];
  rectangle.fitRectangle(starts, count);
  const size = minus(rectangle.most, rectangle.least);
  width = xOf(size), height = yOf(size), longest = 0;
  for (let i = 0; i < count; i++) {
    starts[i] = inRectangle(corners[i]);
    ends[i] = inRectangle(nextCorner(corners[i]));
    longest = max(longest, length2(minus(ends[i], starts[i])));
  }
  // The two sides of a crack, as at a T-junction, may cross by rounding.
  tolerance = min(2 * noise, 1e-4 * width) + 1e-7 * width;
  return width > 0 && width < Infinity;
}

// Whether the ends of edge `j` are well on either side of edge `i`.
// @inline
function straddles(i: i32, j: i32): bool {
  const along = minus(ends[i], starts[i]);
  const a = cross2(along, minus(starts[j], starts[i])),
    b = cross2(along, minus(ends[j], starts[i]));
  return a * b < 0 && min(abs(a), abs(b)) > tolerance * length2(along);
}

function anyCross(edges: Ints, edgeCount: i32): bool {
  for (let a = 1; a < edgeCount; a++) {
    const i = edges[a], low = f64x2.pmin(starts[i], ends[i]), high = f64x2.pmax(starts[i], ends[i]);
    for (let b = 0; b < a; b++) {
      const j = edges[b], below = f64x2.lt(f64x2.pmax(starts[j], ends[j]), low);
      if (v128.any_true(v128.or(below, f64x2.gt(f64x2.pmin(starts[j], ends[j]), high)))) continue;
      if (straddles(i, j) && straddles(j, i)) return true;
    }
  }
  return false;
}

function windingAt(point: v128, edges: Ints, edgeCount: i32): i32 {
  let winding = 0;
  for (let k = 0; k < edgeCount; k++) {
    const a = starts[edges[k]], b = ends[edges[k]], forward = xOf(a) <= xOf(point);
    if (forward == xOf(b) <= xOf(point)) continue;
    if (cross2(minus(b, a), minus(point, a)) > 0 == forward) winding += forward ? 1 : -1;
  }
  return winding;
}

// @inline
function cellAt(x: f64, scale: f64, cells: i32): i32 {
  return min(max(i32(x * scale), 0), cells - 1);
}

/** Whether the chart lies on itself. Edges are compared within upright slabs. */
export function overlaps(): bool {
  let travel: f64 = 0;
  for (let i = 0; i < count; i++) travel += abs(xOf(ends[i]) - xOf(starts[i]));
  const slabs = 1 + i32(count * min(0.25, width / travel)), scale = slabs / width;
  const firsts = takeFilled<i32>(slabs + 1, 0), edges = take<i32>(4 * count + 4);
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0; i < count; i++) {
      const a = cellAt(xOf(starts[i]), scale, slabs), b = cellAt(xOf(ends[i]), scale, slabs);
      for (let slab = min(a, b); slab <= max(a, b); slab++) {
        firsts[slab] = firsts[slab] + (pass ? -1 : 1);
        if (pass) edges[firsts[slab]] = i;
      }
    }
    if (pass) break;
    let work: f64 = 0;
    for (let slab = 0; slab < slabs; slab++) work += f64(firsts[slab]) * firsts[slab];
    if (work > f64(MAX_WORK) * count) return true;
    for (let slab = 1; slab <= slabs; slab++) firsts[slab] = firsts[slab] + firsts[slab - 1];
  }
  for (let slab = 0; slab < slabs; slab++) {
    if (anyCross(edges.from(firsts[slab]), firsts[slab + 1] - firsts[slab])) return true;
  }
  // Layers that lie exactly on each other have no edges that cross.
  for (let i = 0; i < count; i++) {
    const along = minus(ends[i], starts[i]), inward = scaled(left(along), 1 / length2(along));
    const probe = plus(plus(starts[i], scaled(along, 0.47)), scaled(inward, 2 * tolerance));
    const slab = cellAt(xOf(probe), scale, slabs);
    if (windingAt(probe, edges.from(firsts[slab]), firsts[slab + 1] - firsts[slab]) > 1) {
      return true;
    }
  }
  return false;
}

/** Whether parts that are far apart in space would share texels, as the ends of a spiral ramp can. */
export function bleeds(): bool {
  const cell = max<f64>(REACH, width / MAX_CELLS), scale = 1 / cell;
  if (width < 3 * cell) return false;
  const columns = i32(width * scale) + 1, rows = i32(height * scale) + 1, stride = columns + 2;
  // The point in space that was last seen in each cell, or NaN; a ring of cells goes around them.
  const seen = takeFilled<v128>(stride * (rows + 2), 255).from(stride + 1);
  for (let i = 0; i < count; i++) {
    const from = pointAt(chart.placeOf[chart.vertices[corners[i]]]);
    const inSpace = f32x4.sub(pointAt(chart.placeOf[chart.vertices[nextCorner(corners[i])]]), from);
    const along = minus(ends[i], starts[i]), steps = i32(length2(along) * scale) + 1;
    for (let step = 0; step < steps; step++) {
      const t = f64(step) / steps, flat = plus(starts[i], scaled(along, t));
      const point = f32x4.add(from, times(inSpace, <f32> t));
      const at = cellAt(yOf(flat), scale, rows) * stride + cellAt(xOf(flat), scale, columns);
      for (let row = at - stride; row <= at + stride; row += stride) {
        for (let k = -1; k <= 1; k++) if (distance(seen[row + k], point) > 5 * cell) return true;
      }
      seen[at] = point;
    }
  }
  return false;
}
