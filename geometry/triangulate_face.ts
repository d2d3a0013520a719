import { deliverTriangles, type TriangleOutputOptions } from "./_deliver_triangles.ts";
import { type FaceOptions, type FaceVertices, readFace } from "./_read_face.ts";
import { triangulatorFor } from "./_triangulator.ts";
import type { FaceProblem } from "./face_problem.ts";

export type { FaceOptions, FaceVertices, TriangleOutputOptions };

/** Options for {@linkcode triangulateFace}. */
export interface TriangulateFaceOptions extends FaceOptions, TriangleOutputOptions {
  /** Called once if the face is invalid; the triangles are then a best effort. */
  onInvalid?: (problem: FaceProblem) => void;
}

/**
 * Triangulates a face in 2D or 3D, concave or with holes, exactly and in O(n log n).
 *
 * The result holds three corner numbers a triangle: places in `indices`, if that is given.
 * Triangles turn the way the outline does, none is without area, and every corner on the boundary
 * is used, but for repeats of the one before. Rings may touch themselves and each other.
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
  if (triangulator.problem) options.onInvalid?.(triangulator.problem);
  return deliverTriangles(triangles, source.count, options);
}
