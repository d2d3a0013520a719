import { buildInto } from "./_bvh_build.ts";
import { HEADER_DEPTH_LIMIT, HEADER_LEAF_LIMIT } from "./_bvh_layout.ts";
import { checkedMesh, fitToMesh, isFiniteTriangle } from "./_bvh_mesh.ts";
import { markChanged } from "./_bvh_changes.ts";
import { stateOf } from "./_bvh_state.ts";
import type { Bvh } from "./bvh.ts";

/** Options for {@linkcode refitBvh}. */
export interface RefitBvhOptions {
  /** Default: the array that the tree was built or last refitted with. A loaded tree has none. */
  indices?: ArrayLike<number>;
}

/**
 * Updates a tree after its vertices have moved, several times faster than building it again.
 *
 * Queries stay exact, and get slower the further triangles move from their neighbours. If other
 * triangles than before are not finite, the tree is built again instead.
 *
 * @example
 * ```ts
 * import { buildBvh, refitBvh } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const positions = new Float32Array([0, 0, 0, 1, 0, 0, 0, 1, 0]);
 * using bvh = buildBvh(positions);
 * positions[3] = 5;
 * refitBvh(bvh, positions);
 * assertEquals(bvh.bounds.max, [5, 1, 0]);
 * ```
 */
export function refitBvh(bvh: Bvh, positions: Float32Array, options: RefitBvhOptions = {}): void {
  const state = stateOf(bvh), { indices = state.indices } = options;
  const mesh = checkedMesh(positions, indices), { count } = mesh;
  if (count !== bvh.triangleCount) {
    const hint = indices ? "" : "; pass `indices` if the mesh has them";
    throw new RangeError(
      `The tree has ${bvh.triangleCount} triangles, but the mesh ${count}${hint}`,
    );
  }
  const hasRevived = bvh.skipped.some((triangle) => isFiniteTriangle(mesh, triangle));
  if (hasRevived || !fitToMesh(state, mesh)) {
    const maxDepth = state.words[HEADER_DEPTH_LIMIT], maxLeafSize = state.words[HEADER_LEAF_LIMIT];
    buildInto(bvh, mesh, { maxDepth, maxLeafSize });
  }
  markChanged(bvh);
}
