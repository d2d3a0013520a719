// Attributes at corners, to attributes at vertices.
import { slabArray } from "../geometry/slab.ts";

/** Corner c takes entry indices[c] of the values, or entry c if there are no indices. */
export interface Source {
  name: "positions" | "normals" | "uvs" | "colors";
  size: number;
  values: Float32Array;
  indices: Int32Array | undefined;
}

// How many earlier copies of a vertex are tried before it is copied again. Without a bound, the
// apex of a fan with a normal for each face would take quadratic time.
const MAX_COPIES_TRIED = 12;
const SMALL_MESH = 4096;

let smallWorkspace: Int32Array[] | undefined;

// Working arrays for `splitVertices`. Small meshes share one set: allocating would be most of their time.
function workspace(positionCount: number, cornerCount: number): Int32Array[] {
  if (Math.max(positionCount, cornerCount) > SMALL_MESH) {
    return [positionCount, cornerCount, cornerCount, cornerCount].map((n) => new Int32Array(n));
  }
  return smallWorkspace ??= Array.from({ length: 4 }, () => new Int32Array(SMALL_MESH));
}

/**
 * Numbers the distinct corners; the result is good until the next call. The copies of a position
 * are chained, newest first.
 */
export function splitVertices(faces: Int32Array, positionCount: number, sources: Source[]) {
  const [newestCopy, olderCopy, vertexOfCorner, cornerOfVertex] = workspace(
    positionCount,
    faces.length,
  );
  newestCopy.fill(-1, 0, positionCount);
  let count = 0;
  for (let corner = 0; corner < faces.length; corner++) {
    const position = faces[corner];
    vertexOfCorner[corner] = position;
    if (position < 0) continue;
    let vertex = newestCopy[position];
    for (let tried = 1; vertex >= 0; tried++) {
      if (sameCorner(sources, corner, cornerOfVertex[vertex])) break;
      vertex = tried < MAX_COPIES_TRIED ? olderCopy[vertex] : -1;
    }
    if (vertex < 0) {
      vertex = count++;
      cornerOfVertex[vertex] = corner;
      olderCopy[vertex] = newestCopy[position];
      newestCopy[position] = vertex;
    }
    vertexOfCorner[corner] = vertex;
  }
  return {
    vertexOfCorner: vertexOfCorner.subarray(0, faces.length),
    cornerOfVertex: cornerOfVertex.subarray(0, count),
  };
}

// Whether two corners agree in every attribute.
function sameCorner(sources: Source[], a: number, b: number): boolean {
  for (let at = 0; at < sources.length; at++) {
    const { size, values, indices } = sources[at];
    const first = size * (indices ? indices[a] : a), second = size * (indices ? indices[b] : b);
    if (first === second) continue;
    for (let k = 0; k < size; k++) if (values[first + k] !== values[second + k]) return false;
  }
  return true;
}

/** The values at these corners, one after another. */
export function gather(
  { size, values, indices }: Omit<Source, "name">,
  corners: Int32Array,
): Float32Array {
  const gathered = slabArray(Float32Array, size * corners.length);
  for (let at = 0; at < corners.length; at++) {
    const from = size * (indices ? indices[corners[at]] : corners[at]);
    for (let k = 0; k < size; k++) gathered[size * at + k] = values[from + k];
  }
  return gathered;
}
