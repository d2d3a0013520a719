import type { Scene } from "../scene/scene.ts";
import { finishLightmaps } from "./finish_lightmaps.ts";
import type { Lightmaps, TraceLightmapsOptions } from "./lightmap_options.ts";
import { traceLightmaps } from "./trace_lightmaps.ts";
import { unwrapScene, type UnwrapSceneOptions } from "./unwrap_scene.ts";

/** Options for {@linkcode bakeLightmaps}: those of its stages. */
export type BakeLightmapsOptions =
  & UnwrapSceneOptions
  & Omit<TraceLightmapsOptions, "layout" | "shard">;

/**
 * Bakes the lightmaps of a scene: {@linkcode unwrapScene}, {@linkcode traceLightmaps} and
 * {@linkcode finishLightmaps} in one.
 *
 * @example
 * ```ts
 * import { bakeLightmaps, encodeGltf } from "@cubelight/std/lightmaps";
 * import { Scene, Shape } from "@cubelight/std/scene";
 * import { assert, assertAlmostEquals } from "@std/assert";
 *
 * const scene = new Scene().add(new Shape({ geometry: { type: "box", size: [1, 1, 1] } }));
 * const { layout, pages, covered } = await bakeLightmaps(scene, { size: 32, samples: 16, sky: [1, 1, 1] });
 * assertAlmostEquals(pages[0].data[3 * covered[0].indexOf(1)], Math.PI, 0.1);
 * assert((await encodeGltf(scene, { layout })).length > 0);
 * ```
 */
export async function bakeLightmaps(
  scene: Scene,
  options: BakeLightmapsOptions = {},
): Promise<Lightmaps> {
  (await import("./_accept_options.ts")).acceptLightmapOptions(scene, options);
  const layout = await unwrapScene(scene, { ...options, onProgress: undefined });
  return await finishLightmaps(await traceLightmaps(scene, { ...options, layout }), options);
}
