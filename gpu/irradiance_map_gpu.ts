import type { CubeMap } from "../images/image.ts";
import { irradianceLevels } from "../lighting/filter_plan.ts";
import type { IrradianceMapOptions } from "../lighting/irradiance_map.ts";
import { runJob } from "../tracer/gpu_job.ts";
import { filterSource } from "./_cube_source.ts";
import { readRgb } from "./_read_rgb.ts";
import type { GpuDeviceOptions } from "./device_options.ts";

/**
 * Makes the map of `irradianceMap` in compute shaders, from a cube texture or a cube map.
 *
 * @example
 * ```ts
 * import { irradianceMapGpu, requestGpuDevice } from "@cubelight/std/gpu";
 * import { createImage } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const device = await requestGpuDevice().catch(() => undefined);
 * if (device) {
 *   const cube = { size: 16, levels: [createImage({ width: 16, height: 16, depth: 6 })] };
 *   assertEquals((await irradianceMapGpu(cube, { device, size: 8 })).size, 8);
 *   device.destroy();
 * }
 * ```
 */
export function irradianceMapGpu(
  source: GPUTexture | CubeMap,
  options: IrradianceMapOptions & GpuDeviceOptions,
): Promise<CubeMap> {
  return runJob(options.device, async (job) => {
    const levels = irradianceLevels(options), format = "rgba32float";
    const cube = filterSource(job, source, options.onWarning ?? options.onNote);
    const { filterCubeOnDevice } = await import("./_filter_cube.ts");
    const texture = await filterCubeOnDevice(job, cube, { ...options, levels, format });
    return { size: texture.width, levels: [await readRgb(job, texture)] };
  });
}
