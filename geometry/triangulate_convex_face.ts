import { deliverTriangles, type TriangleOutputOptions } from "./_deliver_triangles.ts";
import { writeFan } from "./_fan.ts";
import { checkWhole } from "./_read_face.ts";
import { MAX_CORNERS } from "./_triangulator.ts";

/**
 * Triangulates a face of `count` corners that is known to be convex, as a fan about the first.
 *
 * @example
 * ```ts
 * import { triangulateConvexFace } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...triangulateConvexFace(4, { offset: 10 })], [10, 11, 12, 10, 12, 13]);
 * ```
 */
export function triangulateConvexFace(
  count: number,
  options: TriangleOutputOptions = {},
): Uint32Array {
  checkWhole("The number of corners", count, MAX_CORNERS);
  const triangles = new Uint32Array(3 * Math.max(0, count - 2));
  writeFan(triangles, 0, 0, count);
  return deliverTriangles(triangles, count, options);
}
