import { buildInto } from "./_bvh_build.ts";
import { MAX_DEPTH, MAX_ITEMS } from "./_bvh_layout.ts";
import { checkedMesh } from "./_bvh_mesh.ts";
import { type Bvh, createBvh } from "./bvh.ts";

/** Options for {@linkcode buildBvh}. */
export interface BuildBvhOptions {
  /** Three vertices a triangle. Without them, each three vertices in turn are one. */
  indices?: ArrayLike<number>;
  /** The most nodes on a path to a leaf. No tree is deeper than the default, 24. */
  maxDepth?: number;
  /** The most triangles in a leaf, unless `maxDepth` leaves no room for that. Default 8. */
  maxLeafSize?: number;
  /** Called with the fraction that is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** Looked at whenever progress is made. The build blocks, so only `onProgress` can abort it midway. */
  signal?: AbortSignal;
}

/** A limit, checked and brought down to the most that means anything. */
function limit(name: string, value: number, most: number): number {
  if (value >= 1 && (Number.isInteger(value) || value === Infinity)) return Math.min(value, most);
  throw new RangeError(`${name} must be a whole number of at least 1, not ${value}`);
}

/**
 * Builds a tree for fast ray, distance and overlap queries on triangles; the arrays are not changed.
 *
 * A triangle with a coordinate that is not finite is left out and listed in `bvh.skipped`.
 *
 * @example
 * ```ts
 * import { buildBvh, raycast, sphereMesh } from "@cubelight/std/geometry";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const { positions, indices } = sphereMesh();
 * using bvh = buildBvh(positions, { indices });
 * const hit = raycast(bvh, { origin: [0, 5, 0], direction: [0, -1, 0] });
 * assertAlmostEquals(hit!.distance, 4);
 * ```
 */
export function buildBvh(positions: Float32Array, options: BuildBvhOptions = {}): Bvh {
  const { indices, onProgress, signal } = options;
  const maxDepth = limit("maxDepth", options.maxDepth ?? MAX_DEPTH, MAX_DEPTH);
  const maxLeafSize = limit("maxLeafSize", options.maxLeafSize ?? 8, MAX_ITEMS);
  signal?.throwIfAborted();
  const bvh = createBvh();
  buildInto(bvh, checkedMesh(positions, indices), {
    maxDepth,
    maxLeafSize,
    onProgress(fraction) {
      onProgress?.(fraction);
      signal?.throwIfAborted();
    },
  });
  onProgress?.(1);
  return bvh;
}
