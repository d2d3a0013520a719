import { atlasSettings } from "./_atlas_options.ts";
import { checkIndices } from "./_attributes.ts";
import { surveyInstances } from "./_survey_instances.ts";
import type { Atlas, AtlasOptions, FlatCharts, UnwrapInstance } from "./atlas.ts";

/** An instance whose mesh has been cut. */
export interface ChartedInstance extends UnwrapInstance {
  /** From {@linkcode cutCharts}, or your own. No chart may lie on itself. */
  charts: FlatCharts;
}

function checkCharts({ mesh, charts }: ChartedInstance, i: number): void {
  const { indices, sourceVertices, triangleCharts, points, chartCount } = charts ?? {};
  const typed = indices instanceof Uint32Array && sourceVertices instanceof Uint32Array &&
    triangleCharts instanceof Int32Array && points instanceof Float64Array;
  if (!typed) throw new TypeError(`Instance ${i}: charts must be as cutCharts gives them`);
  const used = new Set(triangleCharts).add(-1);
  const sound = indices.length === mesh.indices.length &&
    indices.length === 3 * triangleCharts.length && points.length === 2 * sourceVertices.length &&
    points.every(Number.isFinite) && used.size === chartCount + 1 &&
    [...used].every((chart) => chart >= -1 && chart < chartCount);
  if (!sound) {
    throw new RangeError(
      `Instance ${i}: charts must have the mesh's triangles, a finite point for each vertex, ` +
        "and a triangle in each chart",
    );
  }
  checkIndices(sourceVertices, mesh.positions.length / 3);
  checkIndices(indices, sourceVertices.length);
}

/**
 * Packs flat charts into pages by their outlines, each at the size that it has in the world.
 *
 * @example
 * ```ts
 * import { boxMesh, cutCharts, packCharts } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const mesh = boxMesh(), [charts] = await cutCharts([{ mesh }]);
 * const atlas = await packCharts([{ mesh, charts }, { mesh, charts }], { size: 64, density: 4 });
 * assertEquals(atlas.pages.length, 1);
 * ```
 */
export async function packCharts(
  instances: readonly ChartedInstance[],
  options: AtlasOptions = {},
): Promise<Atlas> {
  const settings = atlasSettings(options), surveyed = surveyInstances(instances);
  instances.forEach(checkCharts);
  const { packAtlas } = await import("./_pack_atlas.ts");
  return packAtlas(surveyed, { ...settings, charts: instances.map(({ charts }) => charts) });
}
