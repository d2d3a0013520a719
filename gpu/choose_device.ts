// @internal Shared between modules; no part of the public API.
import { requestGpuDevice } from "./request_device.ts";

/** Where a job should run. */
export interface BackendOptions {
  /** `"auto"`, the default, takes a hardware adapter if there is one, else the CPU. */
  backend?: "auto" | "gpu" | "cpu";
  /** The device to use in place of one that is asked for, and destroyed afterwards. */
  device?: GPUDevice;
}

/** The device that the options ask for, or why the job runs on the CPU. Never asks for `"cpu"`. */
export async function chooseDevice(
  { backend = "auto", device }: BackendOptions,
): Promise<{ device?: GPUDevice; reason?: string }> {
  if (backend === "cpu") return {};
  if (backend === "gpu") return { device: device ?? await requestGpuDevice() };
  if (backend !== "auto") throw new RangeError(`backend must be auto, gpu or cpu, not ${backend}`);
  try {
    return { device: device ?? await requestGpuDevice({ hardwareOnly: true }) };
  } catch (error) {
    return { reason: (error as Error).message };
  }
}
