import { attributesOf, checkIndices, checkMesh, gather, WIDTHS } from "./_attributes.ts";
import type { Mesh } from "./mesh.ts";

/** Triangles over new vertices, each of which is a copy of an old one. */
export interface Reindexing {
  /** Three new vertices a triangle. */
  indices: Uint32Array;
  /** For each new vertex, the old one that it is a copy of. */
  sourceVertices: Uint32Array;
}

/**
 * Makes a mesh of new vertices, copying each attribute from their source vertices.
 *
 * @example
 * ```ts
 * import { boxMesh, reindexMesh } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const box = boxMesh();
 * const loose = reindexMesh(box, {
 *   indices: box.indices.map((_, corner) => corner),
 *   sourceVertices: box.indices,
 * });
 * assertEquals(loose.normals!.length, 3 * 36);
 * ```
 */
export function reindexMesh(mesh: Mesh, { indices, sourceVertices }: Reindexing): Mesh {
  checkIndices(sourceVertices, checkMesh(mesh));
  checkIndices(indices, sourceVertices.length);
  const result: Mesh = { ...mesh, indices };
  for (const name of attributesOf(mesh)) {
    result[name] = gather(mesh[name]!, WIDTHS[name], sourceVertices);
  }
  return result;
}
