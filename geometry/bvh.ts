import { allocate, type Block } from "./_bvh_arena.ts";
import {
  HEADER_DEPTH,
  HEADER_MAX,
  HEADER_MIN,
  HEADER_SKIPPED,
  HEADER_TRIANGLES,
  skippedStart,
  type TreeViews,
  viewTree,
} from "./_bvh_layout.ts";
import type { Box } from "./box.ts";

/** What the functions of this module know about a tree. */
export interface BvhState extends TreeViews {
  block: Block;
  bytes: Uint8Array;
  /** The caller's own array, for a refit. */
  indices: ArrayLike<number> | undefined;
  changedAt: number;
}

/** How often any tree has changed; it tells a top level when to look at its trees. */
export let changeCount = 0;

// Set by the constructor, which can reach the private field. A static block would keep bundlers from
// dropping the class.
let access: {
  get(bvh: Bvh): BvhState | undefined;
  set(bvh: Bvh, state: BvhState): void;
};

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
  #state: BvhState | undefined;

  private constructor() {
    access ??= { get: (bvh) => bvh.#state, set: (bvh, state) => bvh.#state = state };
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
    this.#state?.block.arena.free(this.#state.block);
    this.#state = undefined;
  }

  /** Calls `dispose`, for `using`. */
  [Symbol.dispose](): void {
    this.dispose();
  }
}

/** The state of a tree that is still in use. */
export function stateOf(bvh: Bvh): BvhState {
  if (!(bvh instanceof Bvh)) throw new TypeError("Expected a Bvh, as buildBvh makes");
  const state = access.get(bvh);
  if (!state) throw new TypeError("The Bvh has been disposed");
  return state;
}

/** The value of `changeCount` when a tree last changed; 0 if it never has, or is disposed. */
export function changedAt(bvh: Bvh): number {
  return access.get(bvh)?.changedAt ?? 0;
}

/** A tree that has no memory yet. */
export function createBvh(): Bvh {
  return Reflect.construct(Bvh, []);
}

/** Gives a tree `length` bytes, which hold anything, in place of those that it had. */
export function allocateTree(
  bvh: Bvh,
  length: number,
  takeMemory?: () => WebAssembly.Memory,
): BvhState {
  const block = allocate(length, bvh, takeMemory);
  const bytes = new Uint8Array(block.arena.memory.buffer, block.address, length);
  const { words, floats } = viewTree(bytes);
  const state = { block, bytes, words, floats, indices: undefined, changedAt: 0 };
  bvh.dispose();
  access.set(bvh, state);
  return state;
}

/** Notes that the triangles of a tree have moved. */
export function markChanged(bvh: Bvh): void {
  stateOf(bvh).changedAt = ++changeCount;
}
