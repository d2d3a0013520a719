/** The first thing found wrong with a face. */
export interface FaceProblem {
  /**
   * - `"crossing"`: a ring crosses itself or another.
   * - `"misplaced-hole"`: a hole reaches outside the outline or into another hole.
   * - `"no-area"`: the outline encloses nothing.
   * - `"not-finite"`: a corner has a coordinate that is NaN or infinite, and was left out.
   */
  reason: "crossing" | "misplaced-hole" | "no-area" | "not-finite";
  /** The corner at which it came to light, without the offset. */
  corner: number;
}
