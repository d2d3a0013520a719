import { captureSh, requestGpuDevice } from "../../gpu/mod.ts";
import { CAPTURE_CHECKS } from "./_capture_checks.ts";
import { FAILURE_CHECKS } from "./_capture_failure_checks.ts";
import { SCENE_CHECKS } from "./_scene_renderer_checks.ts";

export const CHECKS = { ...CAPTURE_CHECKS, ...FAILURE_CHECKS, ...SCENE_CHECKS };

/** Runs a check on a device with default limits, in a page. */
export async function runCheck(name: string): Promise<void> {
  const device = await (await navigator.gpu.requestAdapter())!.requestDevice();
  await CHECKS[name](device).finally(() => device.destroy());
}

/** Previews a capture on a canvas, and gives a pixel of the cross's middle and one of a corner. */
export async function previewOnCanvas(): Promise<number[]> {
  const device = await requestGpuDevice();
  const canvas = new OffscreenCanvas(32, 24), context = canvas.getContext("webgpu")!;
  context.configure({ device, format: navigator.gpu.getPreferredCanvasFormat() });
  const preview = { texture: context.getCurrentTexture() };
  await captureSh(() => {}, { device, at: [0, 0, 0], size: 8, clearColor: [1, 0.5, 0], preview });
  // Deno's types know no 2D context.
  const copy = Object(new OffscreenCanvas(32, 24).getContext("2d"));
  copy.drawImage(canvas, 0, 0);
  return [12, 0].flatMap((at) => [...copy.getImageData(at, at, 1, 1).data.subarray(0, 3)]);
}
