import { checkPositive } from "./_atlas_options.ts";
import { uvsOf } from "./_attributes.ts";
import { cornerUvs, doubleUvArea, scanUvs } from "./_scan_uvs.ts";
import { areaAt, surveyInstances, worldPositions } from "./_survey_instances.ts";
import type { UnwrapInstance } from "./atlas.ts";

/** The page for {@linkcode measureUvs}. */
export interface MeasureUvsOptions {
  /** In texels. Default 1024. */
  width?: number;
  /** In texels. Default: the width. */
  height?: number;
  /** 0 for `uvs`, 1 for `uvs1`. Default 1. */
  uvSet?: 0 | 1;
}

/** How well some meshes use a page. */
export interface UvMeasures {
  /** The share of the page that triangles cover, without padding. */
  coverage: number;
  /** The area that is covered more than once, as a share of the page. */
  overlap: number;
  /** The mean texels a world unit. */
  density: number;
  /**
   * The root-mean-square length in the world of a step on the page, over the surface and all
   * directions, at the mean density: 1 for no stretch and one density throughout.
   */
  stretch: number;
  /** The share of the surface that has no area on the page. `stretch` leaves it out. */
  collapsed: number;
}

function squaredLength(points: Float64Array, a: number, b: number): number {
  return (points[a] - points[b]) ** 2 + (points[a + 1] - points[b + 1]) ** 2 +
    (points[a + 2] - points[b + 2]) ** 2;
}

/**
 * Measures the coverage, overlap and stretch of the instances that share a page.
 *
 * @example
 * ```ts
 * import { boxMesh, measureUvs, reindexMesh, unwrapMeshes } from "@cubelight/std/geometry";
 * import { assert } from "@std/assert";
 *
 * const box = boxMesh();
 * const { pages, instances: [{ charts, uvs }] } = await unwrapMeshes([{ mesh: box }]);
 * const mesh = { ...reindexMesh(box, charts), uvs1: uvs };
 * const { coverage, stretch } = measureUvs([{ mesh }], pages[0]);
 * assert(coverage > 0.9 && stretch < 1.001);
 * ```
 */
export function measureUvs(
  instances: readonly UnwrapInstance[],
  { width = 1024, height = width, uvSet = 1 }: MeasureUvsOptions = {},
): UvMeasures {
  checkPositive("width", width);
  checkPositive("height", height);
  const length = surveyInstances(instances).reduce((sum, { mesh }) => sum + mesh.indices.length, 0);
  const all = new Float64Array(2 * length);
  let filled = 0, area = 0, collapsed = 0, texels = 0, squares = 0;
  instances.forEach((instance, i) => {
    const { indices } = instance.mesh, uvs = uvsOf(instance.mesh, uvSet);
    if (!uvs) throw new TypeError(`Instance ${i}: the mesh lacks \`${uvSet ? "uvs1" : "uvs"}\``);
    const world = worldPositions(instance);
    const flat = cornerUvs(uvs, indices).map((x, k) => x * (k & 1 ? height : width));
    for (let corner = 0, at = 0; corner < indices.length; corner += 3, at += 6) {
      const own = areaAt(world, indices, corner), twice = Math.abs(doubleUvArea(flat, at));
      if (own === 0 || !(twice > 0 && twice < Infinity)) {
        collapsed += own;
        continue;
      }
      // Each edge's squared length in the world, by the cotangent across from it on the page.
      for (let k = 0; k < 3; k++) {
        const next = (k + 1) % 3, last = (k + 2) % 3;
        const apex = at + 2 * k, a = at + 2 * next, b = at + 2 * last;
        const dot = (flat[a] - flat[apex]) * (flat[b] - flat[apex]) +
          (flat[a + 1] - flat[apex + 1]) * (flat[b + 1] - flat[apex + 1]);
        const edge = squaredLength(world, 3 * indices[corner + next], 3 * indices[corner + last]);
        squares += own * edge * dot / (2 * twice * twice);
      }
      area += own, texels += twice / 2;
      for (let k = 0; k < 6; k++) all[filled++] = flat[at + k];
    }
  });
  const { covered, overlap } = scanUvs(all.subarray(0, filled), { lines: 2048 });
  return {
    coverage: covered / (width * height),
    overlap: overlap / (width * height),
    density: Math.sqrt(texels / area) || 0,
    stretch: Math.sqrt(squares * texels) / area || 1,
    collapsed: collapsed / (area + collapsed) || 0,
  };
}
