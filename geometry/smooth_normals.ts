import { loadSurface, type NormalsOptions } from "./_surface.ts";

/** Options for {@linkcode smoothNormals}. */
export interface SmoothNormalsOptions extends NormalsOptions {
  /** Whether vertices in one place count as one. Default: only without `indices` or `faces`. */
  weld?: boolean;
}

/**
 * Finds one unit normal for each vertex: the mean of its faces' normals, weighted by their angles.
 *
 * A vertex without faces, or whose faces cancel, gets +Z.
 *
 * @example
 * ```ts
 * import { boxMesh, smoothNormals } from "@cubelight/std/geometry";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const { positions, indices } = boxMesh();
 * const normals = smoothNormals(positions, { indices, weld: true });
 * assertAlmostEquals(normals[0], 1 / Math.sqrt(3), 1e-6);
 * ```
 */
export function smoothNormals(
  positions: ArrayLike<number>,
  options: SmoothNormalsOptions = {},
): Float32Array {
  const { kernel, buffer, at, vertexCount, welded } = loadSurface(positions, options);
  kernel.smooth(at.positions);
  const atPlace = new Float32Array(buffer, at.positions),
    places = new Int32Array(buffer, at.places);
  const normals = new Float32Array(3 * vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const from = 4 * (welded ? places[vertex] : vertex);
    for (let axis = 0; axis < 3; axis++) normals[3 * vertex + axis] = atPlace[from + axis];
  }
  return normals;
}
