// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// Gets the charts of a mesh ready to pack: undoes what a matrix would stretch them by, turns each into
// its least rectangle, and finds its outline there.
import { Doubles, Floats, Ints, mark, mixVector, nextCorner, openStack } from "./_list.as.ts";
import { release, slotsFor, take, takeFilled, Vectors } from "./_list.as.ts";
import * as rectangle from "./_hull.as.ts";
import {
  cross2,
  dot2,
  length2,
  minus,
  pair,
  plus,
  scaled,
  turnBack,
  xOf,
  yOf,
} from "./_vector2.as.ts";
import { same } from "./_vector3.as.ts";

/** Eleven numbers a chart, as geometry/_outlines.ts reads them, and four floats an edge. */
export let records = changetype<Doubles>(0), edges = changetype<Floats>(0), edgeCount = 0;

let positions = changetype<Floats>(0), sources = changetype<Ints>(0), indices = changetype<Ints>(0);
let points = changetype<Vectors>(0), metric = changetype<Doubles>(0);
// The area of the chart at hand in the world, and where its points' +X and +Y are to go.
let area: f64 = 0, alongX = f64x2(0, 0), alongY = f64x2(0, 0);

// @inline
function pointAt(corner: i32): v128 {
  return points[indices[corner]];
}

// @inline
function mapped(point: v128): v128 {
  return plus(scaled(alongX, xOf(point)), scaled(alongY, yOf(point)));
}

// Finds the linear map after which the chart is, on the whole, as it is in the world.
function undoStretch(triangles: Ints, count: i32): void {
  const m = metric;
  let xx: f64 = 0, xy: f64 = 0, yy: f64 = 0, flatArea: f64 = 0;
  // The squared lengths of edges in the world, and the same as a quadratic form in the chart.
  let squares: f64 = 0, byX = pair(0, 0), byY = byX;
  area = 0;
  for (let i = 0; i < count; i++) {
    const corner = 3 * triangles[i], a = positions.from(3 * sources[indices[corner]]);
    const b = positions.from(3 * sources[indices[corner + 1]]);
    const c = positions.from(3 * sources[indices[corner + 2]]);
    const b0 = <f64> b[0] - a[0], b1 = <f64> b[1] - a[1], b2 = <f64> b[2] - a[2];
    const c0 = <f64> c[0] - a[0], c1 = <f64> c[1] - a[1], c2 = <f64> c[2] - a[2];
    const first = minus(pointAt(corner + 1), pointAt(corner));
    const second = minus(pointAt(corner + 2), pointAt(corner));
    // The map from the chart to the world, but for its scale, has the columns `u` and `v`.
    let uu: f64 = 0, uv: f64 = 0, vv: f64 = 0, pp: f64 = 0, pq: f64 = 0, qq: f64 = 0;
    for (let axis = 0; axis < 3; axis++) {
      const p = m[axis] * b0 + m[3 + axis] * b1 + m[6 + axis] * b2;
      const q = m[axis] * c0 + m[3 + axis] * c1 + m[6 + axis] * c2;
      const u = p * yOf(second) - q * yOf(first), v = q * xOf(first) - p * xOf(second);
      uu += u * u, uv += u * v, vv += v * v, pp += p * p, pq += p * q, qq += q * q;
    }
    const twice = sqrt(pp * qq - pq * pq), weight = twice / (uu + vv);
    flatArea += abs(cross2(first, second)) / 2;
    squares += pp + qq;
    byX = plus(byX, plus(scaled(first, xOf(first)), scaled(second, xOf(second))));
    byY = plus(byY, plus(scaled(first, yOf(first)), scaled(second, yOf(second))));
    if (!(weight > 0 && weight < Infinity)) continue;
    area += twice / 2, xx += weight * uu, xy += weight * uv, yy += weight * vv;
  }
  // The square root of that mean metric, scaled to give the chart its area.
  const root = sqrt(xx * yy - xy * xy);
  alongX = pair(xx + root, xy), alongY = pair(xy, yy + root);
  const flatSquares = dot2(mapped(byX), alongX) + dot2(mapped(byY), alongY);
  const byArea = sqrt(area / flatArea / cross2(alongX, alongY));
  // A sliver's area is mostly rounding, and must not make it long.
  const byLength = sqrt(squares / flatSquares), scale = byArea < 2 * byLength ? byArea : byLength;
  if (scale > 0 && scale < Infinity) alongX = scaled(alongX, scale), alongY = scaled(alongY, scale);
  else alongX = pair(1, 0), alongY = pair(0, 1), area = 0;
}

