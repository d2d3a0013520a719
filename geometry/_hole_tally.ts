import type { FaceEdges } from "./_face_edges.ts";

/**
 * Follows each hole's own winding number across the edges that leave one event. Their sum is not
 * enough: the reversed lobe of a hole that crosses itself cancels any other hole that it lies in.
 */
export class HoleTally {
  /** The hole that the current gap is in, or 0. It means nothing if the gap is not valid. */
  hole = 0;
  /** How many holes run the wrong way round the current gap. */
  reversed = 0;
  readonly #edges: FaceEdges;
  readonly #depth: Int32Array;

  constructor(edges: FaceEdges) {
    this.#edges = edges;
    this.#depth = new Int32Array(edges.hole.length + 1);
  }

  /** Starts in a valid gap, which is in `hole`, below the first `count` edges of `leaving`. */
  begin(hole: number, leaving: Int32Array, count: number): void {
    for (let i = 0; i < count; i++) this.#depth[this.#edges.hole[leaving[i]]] = 0;
    this.#depth[this.hole = hole] = 1;
    this.reversed = 0;
  }

  /** Moves up across an edge. */
  cross(edge: number): void {
    const hole = this.#edges.hole[edge];
    if (hole === 0) return;
    const step = this.#edges.weight[edge] < 0 ? 1 : -1, before = this.#depth[hole];
    this.#depth[hole] = before + step;
    this.reversed += (before + step < 0 ? 1 : 0) - (before < 0 ? 1 : 0);
    this.hole = this.hole + step * hole | 0;
  }
}
