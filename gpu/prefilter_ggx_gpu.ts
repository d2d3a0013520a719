import type { CubeMap } from "../images/image.ts";
import { ggxLevels } from "../lighting/filter_plan.ts";
import type { PrefilterGgxOptions } from "../lighting/prefilter_ggx.ts";
import { runJob } from "../tracer/gpu_job.ts";
import { filterSource } from "./_cube_source.ts";
import { readRgb } from "./_read_rgb.ts";
import type { GpuDeviceOptions } from "./device_options.ts";

/**
 * Makes the mip chain of `prefilterGgx` in compute shaders, from a cube texture or a cube map, and
 * reads it back. A texture needs the usage `TEXTURE_BINDING`; only its level 0 is read.
 *
 * @example
 * ```ts
 * import { prefilterGgxGpu, requestGpuDevice } from "@cubelight/std/gpu";
 * import { createImage } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const device = await requestGpuDevice().catch(() => undefined);
 * if (device) {
 *   const cube = { size: 16, levels: [createImage({ width: 16, height: 16, depth: 6 })] };
 *   assertEquals((await prefilterGgxGpu(cube, { device })).levels.length, 3);
 *   device.destroy();
 * }
 * ```
 */
export function prefilterGgxGpu(
  source: GPUTexture | CubeMap,
  options: PrefilterGgxOptions & GpuDeviceOptions,
): Promise<CubeMap> {
  return runJob(options.device, async (job) => {
    const cube = filterSource(job, source, options.onWarning ?? options.onNote);
    const levels = ggxLevels(cube.size, options), format = "rgba32float";
    const { filterCubeOnDevice } = await import("./_filter_cube.ts");
    const texture = await filterCubeOnDevice(job, cube, { ...options, levels, format });
    const images = await Promise.all(levels.map((_, level) => readRgb(job, texture, level)));
    return { size: cube.size, levels: images };
  });
}
