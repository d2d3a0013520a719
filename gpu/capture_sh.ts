import { checkExtent } from "../images/pixels.ts";
import { projectedBands, warnOfBadPixels } from "../lighting/sh_arrays.ts";
import type { ProjectShOptions, Sh } from "../lighting/sh.ts";
import { captureBatches } from "./_capture_batches.ts";
import { runJob } from "../tracer/gpu_job.ts";
import { type CapturePreview, checkPreview, drawPreview } from "./_draw_preview.ts";
import { readShProjection, submitShProjection } from "./_project_sh.ts";
import type {
  CaptureCallback,
  CapturePosition,
  CapturePositions,
  CaptureReadbackOptions,
} from "./capture_options.ts";

export type { CapturePreview };

/** Options of {@linkcode captureSh}. */
export interface CaptureShOptions extends CaptureReadbackOptions, ProjectShOptions {
  /** The width of a face. Default 32. */
  size?: number;
  /** Where to show the faces, before `scale`; of many positions, those of the first. */
  preview?: CapturePreview;
}

/**
 * Captures what a callback draws straight to spherical harmonics; only they are read back.
 *
 * @example
 * ```ts
 * import { captureSh, requestGpuDevice } from "@cubelight/std/gpu";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const device = await requestGpuDevice().catch(() => undefined);
 * if (device) {
 *   const sh = await captureSh(() => {}, { device, at: [0, 1, 0], clearColor: [1, 1, 1], scale: 2 });
 *   assertAlmostEquals(sh.data[0], 2 * Math.sqrt(4 * Math.PI), 1e-4);
 *   device.destroy();
 * }
 * ```
 */
export async function captureSh(
  render: CaptureCallback,
  options: CaptureShOptions & CapturePosition,
): Promise<Sh> {
  return (await captureShMany(render, { ...options, at: [options.at] }))[0];
}

/**
 * Captures spherical harmonics at each of many positions, with one readback.
 *
 * @example
 * ```ts
 * import { captureShMany, requestGpuDevice } from "@cubelight/std/gpu";
 * import { assertEquals } from "@std/assert";
 *
 * const device = await requestGpuDevice().catch(() => undefined);
 * if (device) {
 *   const probes = await captureShMany(() => {}, { device, at: [[0, 1, 0], [5, 1, 0]], channels: 1 });
 *   assertEquals(probes.map(({ data }) => data.length), [9, 9]);
 *   device.destroy();
 * }
 * ```
 */
export function captureShMany(
  render: CaptureCallback,
  options: CaptureShOptions & CapturePositions,
): Promise<Sh[]> {
  return runJob(options.device, async (job) => {
    const { at: positions, size = 32, preview } = options, bands = projectedBands(options);
    checkExtent("size", size);
    if (preview) checkPreview(preview, size);
    const plan = { ...options, render, positions, width: size, height: size };
    let target: GPUBuffer | undefined;
    for await (const { texture, first, cubes } of captureBatches(job, plan)) {
      target ??= job.buffer(16 * bands * bands * positions.length);
      submitShProjection(job, { texels: texture, size, bands, cubes, target, targetCube: first });
      if (preview && first === 0) drawPreview(job, texture, preview);
    }
    if (!target) return [];
    const { sh, badPixels } = await readShProjection(job, target, options);
    warnOfBadPixels(badPixels, options.onWarning ?? options.onNote);
    return sh;
  });
}
