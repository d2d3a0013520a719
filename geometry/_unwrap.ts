// The steps of unwrapping, in their order.
import { atlasSettings, checkWhole } from "./_atlas_options.ts";
import { cutInstances, likelyDensity } from "./_cut_instances.ts";
import { keptAtlas, keptCharts } from "./_keep_uvs.ts";
import { nothingToUnwrap, packAtlas } from "./_pack_atlas.ts";
import { restrainGround } from "./_restrain_ground.ts";
import { surveyInstances, weightedArea } from "./_survey_instances.ts";
import type { Atlas, UnwrapInstance } from "./atlas.ts";
import type { UnwrapOptions } from "./unwrap_meshes.ts";

// The share of the time that cutting tends to take.
const CUTTING = 0.6;

/** See `unwrapMeshes`. */
export async function unwrap(
  instances: readonly UnwrapInstance[],
  options: UnwrapOptions,
): Promise<Atlas> {
  const settings = atlasSettings(options), { size, signal, onProgress } = settings;
  checkWhole("threads", options.threads, [1, Infinity]);
  signal?.throwIfAborted();
  const surveyed = surveyInstances(instances);
  if (weightedArea(surveyed) === 0) throw nothingToUnwrap();
  const kept = options.keepUv ? keptCharts(surveyed, settings) : undefined;
  const unchanged = kept && keptAtlas(surveyed, { ...settings, kept });
  if (unchanged) {
    onProgress?.(1);
    return unchanged;
  }
  if (!settings.density) restrainGround(surveyed, settings);
  const cut = await cutInstances(surveyed.filter(({ mesh }) => !kept?.has(mesh)), {
    size,
    density: settings.density ?? likelyDensity(weightedArea(surveyed), size),
    threads: options.threads,
    signal,
    onNote: settings.onWarning,
    onProgress: (fraction) => onProgress?.(CUTTING * fraction),
  });
  return packAtlas(surveyed, {
    ...settings,
    charts: surveyed.map(({ mesh }) => kept?.get(mesh) ?? cut.get(mesh)!),
    onProgress: (fraction) => onProgress?.(CUTTING + (1 - CUTTING) * fraction),
  });
}
