// @internal Shared between modules; no part of the public API.
// The work of `triangulateFaces`, for callers that bring their own array.
import type { CornerSource } from "./_flat_face.ts";
import { badIndex } from "./points.ts";
import { NO_HOLES } from "./_read_face.ts";
import { SmallFaces } from "./_small_faces.ts";
import type { TriangleList } from "./triangle_list_builder.ts";
import { type Triangulator, triangulatorFor } from "./_triangulator.ts";

/** Checks the indices, and finds how many triangles the faces make if all are simple. */
export function countTriangles(faces: ArrayLike<number>, vertexCount: number): number {
  let count = 0;
  for (let i = 0, run = 0; i < faces.length; i++) {
    const vertex = faces[i];
    if ((vertex | 0) !== vertex || vertex < -1 || vertex >= vertexCount) {
      throw badIndex(vertex, i, vertexCount);
    }
    // Without a branch, which the end of each face would mispredict.
    run = run + 1 & ~(vertex >> 31);
    count += 2 - run >>> 31;
  }
  return count;
}

/** Adds the triangles of all faces to the list, and gives the numbers of the invalid faces. */
export function coverFaces(source: CornerSource, list: TriangleList, convex: boolean): number[] {
  const faces = list.list;
  const invalid: number[] = [];
  const smallFaces = convex ? undefined : new SmallFaces(source, list);
  let triangulator: Triangulator | undefined;
  while (list.start < faces.length) {
    if (smallFaces?.advance()) continue;
    const { start } = list;
    let end = start;
    while (end < faces.length && faces[end] !== -1) end++;
    if (convex) {
      list.addFan(end);
      continue;
    }
    if (!triangulator || triangulator.capacity < end - start) {
      triangulator = triangulatorFor(end - start);
    }
    const written = triangulator.run(source, start, end, NO_HOLES);
    if (triangulator.problem) invalid.push(list.face);
    list.addFace(end, triangulator.triangles, written);
  }
  list.resize(list.count);
  return invalid;
}
