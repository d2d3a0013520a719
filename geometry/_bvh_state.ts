// The memory of each tree, which this module's functions can reach and its users cannot.
import { allocate, type Block } from "./_bvh_arena.ts";
import { type TreeViews, viewTree } from "./_bvh_layout.ts";
import type { Bvh } from "./bvh.ts";

/** What the functions of this module know about a tree. */
export interface BvhState extends TreeViews {
  block: Block;
  bytes: Uint8Array;
  /** The caller's own array, for a refit. */
  indices: ArrayLike<number> | undefined;
}

const states = /* @__PURE__ */ new WeakMap<Bvh, BvhState | undefined>();

/** The state of a tree that is still in use. */
export function stateOf(bvh: Bvh): BvhState {
  const state = states.get(bvh);
  if (state) return state;
  throw new TypeError(
    states.has(bvh) ? "The Bvh has been disposed" : "Expected a Bvh, as buildBvh makes",
  );
}

/** Frees the memory that a tree had, and gives it another or none. */
export function setState(bvh: Bvh, state: BvhState | undefined): void {
  const block = states.get(bvh)?.block;
  block?.arena.free(block);
  states.set(bvh, state);
}

/** Whether a tree has its memory. */
export function isInUse(bvh: Bvh): boolean {
  return states.get(bvh) !== undefined;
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
  const state = { block, bytes, words, floats, indices: undefined };
  setState(bvh, state);
  return state;
}
