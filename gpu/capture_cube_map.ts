import { checkExtent } from "../images/pixels.ts";
import { createImage } from "../images/create_image.ts";
import type { CubeMap } from "../images/image.ts";
import { captureTexels } from "./_capture_texels.ts";
import { runJob } from "../tracer/gpu_job.ts";
import type {
  CaptureCallback,
  CapturePosition,
  CapturePositions,
  CaptureReadbackOptions,
} from "./capture_options.ts";

/** Options of {@linkcode captureCubeMap}. */
export interface CaptureCubeMapOptions extends CaptureReadbackOptions {
  /** The width of a face. Default 128. */
  size?: number;
}

/**
 * Captures what a callback draws into a cube map of linear RGB, ready for `encodeCubeMap`.
 *
 * @example
 * ```ts
 * import { captureCubeMap, requestGpuDevice } from "@cubelight/std/gpu";
 * import { encodeCubeMap } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const device = await requestGpuDevice().catch(() => undefined);
 * if (device) {
 *   const cube = await captureCubeMap(() => {}, { device, at: [0, 1, 0], clearColor: [4, 2, 1] });
 *   assertEquals([...cube.levels[0].data.subarray(0, 3)], [4, 2, 1]);
 *   await encodeCubeMap(cube, { format: "ktx2" });
 *   device.destroy();
 * }
 * ```
 */
export async function captureCubeMap(
  render: CaptureCallback,
  options: CaptureCubeMapOptions & CapturePosition,
): Promise<CubeMap> {
  return (await captureCubeMapMany(render, { ...options, at: [options.at] }))[0];
}

/**
 * Captures a cube map at each of many positions, with one readback for every 128 MiB of results.
 *
 * @example
 * ```ts
 * import { captureCubeMapMany, requestGpuDevice } from "@cubelight/std/gpu";
 * import { assertEquals } from "@std/assert";
 *
 * const device = await requestGpuDevice().catch(() => undefined);
 * if (device) {
 *   const cubes = await captureCubeMapMany(() => {}, { device, at: [[0, 1, 0], [5, 1, 0]] });
 *   assertEquals(cubes.map(({ size }) => size), [128, 128]);
 *   device.destroy();
 * }
 * ```
 */
export async function captureCubeMapMany(
  render: CaptureCallback,
  options: CaptureCubeMapOptions & CapturePositions,
): Promise<CubeMap[]> {
  const { device, at: positions, size = 128 } = options, face = { width: size, height: size };
  checkExtent("size", size);
  const plan = { ...options, ...face, render, positions, channels: 3 as const };
  const cubes = await runJob(device, (job) => captureTexels(job, plan));
  return cubes.map((data) => ({ size, levels: [createImage({ ...face, depth: 6, data })] }));
}
