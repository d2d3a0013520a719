import type { Vec3 } from "../geometry/mesh.ts";
import type { ByteImage } from "../images/image.ts";
import type { Scene } from "../scene/scene.ts";
import type { Lightmaps } from "./lightmap_options.ts";

/** Options for {@linkcode previewLightmaps}. */
export interface PreviewLightmapsOptions extends Pick<Lightmaps, "layout" | "pages"> {
  /** Default: the first viewpoint; else eye height in a room; else outside the scene. */
  position?: Vec3;
  /** With `position`, where to look. Default −Z. */
  direction?: Vec3;
  /** Vertical, in radians. Default 1.05. */
  fieldOfView?: number;
  /** Default 960. */
  width?: number;
  /** Default 540. */
  height?: number;
  /** What the light is multiplied by. Default: to suit the picture. */
  exposure?: number;
}

/**
 * Draws a scene with its lightmaps: colour × light, and emission. Glass is left out, and other shapes
 * without a lightmap are lit evenly.
 *
 * @example
 * ```ts
 * import { bakeLightmaps, previewLightmaps } from "@cubelight/std/lightmaps";
 * import { Scene, Shape } from "@cubelight/std/scene";
 * import { assert } from "@std/assert";
 *
 * const material = { baseColor: [1, 0, 0] as [number, number, number] };
 * const scene = new Scene().add(new Shape({ geometry: { type: "box", size: [1, 1, 1] }, material }));
 * const lightmaps = await bakeLightmaps(scene, { size: 32, samples: 4 });
 * const { data: [red, green] } = await previewLightmaps(scene, { ...lightmaps, width: 1, height: 1, fieldOfView: 0.1 });
 * assert(red > 100 && green === 0);
 * ```
 */
export async function previewLightmaps(
  scene: Scene,
  options: PreviewLightmapsOptions,
): Promise<ByteImage> {
  return (await import("./_preview.ts")).preview(scene, options);
}
