import { CAPTURE_CHECKS } from "./_capture_checks.ts";
import { FAILURE_CHECKS } from "./_capture_failure_checks.ts";
import { SCENE_CHECKS } from "./_scene_renderer_checks.ts";

export const CHECKS = { ...CAPTURE_CHECKS, ...FAILURE_CHECKS, ...SCENE_CHECKS };

/** Runs a check on a device with default limits, in a page. */
export async function runCheck(name: string): Promise<void> {
  const device = await (await navigator.gpu.requestAdapter())!.requestDevice();
  await CHECKS[name](device).finally(() => device.destroy());
}
