import { fillMissingNormals, type NormalsOptions, readSurface, writeUnit } from "./_surface.ts";
import { weighCorners } from "./_weigh_corners.ts";
import { weldVertices } from "./_weld.ts";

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
  const surface = readSurface(positions, options), { vertices, vertexCount } = surface;
  const { normals, faceOf, angles } = weighCorners(surface);
  const welded = options.weld ?? !(options.indices ?? options.faces)
    ? weldVertices(surface)
    : undefined;
  const sums = new Float64Array(3 * vertexCount), result = new Float32Array(3 * vertexCount);
  for (let corner = 0; corner < vertices.length; corner++) {
    if (vertices[corner] < 0) continue;
    const to = 3 * (welded ? welded[vertices[corner]] : vertices[corner]),
      from = 3 * faceOf[corner];
    for (let axis = 0; axis < 3; axis++) sums[to + axis] += angles[corner] * normals[from + axis];
  }
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const from = 3 * (welded ? welded[vertex] : vertex);
    writeUnit(result, 3 * vertex, sums[from], sums[from + 1], sums[from + 2]);
  }
  return fillMissingNormals(result);
}
