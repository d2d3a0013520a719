// Makes triangles Delaunay by Lawson's flips. Most faces need few. Those with long, smooth sides can
// need O(n²), and are triangulated anew from their border instead.
import { after, type DelaunayPlane, FlipMesh } from "./_flip_mesh.ts";
import { rebuildDelaunay } from "./_rebuild_delaunay.ts";

interface Options extends DelaunayPlane {
  /** Whether an edge stays though it has a triangle on either side. */
  isFixed?: (a: number, b: number) => boolean;
}

// So many flips for each corner of a triangle take about as long as starting anew.
const FLIPS = 4;

// A mesh in which every edge that can be flipped is in doubt.
function linkTriangles(triangles: Uint32Array, options: Options): FlipMesh {
  const mesh = new FlipMesh(triangles, options), bits = 33 - Math.clz32(triangles.length);
  const table = new Int32Array(2 ** bits).fill(-1);
  for (let edge = 0; edge < triangles.length; edge++) {
    const a = triangles[edge], b = triangles[after(edge)];
    if (options.isFixed?.(a, b)) continue;
    const key = Math.imul(Math.min(a, b), 0x85ebca6b) ^ Math.max(a, b);
    let slot = Math.imul(key, 0x9e3779b1) >>> 32 - bits, other = table[slot];
    while (other >= 0 && (triangles[other] !== b || triangles[after(other)] !== a)) {
      other = table[slot = slot + 1 & table.length - 1];
    }
    if (other < 0) table[slot] = edge;
    else if (mesh.twins[other] < 0) mesh.pair(edge, other), mesh.doubt(edge);
  }
  return mesh;
}

/** Makes counter-clockwise triangles the constrained Delaunay ones of the region that they cover. */
export function flipToDelaunay(triangles: Uint32Array, options: Options): void {
  const mesh = linkTriangles(triangles, options);
  if (mesh.settle(FLIPS * triangles.length)) return;
  triangles.set(rebuildDelaunay(mesh, options) ?? triangles);
  linkTriangles(triangles, options).settle();
}
