import type { CubeMap } from "../images/image.ts";
import { ggxLevels } from "../lighting/filter_plan.ts";
import type { PrefilterGgxOptions } from "../lighting/prefilter_ggx.ts";
import { runJob } from "../tracer/gpu_job.ts";
import { filterSource } from "./_cube_source.ts";
import type { GpuDeviceOptions } from "./device_options.ts";

/** Options of {@linkcode prefilterGgxTexture}. */
export interface PrefilterGgxTextureOptions extends PrefilterGgxOptions, GpuDeviceOptions {
  /** The format of the result. Default: `"rgba16float"`, in which values stop at 65,504. */
  format?: "rgba16float" | "rgba32float";
}

/**
 * Makes the mip chain of `prefilterGgx` as a new cube texture, with no readback. The texture can be
 * sampled and copied from, and is the caller's to destroy.
 *
 * @example
 * ```ts
 * import { prefilterGgxTexture, requestGpuDevice } from "@cubelight/std/gpu";
 * import { assertEquals } from "@std/assert";
 *
 * const device = await requestGpuDevice().catch(() => undefined);
 * if (device) {
 *   const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.RENDER_ATTACHMENT;
 *   const captured = device.createTexture({ size: [32, 32, 6], format: "rgba16float", usage });
 *   const glossy = await prefilterGgxTexture(captured, { device });
 *   assertEquals(glossy.mipLevelCount, 3);
 *   device.destroy();
 * }
 * ```
 */
export function prefilterGgxTexture(
  source: GPUTexture | CubeMap,
  options: PrefilterGgxTextureOptions,
): Promise<GPUTexture> {
  return runJob(options.device, async (job) => {
    const { format = "rgba16float" } = options;
    if (format !== "rgba16float" && format !== "rgba32float") {
      throw new RangeError(`format must be rgba16float or rgba32float, not ${format}`);
    }
    const cube = filterSource(job, source, options.onWarning ?? options.onNote);
    const levels = ggxLevels(cube.size, options);
    const { filterCubeOnDevice } = await import("./_filter_cube.ts");
    return job.keep(await filterCubeOnDevice(job, cube, { ...options, levels, format }));
  });
}
