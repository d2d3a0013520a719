import { deliverTriangles, type TriangleOutputOptions } from "./_deliver_triangles.ts";
import { flipToDelaunay } from "./_flip_to_delaunay.ts";
import { type FaceOptions, type FaceVertices, readFace } from "./_read_face.ts";
import { ringEdgeTest } from "./_rings.ts";
import { triangulatorFor } from "./_triangulator.ts";
import type { FaceProblem } from "./face_problem.ts";

export type { FaceOptions, FaceVertices, TriangleOutputOptions };

/** Options for {@linkcode triangulateFace}. */
export interface TriangulateFaceOptions extends FaceOptions, TriangleOutputOptions {
  /** Makes the triangles as near to equilateral as the rings allow: constrained Delaunay. */
  delaunay?: boolean;
  /** Called once if the face is invalid; the triangles are then a best effort. */
  onInvalid?: (problem: FaceProblem) => void;
}

/**
 * Triangulates a face in 2D or 3D, concave or with holes, exactly and in O(n log n).
 *
 * The result holds three corner numbers a triangle: places in `indices`, if that is given.
 * Triangles turn the way the outline does, none is without area, and every corner on the boundary
 * is used, but for repeats of the one before. Rings may touch themselves and each other, also
 * where rounding has moved them a little. For rings that cross, see {@linkcode triangulateRings}.
 *
 * @example
 * ```ts
 * import { triangulateFace } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const frame = [0, 0, 9, 0, 9, 9, 0, 9, 3, 3, 6, 3, 6, 6, 3, 6];
 * const triangles = triangulateFace(frame, { dimensions: 2, holes: [4] });
 * assertEquals(triangles.length / 3, 8);
 * ```
 */
export function triangulateFace(
  positions: FaceVertices,
  options: TriangulateFaceOptions = {},
): Uint32Array {
  const source = readFace(positions, options), triangulator = triangulatorFor(source.count);
  const written = triangulator.run(source, 0, source.count, source.holes);
  const triangles = triangulator.triangles.slice(0, written);
  if (options.delaunay) {
    flipToDelaunay(triangles, { ...triangulator.face, isFixed: ringEdgeTest(triangulator.face) });
  }
  if (triangulator.problem) options.onInvalid?.(triangulator.problem);
  return deliverTriangles(triangles, source.count, options);
}
