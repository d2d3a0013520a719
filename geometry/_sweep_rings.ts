// Sweeps rings that have had corners put in, and answers in terms of the points that they stand for.
import { flipSlivers } from "./_flip_slivers.ts";
import type { Rings } from "./_rings.ts";
import { Sweep, type SweepListener } from "./_sweep.ts";
import type { FaceProblem } from "./face_problem.ts";

/** Counter-clockwise triangles, and the first thing found wrong. */
export interface SweptRings {
  triangles: Uint32Array<ArrayBuffer>;
  problem: FaceProblem | undefined;
}

/** The options are those of a `Sweep`. */
export function sweepRings(
  rings: Rings,
  { listener, windingMask = 0 }: { listener?: SweepListener; windingMask?: number } = {},
): SweptRings {
  const { sources } = rings, corners = new Uint32Array(6 * rings.count);
  const sweep = new Sweep({ ...rings, notFinite: undefined }, corners);
  sweep.windingMask = windingMask;
  sweep.listener = listener && {
    visit: (corner, written) => listener.visit(sources[corner], written),
    split: (corner, from, to) => listener.split(sources[corner], sources[from], sources[to]),
  };
  const written = sweep.run(), { problem } = sweep;
  flipSlivers(rings, corners, written);
  return {
    triangles: corners.subarray(0, written).map((corner) => sources[corner]),
    problem: problem && { ...problem, corner: sources[problem.corner] },
  };
}
