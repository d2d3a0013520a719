import { type FaceOptions, type FaceVertices, readFace } from "./_read_face.ts";
import { Triangulator } from "./_triangulator.ts";
import type { FaceProblem } from "./face_problem.ts";

/**
 * One thing that the triangulator did: the sweep line reached a corner, an edge was split at a
 * corner that touches or crosses it, or a triangle was made.
 */
export type TriangulationStep =
  | { type: "visit"; corner: number }
  | { type: "split"; corner: number; edge: [number, number] }
  | { type: "triangle"; corners: [number, number, number] };

/** How a face was triangulated, as data that JSON can hold. */
export interface TriangulationTrace {
  /** Small simple faces have their ears cut off; all others are swept from left to right. */
  method: "ears" | "sweep";
  /** The corners in the plane that they were worked on in, two numbers each. */
  points: number[];
  /** The corner at which each hole starts. */
  holes: number[];
  /** The steps, in order. */
  steps: TriangulationStep[];
  /** What was wrong with the face, if anything. */
  problem?: FaceProblem;
}

/**
 * Triangulates a face just as {@linkcode triangulateFace} does, and records each step.
 *
 * @example
 * ```ts
 * import { traceTriangulation } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const { steps } = traceTriangulation([0, 0, 1, 0, 1, 1, 0, 1], { dimensions: 2 });
 * assertEquals(steps[0], { type: "triangle", corners: [0, 1, 2] });
 * ```
 */
export function traceTriangulation(
  positions: FaceVertices,
  options: FaceOptions = {},
): TriangulationTrace {
  const source = readFace(positions, options), triangulator = new Triangulator(source.count);
  const { triangles, face } = triangulator;
  const trace: TriangulationTrace = {
    method: "ears",
    points: [],
    holes: Array.from(source.holes),
    steps: [],
  };
  let recorded = 0;
  const recordTriangles = (written: number) => {
    for (; recorded < written; recorded += 3) {
      trace.steps.push({ type: "triangle", corners: [0, 0, 0] });
    }
  };
  triangulator.listener = {
    begin() {
      trace.method = "sweep";
      trace.steps.length = recorded = 0;
    },
    visit(corner, written) {
      recordTriangles(written);
      trace.steps.push({ type: "visit", corner });
    },
    split: (corner, from, to) => trace.steps.push({ type: "split", corner, edge: [from, to] }),
  };
  recordTriangles(triangulator.run(source, 0, source.count, source.holes));
  // A sliver is flipped after the sweep, so only now are the corners final.
  let at = 0;
  for (const step of trace.steps) {
    if (step.type === "triangle") {
      step.corners = [triangles[at++], triangles[at++], triangles[at++]];
    }
  }
  trace.points = Array.from(
    face.xy.subarray(0, 2 * source.count),
    (value, at) => (at % 2 && face.mirrored ? -value : value) / face.scale,
  );
  if (triangulator.problem) trace.problem = triangulator.problem;
  return trace;
}
