import { readSurface, writeFaceNormals } from "./_surface.ts";
import { badIndex, countVertices } from "./_points.ts";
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
  const vertexCount = countVertices(positions, 3);
  const faces = indices ?? Array.from({ length: vertexCount }, (_, vertex) => vertex);
  const surface = readSurface(positions, { faces });
  if (surface.faceCount > 1) throw badIndex(-1, surface.vertices.indexOf(-1), vertexCount);
  const normal = Float64Array.from(fallback);
  writeFaceNormals(surface, normal);
  return [normal[0], normal[1], normal[2]];
}
