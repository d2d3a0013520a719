// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// Lessens a flat chart's stretch, "as rigid as possible": each triangle finds the rotation nearest to
// what the map does to it, and the points then fit all those rotations in the least-squares sense.
import { Doubles, nextCorner, previousCorner, take, Vectors } from "./_list.as.ts";
import * as chart from "./_cut_chart.as.ts";
import { areaOf } from "./_cut_surface.as.ts";
import { addEntry, factor, solve, startMatrix } from "./_skyline.as.ts";
import { cross2, dot2, left, minus, plus, scaled, turn, unit2 } from "./_vector2.as.ts";

// A chart whose matrix takes more steps a vertex than this is split instead.
const MAX_WORK = 5000;
// A sliver weighs as if it were this high for its length, or it would turn over at no cost.
const MIN_HEIGHT = 0.05;
// What is left of a triangle's area before it is pushed open, and after.
const COLLAPSED = 0.02, REOPENED = 0.2, MAX_SWEEPS = 24;

/** The root-mean-square stretch, both ways and at the best scale: 1 for none. */
export let stretch: f64 = 0;
/** The area that gets less than half its share of texels in some direction. */
export let starvedArea: f64 = 0;

let weights = changetype<Doubles>(0), sides = changetype<Vectors>(0);

/** Sets `stretch` and `starvedArea`, and each triangle's rotation if asked. */
export function measure(withRotations: bool): void {
  let forth: f64 = 0, back: f64 = 0;
  starvedArea = 0;
  for (let i = 0; i < chart.count; i++) {
    chart.differentiate(i);
    const x = chart.alongX, y = chart.alongY, area: f64 = areaOf(chart.triangles[i]);
    const squares = dot2(x, x) + dot2(y, y), size = max(cross2(x, y), 0.1);
    const inverse = max(squares, 2 * size) / (size * size);
    forth += area * min(squares, 100), back += area * min(inverse, 100);
    if (inverse > 5) starvedArea += area;
    if (withRotations) chart.rotations[i] = unit2(minus(x, left(y)));
  }
  stretch = sqrt(forth * back) / (2 * chart.area);
}

// Rows run against the order in which vertices were reached, which keeps them short.
// @inline
function rowOf(corner: i32): i32 {
  return chart.vertexCount - 1 - chart.vertices[corner];
}

/** Factors the chart's matrix; false if that is not worth it. */
export function prepare(): bool {
  const rows = chart.vertexCount, firsts = take<i32>(rows), shapes = chart.shapes;
  for (let row = 0; row < rows; row++) firsts[row] = row;
  for (let corner = 0; corner < 3 * chart.count; corner++) {
    const a = rowOf(corner), b = rowOf(nextCorner(corner));
    firsts[max(a, b)] = min(firsts[max(a, b)], min(a, b));
  }
  if (!startMatrix(firsts, rows, MAX_WORK)) return false;
  weights = take<f64>(chart.count), sides = take<v128>(rows);
  for (let i = 0; i < chart.count; i++) {
    let longest: f64 = 0;
    for (let c = 3 * i; c < 3 * i + 3; c++) longest = max(longest, dot2(shapes[c], shapes[c]));
    const twice = chart.doubleAreas[i], weight = max(twice, MIN_HEIGHT * longest) / twice;
    weights[i] = weight;
    for (let corner = 3 * i; corner < 3 * i + 3; corner++) {
      const a = rowOf(corner), b = rowOf(nextCorner(corner));
      const pull = -dot2(shapes[nextCorner(corner)], shapes[previousCorner(corner)]) * weight /
        twice;
      addEntry(a, a, pull);
      addEntry(b, b, pull);
      addEntry(a, b, -pull);
    }
  }
  // This holds the chart in place.
  addEntry(rows - 1, rows - 1, 1);
  return factor();
}

/** Moves the points to fit the rotations. */
export function fit(): void {
  const rows = chart.vertexCount;
  memory.fill(sides.at(0), 0, 16 * rows);
  for (let i = 0; i < chart.count; i++) {
    const rotation = scaled(left(chart.rotations[i]), weights[i]);
    for (let k = 0; k < 3; k++) {
      const row = rowOf(3 * i + k), opposite = chart.shapes[3 * i + (k == 2 ? 0 : k + 1)];
      sides[row] = plus(sides[row], turn(opposite, rotation));
    }
  }
  solve(sides);
  for (let row = 0; row < rows; row++) chart.points[rows - 1 - row] = sides[row];
}

// @inline
function openTriangle(i: i32): bool {
  const points = chart.points, corners = chart.vertices.from(3 * i);
  const a = points[corners[0]], b = points[corners[1]], c = points[corners[2]];
  const ab = minus(b, a), bc = minus(c, b), ca = minus(a, c), twice = cross2(ab, bc);
  const squares = dot2(ab, ab) + dot2(bc, bc) + dot2(ca, ca);
  const wanted = max(2 * <f64> areaOf(chart.triangles[i]), 1e-9 * squares);
  if (twice > COLLAPSED * wanted) return false;
  const step = (REOPENED * wanted - twice) / squares;
  points[corners[0]] = plus(a, scaled(left(bc), step));
  points[corners[1]] = plus(b, scaled(left(ca), step));
  points[corners[2]] = plus(c, scaled(left(ab), step));
  return true;
}

/** Pushes open the triangles that have turned over; gives the number of sweeps, or −1 on failure. */
export function untangle(): i32 {
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    let moved = false;
    for (let i = 0; i < chart.count; i++) if (openTriangle(i)) moved = true;
    if (!moved) return sweep;
  }
  return -1;
}
