import { writeFan } from "./_fan.ts";
import { badIndex, countVertices } from "./_points.ts";
import { NO_HOLES } from "./_read_face.ts";
import { triangulatorFor } from "./_triangulator.ts";

/** Options for {@linkcode triangulateFaces}. */
export interface TriangulateFacesOptions {
  /** Numbers a vertex. Default 3. */
  dimensions?: 2 | 3;
  /** Promises that all faces are convex, so that each becomes a fan. Default `false`. */
  convex?: boolean;
}

/** The triangles of a mesh of faces, in the order of the faces. */
export interface TriangulatedFaces {
  /** Three vertices a triangle. */
  indices: Uint32Array;
  /** The same as places in the list of faces, for attributes that belong to corners. */
  corners: Uint32Array;
  /** The number of each triangle's face. */
  faces: Uint32Array;
  /** The faces that cross themselves, enclose nothing or are not finite; they got a best effort. */
  invalid: number[];
}

// Checks the indices, and finds how many triangles simple faces make and the size of the largest.
function survey(faces: ArrayLike<number>, vertexCount: number) {
  let triangleCount = 0, largest = 0;
  for (let start = 0, end = 0; start < faces.length; start = ++end) {
    for (; end < faces.length && faces[end] !== -1; end++) {
      const vertex = faces[end];
      if (vertex >>> 0 !== vertex || vertex >= vertexCount) {
        throw badIndex(vertex, end, vertexCount);
      }
    }
    triangleCount += Math.max(0, end - start - 2);
    largest = Math.max(largest, end - start);
  }
  return { triangleCount, largest };
}

// The array itself if it has that length, else a copy that has.
function resized(array: Uint32Array, length: number): Uint32Array {
  if (array.length === length) return array;
  const copy = new Uint32Array(length);
  copy.set(array.subarray(0, length));
  return copy;
}

/**
 * Triangulates all faces of a mesh as {@linkcode triangulateFace} would, allocating nothing a face.
 *
 * `faces` lists the vertices of each face, then −1; the last −1 may be missing. Faces of three
 * corners are passed on as they are, and smaller ones make no triangle.
 *
 * @example
 * ```ts
 * import { triangulateFaces } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const positions = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 2, 0, 0];
 * const { indices, faces } = triangulateFaces(positions, [0, 1, 2, 3, -1, 1, 4, 2, -1]);
 * assertEquals([...indices], [0, 1, 2, 0, 2, 3, 1, 4, 2]);
 * assertEquals([...faces], [0, 0, 1]);
 * ```
 */
export function triangulateFaces(
  positions: ArrayLike<number>,
  faces: ArrayLike<number>,
  { dimensions = 3, convex = false }: TriangulateFacesOptions = {},
): TriangulatedFaces {
  const vertexCount = countVertices(positions, dimensions);
  const source = { positions, vertexCount, dimensions, indices: faces };
  const { triangleCount, largest } = survey(faces, vertexCount);
  const triangulator = triangulatorFor(convex ? 0 : largest), { triangles } = triangulator;
  const invalid: number[] = [];
  let corners: Uint32Array = new Uint32Array(3 * triangleCount), written = 0;
  let faceOf: Uint32Array = new Uint32Array(triangleCount), done = 0;
  for (let face = 0, start = 0, end = 0; start < faces.length; face++, start = ++end) {
    while (end < faces.length && faces[end] !== -1) end++;
    const isFan = convex || end - start <= 3;
    const count = isFan ? 3 * (end - start - 2) : triangulator.run(source, start, end, NO_HOLES);
    // An outline that touches itself can make more triangles than a simple one.
    if (written + count > corners.length) {
      corners = resized(corners, 2 * (written + count));
      faceOf = resized(faceOf, corners.length / 3);
    }
    if (isFan) written = writeFan(corners, written, start, end);
    else {
      for (let i = 0; i < count; i++) corners[written++] = start + triangles[i];
      if (triangulator.problem) invalid.push(face);
    }
    while (3 * done < written) faceOf[done++] = face;
  }
  const indices = new Uint32Array(written);
  for (let i = 0; i < written; i++) indices[i] = faces[corners[i]];
  return { indices, corners: resized(corners, written), faces: resized(faceOf, done), invalid };
}