// Lists the corners whose edge no other triangle of the chart has, and gives their number.
function findBorder(triangles: Ints, count: i32, border: Ints): i32 {
  const marked = mark(), mask = slotsFor(3 * count) - 1, table = takeFilled<i32>(mask + 1, 255);
  const odd = take<u8>(mask + 1);
  for (let i = 0; i < count; i++) {
    for (let corner = 3 * triangles[i], last = corner + 3; corner < last; corner++) {
      const a = pointAt(corner), b = pointAt(nextCorner(corner));
      let slot = i32(mixVector(0, i64x2.add(a, b)) >> 32) & mask, other = table[slot];
      for (; other >= 0; slot = slot + 1 & mask, other = table[slot]) {
        const c = pointAt(other), d = pointAt(nextCorner(other));
        if (same(a, d) && same(b, c) || same(a, c) && same(b, d)) break;
      }
      odd[slot] = other < 0 ? 1 : odd[slot] ^ 1;
      table[slot] = corner;
    }
  }
  let found = 0;
  for (let slot = 0; slot <= mask; slot++) {
    if (table[slot] >= 0 && odd[slot]) border[found++] = table[slot];
  }
  release(marked);
  return found;
}

function outlineChart(triangles: Ints, count: i32, record: Doubles): void {
  undoStretch(triangles, count);
  const border = take<i32>(3 * count), found = findBorder(triangles, count, border);
  const ends = take<v128>(2 * found), origin = pointAt(3 * triangles[0]);
  for (let i = 0; i < found; i++) {
    ends[2 * i] = mapped(minus(pointAt(border[i]), origin));
    ends[2 * i + 1] = mapped(minus(pointAt(nextCorner(border[i])), origin));
  }
  const shuffled = take<v128>(2 * found + 1);
  shuffled[2 * found] = pair(0, 0);
  memory.copy(shuffled.at(0), ends.at(0), 32 * found);
  rectangle.fitRectangle(shuffled, 2 * found + 1);
  const along = rectangle.direction, least = rectangle.least;
  const size = f64x2.pmax(minus(rectangle.most, least), f64x2.splat(1e-150));
  let perimeter: f64 = 0;
  for (let i = 0; i < 2 * found; i++) {
    const point = f64x2.div(minus(turnBack(ends[i], along), least), size);
    edges[4 * edgeCount + 2 * i] = <f32> xOf(point);
    edges[4 * edgeCount + 2 * i + 1] = <f32> yOf(point);
    if (i & 1) perimeter += length2(minus(ends[i], ends[i - 1]));
  }
  const out = changetype<Vectors>(record);
  out[0] = f64x2.div(turnBack(alongX, along), size);
  out[1] = f64x2.div(turnBack(alongY, along), size);
  out[2] = f64x2.div(minus(turnBack(mapped(f64x2.neg(origin)), along), least), size);
  out[3] = area > 0 ? size : pair(0, 0);
  record[8] = area, record[9] = area > 0 ? perimeter : 0, record[10] = found;
  edgeCount += found;
}

/** `metricAt` has nine numbers: a matrix without its translation. Every chart has a triangle. */
export function outline(
  positionsAt: Floats,
  sourcesAt: Ints,
  indicesAt: Ints,
  triangleCharts: Ints,
  pointsAt: Vectors,
  metricAt: Doubles,
  triangleCount: i32,
  chartCount: i32,
  free: usize,
  end: usize,
): void {
  openStack(free, end);
  positions = positionsAt, sources = sourcesAt, indices = indicesAt;
  points = pointsAt, metric = metricAt;
  records = take<f64>(11 * chartCount), edges = take<f32>(12 * triangleCount), edgeCount = 0;
  const firsts = takeFilled<i32>(chartCount + 2, 0).from(1), sorted = take<i32>(triangleCount);
  for (let t = 0; t < triangleCount; t++) firsts[triangleCharts[t]] = firsts[triangleCharts[t]] + 1;
  for (let chart = 0; chart <= chartCount; chart++) {
    firsts[chart] = firsts[chart] + firsts[chart - 1];
  }
  for (let t = triangleCount - 1; t >= 0; t--) {
    const at = firsts[triangleCharts[t]] - 1;
    firsts[triangleCharts[t]] = at;
    sorted[at] = t;
  }
  for (let chart = 0; chart < chartCount; chart++) {
    const marked = mark(), first = firsts[chart];
    outlineChart(sorted.from(first), firsts[chart + 1] - first, records.from(11 * chart));
    release(marked);
  }
}
