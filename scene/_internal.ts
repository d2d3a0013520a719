// What the classes of this module share. Their methods for each other start with `_`: a symbol for a
// name would keep a class in every bundle, used or not.

/** Something that holds facts about a tree, and must hear when they stop being true. */
export interface Watcher {
  /** Set when nodes come, go or change whether they are active. It is never cleared. */
  stale: boolean;
  /** A list of just this watcher, for its nodes to share. */
  readonly alone: readonly Watcher[];
  /** Hears that a node has a new world matrix, other flags or other geometry. */
  touched(node: object): void;
}

/** The list that everything childless shares. */
export const NONE: readonly never[] = /* @__PURE__ */ Object.freeze([]);
