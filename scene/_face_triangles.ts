import { countTriangles, coverFaces } from "../geometry/_cover_faces.ts";
import { countVertices } from "../geometry/_points.ts";
import { slabArray } from "../geometry/_slab.ts";
import { TriangleList } from "../geometry/_triangle_list.ts";

/** Whether every face has three corners. */
export function allTriangles(faces: Int32Array): boolean {
  if (faces.length % 4 !== 0 && faces.length % 4 !== 3) return false;
  for (let at = 0; at < faces.length; at += 4) {
    if ((faces[at] | faces[at + 1] | faces[at + 2]) < 0) return false;
    if (at + 3 < faces.length && faces[at + 3] !== -1) return false;
  }
  return true;
}

/** The indices of `triangulateFaces`, at less cost for few faces and for ready triangles. */
export function faceTriangles(positions: Float32Array, faces: Int32Array): Uint32Array {
  const vertexCount = countVertices(positions, 3);
  const indices = slabArray(Uint32Array, 3 * countTriangles(faces, vertexCount));
  if (allTriangles(faces)) {
    for (let from = 0, to = 0; to < indices.length; from += 4, to += 3) {
      indices[to] = faces[from];
      indices[to + 1] = faces[from + 1];
      indices[to + 2] = faces[from + 2];
    }
    return indices;
  }
  const list = new TriangleList(faces, indices, false);
  coverFaces({ positions, vertexCount, dimensions: 3, indices: faces }, list, false);
  return list.indices;
}
