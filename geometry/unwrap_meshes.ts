import type { Atlas, AtlasOptions, UnwrapInstance } from "./atlas.ts";

/** Options for {@linkcode unwrapMeshes}. */
export interface UnwrapOptions extends AtlasOptions {
  /**
   * Reuses each mesh's `uvs1`, or warns why it cannot. If together they already are a page with
   * enough padding, and no `density` is set, they stay as they are; otherwise their charts are packed
   * anew. Default false.
   */
  keepUv?: boolean;
  /** Default: one a core. The result does not depend on it. */
  threads?: number;
}

/**
 * Gives every triangle of every instance a place of its own on a page, as a lightmap needs.
 *
 * All get the same texels a world unit, but for ground that would take the whole page and an instance
 * that is too large for one, which a warning names. A `RangeError` says what to change if the charts
 * cannot fit.
 *
 * @example
 * ```ts
 * import { reindexMesh, sphereMesh, unwrapMeshes } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const mesh = sphereMesh();
 * const { pages, instances: [{ charts, uvs }] } = await unwrapMeshes([{ mesh }], { size: 256 });
 * const unwrapped = { ...reindexMesh(mesh, charts), uvs1: uvs };
 * assertEquals(pages.length, 1);
 * assertEquals(unwrapped.uvs1.length / 2, unwrapped.positions.length / 3);
 * ```
 */
export async function unwrapMeshes(
  instances: readonly UnwrapInstance[],
  options: UnwrapOptions = {},
): Promise<Atlas> {
  return (await import("./_unwrap.ts")).unwrap(instances, options);
}
