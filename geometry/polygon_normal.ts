import { badIndex, countVertices } from "./points.ts";
import type { Vec3 } from "./mesh.ts";

/** Options for {@linkcode polygonNormal}. */
export interface PolygonNormalOptions {
  /** The vertex of each corner. Default: all vertices, in order. */
  indices?: ArrayLike<number>;
  /** The result for a polygon that has no area or is not finite. Default `[0, 0, 1]`. */
  fallback?: Vec3;
}

/**
 * Finds the unit normal of a polygon, concave or not quite planar too, on its counter-clockwise side.
 *
 * @example
 * ```ts
 * import { polygonNormal } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(polygonNormal([0, 0, 0, 0, 2, 0, 0, 1, 1, 0, 2, 2, 0, 0, 2]), [1, 0, 0]);
 * assertEquals(polygonNormal([0, 0, 0, 1, 1, 1, 2, 2, 2], { fallback: [0, 1, 0] }), [0, 1, 0]);
 * ```
 */
export function polygonNormal(
  positions: ArrayLike<number>,
  { indices, fallback = [0, 0, 1] }: PolygonNormalOptions = {},
): Vec3 {
  const vertexCount = countVertices(positions, 3), count = indices?.length ?? vertexCount;
  let first = 0, x = 0, y = 0, z = 0, ax = 0, ay = 0, az = 0, noise = 0;
  for (let corner = 0; corner < count; corner++) {
    const vertex = indices ? indices[corner] : corner, at = 3 * vertex;
    if (vertex >>> 0 !== vertex || vertex >= vertexCount) {
      throw badIndex(vertex, corner, vertexCount);
    }
    if (corner === 0) first = at;
    const bx = positions[at] - positions[first], by = positions[at + 1] - positions[first + 1];
    const bz = positions[at + 2] - positions[first + 2];
    x += ay * bz - az * by, y += az * bx - ax * bz, z += ax * by - ay * bx;
    noise += 4 * Number.EPSILON * (bx * bx + by * by + bz * bz);
    ax = bx, ay = by, az = bz;
  }
  // What rounding leaves of the area of points on a line has no direction worth giving.
  const length = Math.hypot(x, y, z);
  return length > noise && length < Infinity
    ? [x / length + 0, y / length + 0, z / length + 0]
    : [...fallback];
}
