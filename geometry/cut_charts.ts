import type { FlatCharts, UnwrapInstance } from "./atlas.ts";
import { checkPositive, checkWhole } from "./_atlas_options.ts";
import { surveyInstances, weightedArea } from "./_survey_instances.ts";

/** Options for {@linkcode cutCharts}. */
export interface CutChartsOptions {
  /** The side of the pages, in texels. Longer charts are cut, where edges allow. Default 1024. */
  size?: number;
  /** Texels a world unit: detail below a texel earns no seam. Default: about what fills a page. */
  density?: number;
  /** Default: one a core. The result does not depend on it. */
  threads?: number;
  /** Stops the work. */
  signal?: AbortSignal;
  /** Told the share of the work that is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

/**
 * Cuts meshes into charts that lie flat with little stretch, and without overlaps or flips.
 *
 * It gives the charts of each instance; those of one mesh get the same object. Seams follow creases
 * where there are any. Vertices at the same position count as one.
 *
 * @example
 * ```ts
 * import { boxMesh, cutCharts } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const [charts] = await cutCharts([{ mesh: boxMesh() }]);
 * assertEquals(charts.chartCount, 6);
 * ```
 */
export async function cutCharts(
  instances: readonly UnwrapInstance[],
  options: CutChartsOptions = {},
): Promise<FlatCharts[]> {
  const { size = 1024 } = options;
  checkWhole("size", size, [4, 16384]);
  checkWhole("threads", options.threads, [1, Infinity]);
  checkPositive("density", options.density);
  const surveyed = surveyInstances(instances);
  const { cutInstances, likelyDensity } = await import("./_cut_instances.ts");
  const density = options.density ?? likelyDensity(weightedArea(surveyed), size);
  const charts = await cutInstances(surveyed, { ...options, size, density });
  return surveyed.map(({ mesh }) => charts.get(mesh)!);
}
