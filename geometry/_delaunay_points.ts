// The Delaunay triangles of some points, within one triangle far around them. Points go in one by one,
// in rounds of which each is a random half of the next: that takes O(n log n) on average.
import { after, type DelaunayPlane, FlipMesh } from "./_flip_mesh.ts";
import { orient } from "./_orient.ts";

function scramble(value: number): number {
  value = Math.imul(value ^ value >>> 16, 0x7feb352d);
  return Math.imul(value ^ value >>> 15, 0x846ca68b) >>> 0;
}

// Walks from a triangle to the one that holds a point, and gives an edge of it: the one that the point
// is on, if any. Edges are tried in a random order, so the walk cannot go round in circles.
function locate({ triangles, twins }: FlipMesh, xy: Float64Array, edge: number, point: number) {
  for (let step = point;; step++) {
    let on = edge, k = 0;
    if (scramble(step) >>> 31) edge = after(edge);
    for (; k < 3; k++, edge = after(edge)) {
      const side = orient(xy, triangles[edge], triangles[after(edge)], point);
      if (side < 0) break;
      if (side === 0) on = edge;
    }
    if (k === 3) return on;
    edge = after(twins[edge]);
  }
}

/** `points` are in distinct places, in the order of their rings. `xy` ends with room for three more. */
export function delaunayPoints(points: number[], plane: DelaunayPlane): FlipMesh {
  const { xy } = plane, first = xy.length / 2 - 3;
  const far = 8 * xy.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  xy.set([-far, -far, far, -far, 0, far], 2 * first);
  const mesh = new FlipMesh(new Uint32Array(6 * points.length + 3), plane);
  const { triangles, twins, leaving } = mesh,
    round = (point: number) => Math.clz32(scramble(point));
  triangles.set([first, first + 1, first + 2]);
  let free = 3, start = 0;
  for (const point of points.toSorted((a, b) => round(b) - round(a))) {
    // The triangle a b c becomes a b p, b c p and c a p.
    const ab = locate(mesh, xy, start, point), bc = after(ab), ca = after(bc);
    const a = triangles[ab], b = triangles[bc], c = triangles[ca];
    triangles[ca] = point;
    triangles.set([b, c, point, c, a, point], free);
    mesh.pair(free, twins[bc]), mesh.pair(free + 3, twins[ca]);
    mesh.pair(bc, free + 2), mesh.pair(free + 1, free + 5), mesh.pair(free + 4, ca);
    leaving[c] = free + 3, leaving[point] = ca;
    if (orient(xy, a, b, point) === 0) {
      mesh.doubt(after(twins[ab]));
      mesh.flip(ab);
    }
    mesh.doubt(ab), mesh.doubt(free), mesh.doubt(free + 3);
    mesh.settle();
    free += 6, start = leaving[point];
  }
  return mesh;
}
