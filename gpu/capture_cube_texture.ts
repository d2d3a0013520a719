import { checkCubeTarget, checkPositions } from "./_check_capture.ts";
import { runJob } from "../tracer/gpu_job.ts";
import { cubeRenderer } from "./_cube_renderer.ts";
import { nextTask } from "./_next_task.ts";
import type { CaptureCallback, CaptureOptions, CapturePosition } from "./capture_options.ts";

/** Options of {@linkcode captureCubeTexture}. */
export interface CaptureCubeTextureOptions extends CaptureOptions, CapturePosition {
  /** Six square layers with the usage `RENDER_ATTACHMENT`. Its format is the colour format. */
  texture: GPUTexture;
}

/**
 * Captures what a callback draws into level 0 of a cube texture, with no readback.
 *
 * It resolves once the work is submitted and found valid, without waiting for the device to do it.
 *
 * @example
 * ```ts
 * import { captureCubeTexture, requestGpuDevice } from "@cubelight/std/gpu";
 * import { assertEquals } from "@std/assert";
 *
 * const device = await requestGpuDevice().catch(() => undefined);
 * if (device) {
 *   const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.RENDER_ATTACHMENT;
 *   const texture = device.createTexture({ size: [64, 64, 6], format: "rgba16float", usage });
 *   const faces: number[] = [];
 *   await captureCubeTexture((_, { face }) => faces.push(face), { device, texture, at: [0, 1, 0] });
 *   assertEquals(faces, [0, 1, 2, 3, 4, 5]);
 *   device.destroy();
 * }
 * ```
 */
export function captureCubeTexture(
  render: CaptureCallback,
  options: CaptureCubeTextureOptions,
): Promise<void> {
  return runJob(options.device, async (job) => {
    checkCubeTarget(options.texture);
    checkPositions([options.at]);
    options.signal?.throwIfAborted();
    cubeRenderer(job, { ...options, render })(options.at, { index: 0, slot: 0 });
    options.onProgress?.(1);
    await nextTask();
  });
}
