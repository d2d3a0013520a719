import type { Scene } from "../scene/scene.ts";
import type { TracedLightmaps, TraceLightmapsOptions } from "./lightmap_options.ts";

/**
 * Path traces the irradiance of every texel of a layout, or of one shard of them.
 *
 * @example
 * ```ts
 * import { traceLightmaps, unwrapScene } from "@cubelight/std/lightmaps";
 * import { Scene, Shape } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const scene = new Scene().add(new Shape({ geometry: { type: "box", size: [1, 1, 1] } }));
 * const options = { layout: await unwrapScene(scene, { size: 32 }), samples: 4 };
 * const first = await traceLightmaps(scene, { ...options, shard: { index: 1, count: 2 } });
 * const second = await traceLightmaps(scene, { ...options, shard: { index: 2, count: 2 } });
 * const whole = await traceLightmaps(scene, { ...options, parts: [first.part!, second.part!] });
 * assertEquals(whole.texels, first.texels + second.texels);
 * ```
 */
export async function traceLightmaps(
  scene: Scene,
  options: TraceLightmapsOptions,
): Promise<TracedLightmaps> {
  return await (await import("./_trace.ts")).trace(scene, options);
}
