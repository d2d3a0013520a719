import { buildInWorkshop, countTriangles, signTree } from "./_bvh_build.ts";
import { HEADER_DEPTH_LIMIT, HEADER_LEAF_LIMIT } from "./_bvh_layout.ts";
import { inWorkshop } from "./_bvh_workshop.ts";
import { type Bvh, stateOf, storeTree } from "./bvh.ts";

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
  const count = countTriangles(positions, indices);
  if (count !== bvh.triangleCount) {
    const hint = indices ? "" : "; pass `indices` if the mesh has them";
    throw new RangeError(
      `The tree has ${bvh.triangleCount} triangles, but the mesh ${count}${hint}`,
    );
  }
  const maxDepth = state.words[HEADER_DEPTH_LIMIT], maxLeafSize = state.words[HEADER_LEAF_LIMIT];
  const isFinite = (triangle: number) =>
    [0, 1, 2].every((corner) => {
      const at = 3 * (indices?.[3 * triangle + corner] ?? 3 * triangle + corner);
      return Number.isFinite(positions[at] + positions[at + 1] + positions[at + 2]);
    });

  // The work is done on a copy, so an error leaves the tree as it was.
  const fitted = !bvh.skipped.some(isFinite) && inWorkshop((workshop) => {
    const address = workshop.reserve(state.bytes.length);
    const [positionsAt, indicesAt] = workshop.addMesh(positions, indices);
    const tree = workshop.bytes(address, state.bytes.length);
    tree.set(state.bytes);
    if (!workshop.kernel.fitTree(address, positionsAt, indicesAt)) return false;
    signTree(tree, maxDepth, maxLeafSize);
    return storeTree(tree, { indices, bvh });
  });
  if (fitted) return;
  inWorkshop((workshop) => {
    const tree = buildInWorkshop(workshop, { positions, indices, maxDepth, maxLeafSize });
    storeTree(tree, { indices, bvh });
  });
}
