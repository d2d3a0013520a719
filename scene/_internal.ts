// Members that the files of this module share, keyed by symbols so that they are not public.

/** A component's method that lists its visual children. */
export const VISUAL_CHILDREN: unique symbol = Symbol("visualChildren");
/** A node's method that makes it report to a {@linkcode Watcher}. */
export const WATCH: unique symbol = Symbol("watch");
/** A shape's method that gives the cache of its geometry. */
export const CACHE: unique symbol = Symbol("cache");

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
