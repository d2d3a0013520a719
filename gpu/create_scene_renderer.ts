import type { Vec3 } from "../geometry/mesh.ts";
import { checkPoint } from "../lighting/check_bake_options.ts";
import type { Scene } from "../scene/scene.ts";
import { SceneRasterizer } from "./_scene_rasterizer.ts";
import type { CaptureCallback } from "./capture_options.ts";
import type { GpuDeviceOptions } from "./device_options.ts";

/** Options of {@linkcode createSceneRenderer}. */
export interface SceneRendererOptions extends GpuDeviceOptions {
  /**
   * Radiance that reaches every surface from all sides, in place of bounces. Default: black, but
   * white while the scene has no light, emission or background at all.
   */
  ambient?: Vec3;
}

/** A callback for captures that keeps a scene's meshes and textures on the device. */
export interface SceneRenderer extends CaptureCallback {
  /** Frees all that it keeps. If it is used again, it uploads the scene afresh. */
  dispose(): void;
  /** The same, for `using`. */
  [Symbol.dispose](): void;
}

/**
 * Makes a capture callback that rasterises a scene with its colours, textures, lights and background.
 *
 * Surfaces and lights are those of `bake`, but without shadows or bounces. The scene is read anew
 * for each position, so edits are seen; only after editing an image's pixels, call `dispose()`.
 *
 * @example
 * ```ts
 * import { captureCubeMap, createSceneRenderer, requestGpuDevice } from "@cubelight/std/gpu";
 * import { Scene, Shape } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const device = await requestGpuDevice().catch(() => undefined);
 * if (device) {
 *   const room = new Shape({
 *     geometry: { type: "box", size: [4, 3, 4] },
 *     material: { emissive: [2, 1, 0] },
 *   });
 *   const render = createSceneRenderer(new Scene().add(room), { device });
 *   const cube = await captureCubeMap(render, { device, at: [0, 0, 0], size: 8 });
 *   assertEquals([...cube.levels[0].data.subarray(0, 3)], [2, 1, 0]);
 *   render.dispose();
 *   device.destroy();
 * }
 * ```
 */
export function createSceneRenderer(scene: Scene, options: SceneRendererOptions): SceneRenderer {
  const { device, ambient } = options;
  if (typeof device?.createBuffer !== "function") throw new TypeError("Expected a GPUDevice");
  if (typeof scene?.shapes !== "function") throw new TypeError("Expected a Scene");
  if (ambient) checkPoint("ambient", ambient);
  const rasterizer = new SceneRasterizer(device, scene, ambient);
  const render: CaptureCallback = (pass, camera) => rasterizer.draw(pass, camera);
  const dispose = (): void => rasterizer.release();
  return Object.assign(render, { dispose, [Symbol.dispose]: dispose });
}
