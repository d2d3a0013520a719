import { loadSurface, type NormalsOptions } from "./_surface.ts";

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
  const { buffer, at, faceCount } = loadSurface(positions, { ...options, weld: false });
  const normals = new Float32Array(buffer, at.normals, 3 * faceCount).slice();
  for (let i = 0; i < normals.length; i += 3) {
    if (normals[i] === 0 && normals[i + 1] === 0 && normals[i + 2] === 0) normals[i + 2] = 1;
  }
  return normals;
}
