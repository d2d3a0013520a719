import type { CubeMap, FloatImage } from "../images/image.ts";
import { cubeFaces, isPanorama } from "../lighting/cube_faces.ts";
import { finishSh, projectedBands, warnOfBadPixels } from "../lighting/sh_arrays.ts";
import type { ProjectShOptions, Sh } from "../lighting/sh.ts";
import { runJob } from "../tracer/gpu_job.ts";
import { textureSource, uploadCube } from "./_cube_source.ts";
import { readShProjection, submitShProjection } from "./_project_sh.ts";
import type { GpuDeviceOptions } from "./device_options.ts";

/**
 * Projects a cube texture, a cube map or a panorama to spherical harmonics in a compute shader.
 * A texture needs the usage `TEXTURE_BINDING`; its level 0 is read, and stays on the device.
 *
 * @example
 * ```ts
 * import { projectShGpu, requestGpuDevice } from "@cubelight/std/gpu";
 * import { assertEquals } from "@std/assert";
 *
 * const device = await requestGpuDevice().catch(() => undefined);
 * if (device) {
 *   const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.RENDER_ATTACHMENT;
 *   const cube = device.createTexture({ size: [64, 64, 6], format: "rgba16float", usage });
 *   assertEquals((await projectShGpu(cube, { device })).data.length, 27);
 *   device.destroy();
 * }
 * ```
 */
export async function projectShGpu(
  source: GPUTexture | CubeMap | FloatImage,
  options: ProjectShOptions & GpuDeviceOptions,
): Promise<Sh> {
  const bands = projectedBands(options);
  return await runJob(options.device, async (job) => {
    if (!("createView" in source) && isPanorama(source)) {
      const { projectPanoramaOnDevice } = await import("./_project_panorama.ts");
      const { sums, badPixels } = await projectPanoramaOnDevice(job, source, bands);
      warnOfBadPixels(badPixels, options.onWarning ?? options.onNote);
      return finishSh(sums, options);
    }
    const cube = "createView" in source
      ? textureSource(source)
      : uploadCube(job, cubeFaces(source));
    const sums = submitShProjection(job, { ...cube, bands });
    const { sh, badPixels } = await readShProjection(job, sums, options);
    warnOfBadPixels(badPixels, options.onWarning ?? options.onNote);
    return sh[0];
  });
}
