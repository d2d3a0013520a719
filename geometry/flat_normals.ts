import {
  fillMissingNormals,
  type NormalsOptions,
  readSurface,
  writeFaceNormals,
} from "./_surface.ts";

export type { NormalsOptions };

/**
 * Finds one unit normal for each triangle or polygon; one without area gets +Z.
 *
 * @example
 * ```ts
 * import { flatNormals } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const floor = [0, 0, 0, 0, 0, 1, 1, 0, 1, 1, 0, 0];
 * assertEquals([...flatNormals(floor, { faces: [0, 1, 2, 3, -1] })], [0, 1, 0]);
 * ```
 */
export function flatNormals(
  positions: ArrayLike<number>,
  options: NormalsOptions = {},
): Float32Array {
  const surface = readSurface(positions, options),
    normals = new Float32Array(3 * surface.faceCount);
  writeFaceNormals(surface, normals);
  return fillMissingNormals(normals);
}
