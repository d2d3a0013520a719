import type { Lightmaps, TracedLightmaps } from "./lightmap_options.ts";

/** Options for {@linkcode finishLightmaps}. */
export interface FinishLightmapsOptions {
  /** Default: as it was when the light was traced. */
  denoise?: boolean;
  /** Default: one a core. The result does not depend on it. */
  threads?: number;
  /** Stops the work. */
  signal?: AbortSignal;
}

/**
 * Turns traced light into pages: denoises it, fills the texels under walls, dilates the charts and
 * stitches their seams. It can be called again on the same light.
 *
 * @example
 * ```ts
 * import { finishLightmaps, traceLightmaps, unwrapScene } from "@cubelight/std/lightmaps";
 * import { Scene, Shape } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const scene = new Scene().add(new Shape({ geometry: { type: "box", size: [1, 1, 1] } }));
 * const layout = await unwrapScene(scene, { size: 32 });
 * const traced = await traceLightmaps(scene, { layout, samples: 4 });
 * const smooth = await finishLightmaps(traced), raw = await finishLightmaps(traced, { denoise: false });
 * assertEquals(smooth.covered, raw.covered);
 * ```
 */
export async function finishLightmaps(
  traced: TracedLightmaps,
  options: FinishLightmapsOptions = {},
): Promise<Lightmaps> {
  return await (await import("./_finish.ts")).finish(traced, options);
}
