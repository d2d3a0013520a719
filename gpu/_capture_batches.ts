import type { Vec3 } from "../geometry/mesh.ts";
import { checkColorFormat, checkPositions } from "./_check_capture.ts";
import type { GpuJob } from "../tracer/gpu_job.ts";
import { cubeRenderer } from "./_cube_renderer.ts";
import type { CaptureCallback, CaptureReadbackOptions } from "./capture_options.ts";

/** The most texels in a batch, unless one cube has more. */
const BATCH_TEXELS = 1 << 21;
/** The most cubes in a batch: their layers fit on any device. */
const BATCH_CUBES = 42;
/** How long to submit before waiting for the device, which bounds its queue and lets timers run. */
const BURST_MILLISECONDS = 250;

/** What to capture. */
export interface CapturePlan extends CaptureReadbackOptions {
  render: CaptureCallback;
  positions: readonly Vec3[];
  width: number;
  height: number;
}

/** Cubes that have been submitted. They stay in the texture until the next batch is asked for. */
export interface CapturedBatch {
  /** Six layers for each cube. */
  texture: GPUTexture;
  /** The number of the first cube's position. */
  first: number;
  cubes: number;
}

/** Draws any number of positions through one texture of bounded size. */
export async function* captureBatches(
  job: GpuJob,
  plan: CapturePlan,
): AsyncGenerator<CapturedBatch> {
  const { positions, width, height, colorFormat: format = "rgba16float", signal } = plan;
  checkPositions(positions);
  checkColorFormat(format, "colorFormat");
  const fitting = Math.floor(BATCH_TEXELS / (6 * width * height));
  const capacity = Math.max(1, Math.min(positions.length, BATCH_CUBES, fitting));
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING;
  const texture = job.texture({ width, height, layers: 6 * capacity, format, usage });
  const drawCube = cubeRenderer(job, { ...plan, texture });
  let rested = performance.now();
  for (let first = 0; first < positions.length; first += capacity) {
    const cubes = Math.min(capacity, positions.length - first);
    for (let slot = 0, index = first; slot < cubes; slot++, index++) {
      // The first position never waits, as a canvas's texture for a preview would expire.
      if (index > 0 && performance.now() - rested > BURST_MILLISECONDS) {
        await job.finish();
        rested = performance.now();
      }
      signal?.throwIfAborted();
      drawCube(positions[index], { index, slot });
      plan.onProgress?.((index + 1) / positions.length);
    }
    yield { texture, first, cubes };
    await job.check();
  }
}
