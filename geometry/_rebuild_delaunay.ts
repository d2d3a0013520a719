// Triangulates a region anew: the Delaunay triangles of its corners, with its border forced in.
import { coincide, CornerSorter } from "./_corner_sorter.ts";
import { delaunayPoints } from "./_delaunay_points.ts";
import { after, type DelaunayPlane, type FlipMesh } from "./_flip_mesh.ts";
import { orient } from "./_orient.ts";

// The edge from `a` that is the next counter-clockwise.
const around = ({ twins }: FlipMesh, edge: number) => twins[after(after(edge))];

// The edge from `a` to `b`, or else the one that has `b` next on its left; −1 if that is in line.
function edgeTowards(mesh: FlipMesh, xy: Float64Array, a: number, b: number): number {
  const { triangles } = mesh, first = mesh.leaving[a];
  for (let edge = first, turns = 0; turns++ === 0 || edge !== first; edge = around(mesh, edge)) {
    const right = triangles[after(edge)], left = triangles[after(after(edge))];
    if (right === b || orient(xy, a, right, b) > 0 && orient(xy, a, left, b) < 0) return edge;
  }
  return -1;
}

// Flips the edges that cross the line from `a` to `b` until none does; false if a corner is in the way.
function forceEdge(mesh: FlipMesh, xy: Float64Array, a: number, b: number): boolean {
  const { triangles, twins } = mesh, start = edgeTowards(mesh, xy, a, b);
  if (start < 0 || triangles[after(start)] === b) return start >= 0;
  // Flips move edges about, so those that cross are kept as pairs of points.
  let crossing: number[][] = [];
  for (let edge = after(start);;) {
    crossing.push([triangles[edge], triangles[after(edge)]]);
    const onward = after(twins[edge]), apex = triangles[after(onward)];
    if (apex === b) break;
    const side = orient(xy, a, b, apex);
    if (side === 0) return false;
    edge = side > 0 ? onward : after(onward);
  }
  const apart = (p: number, q: number, r: number, s: number) =>
    Math.sign(orient(xy, p, q, r)) * Math.sign(orient(xy, p, q, s)) < 0;
  while (crossing.length > 0) {
    crossing = crossing.flatMap(([p, q]) => {
      const edge = findEdge(mesh, p, q);
      const r = triangles[after(after(edge))], s = triangles[after(after(twins[edge]))];
      if (!apart(r, s, p, q)) return [[p, q]];
      mesh.flip(edge);
      return apart(a, b, r, s) ? [[r, s]] : [];
    });
  }
  return true;
}

// The edge from `a` to `b`, or −1. It looks around both in turn, as one may have very many edges.
function findEdge(mesh: FlipMesh, a: number, b: number): number {
  const { triangles, leaving } = mesh;
  let fromA = leaving[a], fromB = leaving[b];
  do {
    if (fromA >= 0 && triangles[after(fromA)] === b) return fromA;
    if (fromB >= 0 && triangles[after(fromB)] === a) return mesh.twins[fromB];
    if (fromA >= 0) fromA = around(mesh, fromA);
    if (fromB >= 0) fromB = around(mesh, fromB);
  } while (fromA !== leaving[a] && fromB !== leaving[b]);
  return -1;
}

// For each corner that is used, one that stands for all in its place.
function findPlaces(triangles: Uint32Array, xy: Float64Array): Int32Array {
  const used = Int32Array.from(new Set(triangles)), places = new Int32Array(xy.length / 2).fill(-1);
  new CornerSorter(xy).sort(used, used.length).subarray(0, used.length).forEach((corner, i, all) =>
    places[corner] = i > 0 && coincide(xy, corner, all[i - 1]) ? places[all[i - 1]] : corner
  );
  return places;
}

/**
 * Other triangles for the same region, Delaunay but near forced edges; `undefined` if the border touches
 * or crosses itself, as by rounding it may.
 */
export function rebuildDelaunay(old: FlipMesh, plane: DelaunayPlane): Uint32Array | undefined {
  const places = findPlaces(old.triangles, plane.xy), xy = new Float64Array(plane.xy.length + 6);
  for (const point of old.triangles) xy.set(plane.xy.subarray(2 * point, 2 * point + 2), 2 * point);
  const mesh = delaunayPoints([...places.filter((place, i) => place === i)], { ...plane, xy });
  const border = [...old.twins.keys()].filter((edge) => old.twins[edge] < 0)
    .map((edge) => [old.triangles[edge], places[old.triangles[after(edge)]]]);
  for (const [corner, to] of border) {
    if (findEdge(mesh, places[corner], to) < 0 && !forceEdge(mesh, xy, places[corner], to)) return;
  }
  const edges = border.map(([corner, to]) => findEdge(mesh, places[corner], to));
  if (edges.includes(-1)) return;
  for (const edge of edges) mesh.twins[edge] = -1;
  // Each wedge between two border edges gets its own corner back.
  edges.forEach((first, i) => {
    for (let edge = first; edge >= 0; edge = around(mesh, edge)) {
      mesh.triangles[edge] = border[i][0];
    }
  });
  const inside = new Set(edges.map((edge) => edge - edge % 3));
  for (const first of inside) {
    for (const twin of mesh.twins.subarray(first, first + 3)) {
      if (twin >= 0) inside.add(twin - twin % 3);
    }
  }
  if (3 * inside.size !== old.triangles.length) return;
  return Uint32Array.from(
    [...inside].flatMap((first) => [...mesh.triangles.subarray(first, first + 3)]),
  );
}
