import {
  HEADER_DEPTH,
  HEADER_MAX,
  HEADER_MIN,
  HEADER_SKIPPED,
  HEADER_TRIANGLES,
  skippedStart,
} from "./_bvh_layout.ts";
import { setState, stateOf } from "./_bvh_state.ts";
import type { Box } from "./box.ts";

export { allocateTree, type BvhState, stateOf } from "./_bvh_state.ts";
export { changeCount, changedAt, markChanged } from "./_bvh_changes.ts";

/**
 * A tree over triangles, made by `buildBvh` or `loadBvh`, with its own copy of their corners.
 *
 * Its memory is given back when it is disposed, or some time after it is dropped.
 *
 * @example
 * ```ts
 * import { buildBvh } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * using bvh = buildBvh(new Float32Array([0, 0, 0, 2, 0, 0, 0, 1, 0]));
 * assertEquals(bvh.triangleCount, 1);
 * assertEquals(bvh.bounds.max, [2, 1, 0]);
 * ```
 */
export class Bvh implements Disposable {
  private constructor() {
    setState(this, undefined);
  }

  /** The triangles that it was built from, those left out included. */
  get triangleCount(): number {
    return stateOf(this).words[HEADER_TRIANGLES];
  }

  /** The triangles that were left out because a coordinate is NaN or infinite, in order. */
  get skipped(): Uint32Array {
    const { words } = stateOf(this), start = skippedStart(words);
    return words.slice(start, start + words[HEADER_SKIPPED]);
  }

  /** The tight box of its triangles. */
  get bounds(): Box {
    const { floats } = stateOf(this);
    return {
      min: [floats[HEADER_MIN], floats[HEADER_MIN + 1], floats[HEADER_MIN + 2]],
      max: [floats[HEADER_MAX], floats[HEADER_MAX + 1], floats[HEADER_MAX + 2]],
    };
  }

  /** The memory that it takes, corners included. */
  get byteLength(): number {
    return stateOf(this).bytes.length;
  }

  /** The most nodes on a path from the root to a leaf. */
  get depth(): number {
    return stateOf(this).words[HEADER_DEPTH];
  }

  /** Gives its memory back. Any later use throws; disposing again does nothing. */
  dispose(): void {
    setState(this, undefined);
  }

  /** Calls `dispose`, for `using`. */
  [Symbol.dispose](): void {
    this.dispose();
  }
}

/** A tree that has no memory yet. */
export function createBvh(): Bvh {
  return Reflect.construct(Bvh, []);
}
