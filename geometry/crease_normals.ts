import { borrowCreaseNormals } from "./borrow_crease_normals.ts";
import type { SmoothNormalsOptions } from "./smooth_normals.ts";

/** Options for {@linkcode creaseNormals}. */
export interface CreaseNormalsOptions extends SmoothNormalsOptions {
  /** Faces whose normals differ by less than this many radians blend. Default π/3. */
  creaseAngle?: number;
}

/**
 * Finds one unit normal for each corner, smooth across shallow edges and sharp across creases.
 *
 * The result has three numbers for each entry of `indices` or `faces`; they are zero for a −1.
 *
 * @example
 * ```ts
 * import { boxMesh, creaseNormals } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const { positions, indices } = boxMesh();
 * const normals = creaseNormals(positions, { indices, creaseAngle: 0.5, weld: true });
 * assertEquals([...normals.subarray(0, 3)], [1, 0, 0]);
 * ```
 */
export function creaseNormals(
  positions: ArrayLike<number>,
  options: CreaseNormalsOptions = {},
): Float32Array {
  return borrowCreaseNormals(positions, options).slice();
}
