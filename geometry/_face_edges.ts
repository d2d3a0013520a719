import { coincide, precedes } from "./_corner_sorter.ts";
import type { FlatFace } from "./_flat_face.ts";
import { orientRing } from "./_orient.ts";

/** What the sweep needs of a face. */
export type SweptFace = Pick<FlatFace, "xy" | "holes" | "notFinite" | "count">;

/** What a hole takes from the winding number; the outline adds 1, so the two can be told apart. */
export const HOLE = 1 << 16;

/** The edges of a face's rings, each pointing the way of the sweep. */
export class FaceEdges {
  /** The corners that are not repeats of the one before, and how many they are. */
  readonly corners: Int32Array;
  cornerCount = 0;
  /** The two edges of each corner. */
  readonly atCorner: Int32Array;
  /** The corner that the sweep meets first, and the other. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** The winding number above an edge, less that below it. */
  readonly weight: Int32Array;
  /** 0 for an edge of the outline, else a number from 1 to the capacity that only its hole has. */
  readonly hole: Int32Array;

  constructor(capacity: number) {
    this.corners = new Int32Array(capacity);
    this.atCorner = new Int32Array(2 * capacity);
    this.from = new Int32Array(capacity);
    this.to = new Int32Array(capacity);
    this.weight = new Int32Array(capacity);
    this.hole = new Int32Array(capacity);
  }

  /** With `asGiven`, no ring is a hole: each adds 1 to the winding number on its left. */
  load(face: SweptFace, asGiven: boolean): void {
    const { corners, atCorner, from, to, weight, hole } = this, { xy, holes, notFinite } = face;
    let count = 0;
    for (let ring = 0, start = 0; ring <= holes.length; start = holes[ring++]) {
      const end = ring < holes.length ? holes[ring] : face.count, first = count;
      for (let corner = start; corner < end; corner++) {
        if (notFinite?.has(corner)) continue;
        if (count === first || !coincide(xy, corner, corners[count - 1])) corners[count++] = corner;
      }
      if (count === first) continue;
      if (count - first > 1 && coincide(xy, corners[first], corners[count - 1])) count--;
      const forwardWeight = ring === 0 || asGiven
        ? 1
        : orientRing(xy, start, end) < 0
        ? HOLE
        : -HOLE;
      for (let edge = first, a = corners[count - 1]; edge < count; a = corners[edge++]) {
        const b = corners[edge], forward = precedes(xy, a, b);
        atCorner[2 * a + 1] = atCorner[2 * b] = edge;
        from[edge] = forward ? a : b;
        to[edge] = forward ? b : a;
        weight[edge] = forward ? forwardWeight : -forwardWeight;
        hole[edge] = ring === 0 ? 0 : first + 1;
      }
    }
    this.cornerCount = count;
  }

  /**
   * Replaces two edges that leave one point by a single edge between their far ends, which the
   * sweep has yet to reach. Every corner still has two edges.
   */
  shortCut(xy: Float64Array, a: number, b: number): void {
    const { atCorner, from, to } = this;
    const dropped = precedes(xy, to[a], to[b]) ? a : b, kept = a + b - dropped;
    const corner = from[kept] = to[dropped];
    atCorner[2 * corner + (atCorner[2 * corner] === dropped ? 0 : 1)] = kept;
  }
}
