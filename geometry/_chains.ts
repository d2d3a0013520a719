import { orient } from "./_orient.ts";

/**
 * Chains of corners that the sweep has passed but not yet closed in with triangles, and those
 * triangles. A chain is a linked list, newest corner first; 0 is the empty one.
 */
export class Chains {
  /** How many numbers of `triangles` are written. */
  written = 0;
  readonly #xy: Float64Array;
  readonly #triangles: Uint32Array;
  readonly #corner: Int32Array;
  readonly #rest: Int32Array;
  #used = 0;

  // Each point extends at most two chains, and each triangle shortens one.
  constructor(xy: Float64Array, triangles: Uint32Array) {
    this.#xy = xy;
    this.#triangles = triangles;
    this.#corner = new Int32Array(xy.length + 1);
    this.#rest = new Int32Array(xy.length + 1);
  }

  clear(): void {
    this.written = this.#used = 0;
  }

  /**
   * Joins `apex` to as much as it sees of a chain that runs down (or up) from `tip`. Gives the
   * chain from the last corner joined, or 0 if there was no triangle to make.
   */
  peel(apex: number, tip: number, chain: number, down: boolean): number {
    const xy = this.#xy, triangles = this.#triangles;
    let reached = 0;
    for (; chain !== 0; chain = this.#rest[chain]) {
      const corner = this.#corner[chain], b = down ? tip : corner, c = down ? corner : tip;
      if (orient(xy, apex, b, c) <= 0) break;
      triangles[this.written] = apex;
      triangles[this.written + 1] = b;
      triangles[this.written + 2] = c;
      this.written += 3;
      tip = corner;
      reached = chain;
    }
    return reached;
  }

  /** Peels, and gives the chain that hangs from `apex` afterwards. */
  extend(apex: number, tip: number, chain: number, down: boolean): number {
    const reached = this.peel(apex, tip, chain, down);
    if (reached !== 0) return reached;
    this.#corner[++this.#used] = tip;
    this.#rest[this.#used] = chain;
    return this.#used;
  }
}
