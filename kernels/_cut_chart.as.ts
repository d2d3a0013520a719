// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// The region at hand as a mesh of its own, and the ways to lay it flat that need no solver.
import { Doubles, Ints, nextCorner, previousCorner, take, takeFilled } from "./_list.as.ts";
import { triangleOf, Vectors } from "./_list.as.ts";
import * as links from "./_cut_links.as.ts";
import { end, order, regionOf, start } from "./_cut_regions.as.ts";
import { areaOf, coordinates, edges, faces, lengthOf, longestEdge } from "./_cut_surface.as.ts";
import { places, triangleCount } from "./_cut_surface.as.ts";
import { left, minus, pair, plus, scaled, turn, turnBack, unit2, xOf, yOf } from "./_vector2.as.ts";
import { cross, dot, perpendicular, times, unit } from "./_vector3.as.ts";

export let count = 0, vertexCount = 0;
/** For each triangle: its number in the surface, and the corner by whose edge it was reached. */
export let triangles = changetype<Ints>(0), entries = changetype<Ints>(0);
/** For each corner: its twin, or −1 on the border, and its vertex. */
export let twins = changetype<Ints>(0), vertices = changetype<Ints>(0);
/** For each vertex: its place in the surface, and its point in the plane. */
export let placeOf = changetype<Ints>(0), points = changetype<Vectors>(0);
/** Each triangle alone in the plane: its three edges, twice its area, and how it is turned. */
export let shapes = changetype<Vectors>(0), doubleAreas = changetype<Doubles>(0);
export let rotations = changetype<Vectors>(0);
/** The area, and the mean normal, whose length is 1 for a plane and 0 for a tube. */
export let area: f32 = 0, meanNormal = f32x4(0, 0, 0, 0);
/** The length of the creases within, and the corner of the longest in the surface. */
export let creaseLength: f32 = 0, longestCrease = -1;

// A triangle's shape is at least this high for its length, to keep the solver's matrix sound.
const MIN_HEIGHT = 1e-4;

// For each triangle of the surface, its number here, or −1.
let numbers = changetype<Ints>(0);

export function startCharts(): void {
  numbers = take<i32>(triangleCount);
}

// Numbers the triangles from a far end on, and finds their twins.
function walk(): void {
  for (let i = start; i < end; i++) numbers[order[i]] = -1;
  triangles[0] = order[end - 1];
  numbers[order[end - 1]] = 0;
  let sum = f32x4.splat(0);
  creaseLength = 0, longestCrease = -1;
  for (let i = 0, reached = 1; i < count; i++) {
    const triangle = triangles[i];
    sum = f32x4.add(sum, times(f32x4.replace_lane(faces[triangle], 3, 1), areaOf(triangle)));
    for (let k = 0; k < 3; k++) {
      const corner = 3 * triangle + k, twin = links.twins[corner], other = triangleOf(twin);
      twins[3 * i + k] = -1;
      if (twin < 0 || regionOf[other] != start) continue;
      if (numbers[other] < 0) {
        entries[reached] = 3 * reached + twin - 3 * other;
        numbers[other] = reached;
        triangles[reached++] = other;
      }
      twins[3 * i + k] = twin + 3 * (numbers[other] - other);
      if (!links.creases[corner]) continue;
      creaseLength += lengthOf(corner) / 2;
      if (longestCrease < 0 || lengthOf(corner) > lengthOf(longestCrease)) longestCrease = corner;
    }
  }
  area = f32x4.extract_lane(sum, 3), meanNormal = times(sum, 1 / area);
}

// The corners that are joined around a place are one vertex.
function numberVertices(): void {
  vertexCount = 0;
  for (let first = 0; first < 3 * count; first++) {
    if (vertices[first] >= 0) continue;
    const i = triangleOf(first), vertex = vertexCount++;
    placeOf[vertex] = places[first + 3 * (triangles[i] - i)];
    vertices[first] = vertex;
    let twin = twins[first];
    for (; twin >= 0 && nextCorner(twin) != first; twin = twins[nextCorner(twin)]) {
      vertices[nextCorner(twin)] = vertex;
    }
    if (twin >= 0) continue;
    for (twin = twins[previousCorner(first)]; twin >= 0; twin = twins[previousCorner(twin)]) {
      vertices[twin] = vertex;
    }
  }
}

