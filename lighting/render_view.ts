import type { Vec3 } from "../geometry/mesh.ts";
import type { FloatImage } from "../images/image.ts";
import type { Scene } from "../scene/scene.ts";
import type { TraceOptions } from "./bake_options.ts";

/** Options of {@linkcode renderView}. */
export interface RenderViewOptions
  extends Omit<TraceOptions, "direct" | "noise" | "onCheckpoint" | "checkpointSeconds" | "resume"> {
  /** Where the camera is. */
  position: Vec3;
  /** Where it looks. */
  direction: Vec3;
  /** Default +Y. */
  up?: Vec3;
  /** From the top of the picture to its bottom, in radians. Default 1. */
  fieldOfView?: number;
  /** In pixels, up to 8192. */
  width: number;
  /** In pixels, up to 8192. */
  height: number;
  /** Paths a pixel. Default 64. */
  samples?: number;
  /** Given the picture so far, each time that its samples have doubled. */
  onImage?: (image: FloatImage, samples: number) => void;
}

/**
 * Path traces what a pinhole camera sees, as `rgb32f` radiance, on the CPU's threads.
 *
 * @example
 * ```ts
 * import { renderView } from "@cubelight/std/lighting";
 * import { Scene, Shape } from "@cubelight/std/scene";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const scene = new Scene();
 * scene.add(new Shape({ geometry: { type: "box", size: [2, 2, 2] }, material: { baseColor: [0.5, 0.5, 0.5] } }));
 * const { data } = await renderView(scene, {
 *   position: [0, 0, 2], direction: [0, 0, -1], width: 4, height: 4, sky: [1, 1, 1],
 * });
 * assertAlmostEquals(data[0], 0.5, 0.01);
 * ```
 */
export async function renderView(scene: Scene, options: RenderViewOptions): Promise<FloatImage> {
  options = (await import("./accept_bake_options.ts")).acceptBakeOptions(scene, options);
  const { traceView } = await import("./_trace_view.ts");
  return traceView(scene, options);
}
