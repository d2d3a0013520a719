// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// The rectangle of least area around some points.
import { mark, release, take, Vectors } from "./_list.as.ts";
import { cross2, minus, pair, turnBack, unit2, xOf, yOf } from "./_vector2.as.ts";

// The hull is refined so many times, so it has 128 corners at most.
const LEVELS = 6;

/** The direction of the rectangle's longer side, and its corners once that is turned to +X. */
export let direction = f64x2(0, 0), least = f64x2(0, 0), most = f64x2(0, 0);

let hull = changetype<Vectors>(0), hullCount = 0;

// Adds the corners from `a` up to `b`, of the points that lie to the right of that line.
function wrap(a: v128, b: v128, points: Vectors, count: i32, level: i32): void {
  const along = minus(b, a);
  let outside = 0, farthest = a, depth: f64 = 0;
  for (let i = 0; level < LEVELS && i < count; i++) {
    const point = points[i], side = cross2(minus(point, a), along);
    if (!(side > 0)) continue;
    points[i] = points[outside];
    points[outside++] = point;
    if (side > depth) depth = side, farthest = point;
  }
  if (outside == 0) hull[hullCount++] = a;
  else {
    wrap(a, farthest, points, outside, level + 1);
    wrap(farthest, b, points, outside, level + 1);
  }
}

function bound(points: Vectors, count: i32, along: v128): void {
  let low = f64x2.splat(Infinity), high = f64x2.splat(-Infinity);
  for (let i = 0; i < count; i++) {
    const point = turnBack(points[i], along);
    low = f64x2.pmin(low, point), high = f64x2.pmax(high, point);
  }
  least = low, most = high;
}

/** Sets `direction`, `least` and `most`. The points are shuffled. */
export function fitRectangle(points: Vectors, count: i32): void {
  const marked = mark();
  hull = take<v128>(2 << LEVELS), hullCount = 0;
  let first = points[0], last = first;
  for (let i = 1; i < count; i++) {
    if (xOf(points[i]) < xOf(first)) first = points[i];
    if (xOf(points[i]) > xOf(last)) last = points[i];
  }
  wrap(first, last, points, count, 0);
  wrap(last, first, points, count, 0);
  let best = Infinity;
  direction = pair(1, 0);
  for (let i = 0; i < hullCount; i++) {
    const along = unit2(minus(hull[i + 1 == hullCount ? 0 : i + 1], hull[i]));
    bound(hull, hullCount, along);
    const width = xOf(most) - xOf(least), height = yOf(most) - yOf(least);
    // Of equal areas, as a right triangle has, the squarer one wins.
    const cost = width * height * (1 + 0.02 * abs(width - height) / (width + height));
    if (cost < best) {
      best = cost, direction = width >= height ? along : pair(-yOf(along), xOf(along));
    }
  }
  bound(points, count, direction);
  release(marked);
}