function shape(i: i32): void {
  const triangle = triangles[i], base = longestEdge(triangle), shift = 3 * (i - triangle);
  const length: f64 = max<f32>(lengthOf(base), 1e-15), back = previousCorner(base);
  const height = max(2 * <f64> areaOf(triangle) / length, MIN_HEIGHT * length);
  const apex = pair(-dot(edges[base], edges[back]) / length, height);
  shapes[base + shift] = pair(length, 0);
  shapes[nextCorner(base) + shift] = minus(apex, pair(length, 0));
  shapes[back + shift] = f64x2.neg(apex);
  doubleAreas[i] = length * height;
}

/** Reads the region at hand. */
export function loadChart(): void {
  count = end - start;
  triangles = take<i32>(count), entries = take<i32>(count), twins = take<i32>(3 * count);
  vertices = takeFilled<i32>(3 * count, 255), placeOf = take<i32>(3 * count);
  shapes = take<v128>(3 * count), doubleAreas = take<f64>(count), rotations = take<v128>(count);
  walk();
  numberVertices();
  points = take<v128>(vertexCount);
  for (let i = 0; i < count; i++) shape(i);
}

/** Lays the chart flat as it is seen along its mean normal. */
export function project(): void {
  const u = perpendicular(meanNormal), v = cross(unit(meanNormal), u);
  const x = pair(f32x4.extract_lane(u, 0), f32x4.extract_lane(v, 0));
  const y = pair(f32x4.extract_lane(u, 1), f32x4.extract_lane(v, 1));
  const z = pair(f32x4.extract_lane(u, 2), f32x4.extract_lane(v, 2));
  const origin = coordinates.from(3 * placeOf[0]);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const at = coordinates.from(3 * placeOf[vertex]);
    const partial = plus(scaled(x, at[0] - origin[0]), scaled(y, at[1] - origin[1]));
    points[vertex] = plus(partial, scaled(z, at[2] - origin[2]));
  }
}

/** Lays each triangle against the one that it was reached from, which is exact for bent paper. */
export function unfold(): void {
  rotations[0] = pair(1, 0);
  points[vertices[0]] = pair(0, 0);
  points[vertices[1]] = shapes[0];
  points[vertices[2]] = f64x2.neg(shapes[2]);
  for (let i = 1, placed = 3; i < count; i++) {
    const entry = entries[i], twin = twins[entry], apex = previousCorner(entry);
    const along = turn(shapes[twin], rotations[triangleOf(twin)]);
    const rotation = unit2(turnBack(f64x2.neg(along), shapes[entry]));
    rotations[i] = rotation;
    // Vertices are numbered in the order in which they are reached.
    if (vertices[apex] != placed) continue;
    points[placed++] = minus(points[vertices[entry]], turn(shapes[apex], rotation));
  }
}

/** Where the plane's map of triangle `i` takes its shape's +X and +Y. */
export let alongX = f64x2(0, 0), alongY = f64x2(0, 0);

/** Sets `alongX` and `alongY`. */
// @inline
export function differentiate(i: i32): void {
  const origin = points[vertices[3 * i]], scale = 1 / doubleAreas[i];
  const first = scaled(minus(points[vertices[3 * i + 1]], origin), scale);
  const second = scaled(minus(points[vertices[3 * i + 2]], origin), scale);
  const toFirst = left(shapes[3 * i + 2]), toSecond = left(shapes[3 * i]);
  alongX = plus(scaled(first, xOf(toFirst)), scaled(second, xOf(toSecond)));
  alongY = plus(scaled(first, yOf(toFirst)), scaled(second, yOf(toSecond)));
}
