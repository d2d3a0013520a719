import { clipEars, MAX_EAR_CORNERS } from "./_clip_ears.ts";
import { type CornerSource, FlatFace } from "./_flat_face.ts";
import { flipSlivers } from "./_flip_slivers.ts";
import { mendFace } from "./_mend_face.ts";
import { Sweep, type SweepListener } from "./_sweep.ts";
import { sweepRings } from "./_sweep_rings.ts";
import type { FaceProblem } from "./face_problem.ts";

/** The most corners of one face: the sweep takes about 180 bytes for each. */
export const MAX_CORNERS = 2 ** 24;
// Memory for faces up to this size is kept between calls.
const MAX_KEPT = 2 ** 13;

/** Triangulates one face after another in the same memory. */
export class Triangulator {
  readonly capacity: number;
  readonly face: FlatFace;
  /** The last face's triangles, as corners counted from its first. */
  readonly triangles: Uint32Array;
  /** What was wrong with the last face. */
  problem: FaceProblem | undefined;
  /** Told of the steps of a sweep, and of each time that one begins. */
  listener: (SweepListener & { begin(): void }) | undefined;
  readonly #sweep: Sweep;

  constructor(capacity: number) {
    if (capacity > MAX_CORNERS) {
      throw new RangeError(`A face has ${capacity} corners; the limit is ${MAX_CORNERS}`);
    }
    this.capacity = capacity;
    this.face = new FlatFace(capacity);
    this.triangles = new Uint32Array(6 * capacity);
    this.#sweep = new Sweep(this.face, this.triangles);
  }

  /** Triangulates the corners from `start` up to `end`, and gives how many numbers it wrote. */
  run(source: CornerSource, start: number, end: number, holes: ArrayLike<number>): number {
    this.face.holes = holes;
    this.face.load(source, start, end);
    const written = this.#cover(), { face, problem } = this;
    const slivers = flipSlivers(face, this.triangles, written);
    if (problem) return this.#sweep.problem ? this.#mend(written, this.#sweep.suspects) : written;
    // In a tilted plane, a hole that was meant to touch may just as well fall short.
    return slivers && holes.length > 0 && face.tilted ? this.#mend(written, slivers) : written;
  }

  // Starts again if rounding seems to have parted or crossed rings that touch at one of the suspects.
  #mend(written: number, suspects: number[]): number {
    const mended = mendFace(this.face, { suspects, isValid: !this.problem });
    if (!mended) return written;
    this.listener?.begin();
    const swept = this.listener ? sweepRings(mended.rings, { listener: this.listener }) : mended;
    if (!this.face.notFinite) this.problem = swept.problem;
    this.triangles.set(swept.triangles);
    return swept.triangles.length;
  }

  #cover(): number {
    const face = this.face, { count, holes } = face;
    this.problem = undefined;
    const small = count <= MAX_EAR_CORNERS && holes.length === 0;
    if (small && face.hasArea && !face.notFinite && clipEars(face.xy, count, this.triangles)) {
      return 3 * (count - 2);
    }
    const written = this.#runSweep();
    if (!this.problem || !face.warped) return written;
    // Projecting along the normal rounds, which can push rings that touch across each other.
    face.project(false);
    return this.#runSweep();
  }

  #runSweep(): number {
    const face = this.face, sweep = this.#sweep;
    this.listener?.begin();
    sweep.listener = this.listener;
    const written = sweep.run();
    if (face.notFinite) this.problem = { reason: "not-finite", corner: [...face.notFinite][0] };
    else if (sweep.problem || face.hasArea) this.problem = sweep.problem;
    else this.problem = { reason: "no-area", corner: 0 };
    return written;
  }
}

let kept: Triangulator | undefined;

/** A triangulator with room for `count` corners. It is shared: run no caller's code while using it. */
export function triangulatorFor(count: number): Triangulator {
  if (count > MAX_KEPT) return new Triangulator(count);
  if (!kept || kept.capacity < count) {
    kept = new Triangulator(Math.max(64, 2 ** Math.ceil(Math.log2(count))));
  }
  return kept;
}
