import type { BackendHost } from "../lighting/_stage.ts";
import type { TraceOptions } from "../lighting/bake_options.ts";
import { type BackendOptions, chooseDevice } from "./choose_device.ts";
import { runJob } from "./_compute.ts";
import { GpuTracer, tooLargeFor } from "./_gpu_tracer.ts";
import { projectShGpu } from "./project_sh_gpu.ts";

/** Chooses the back end once the scene's size is known, and says which it is. */
export function hostFor(options: BackendOptions & TraceOptions): BackendHost {
  return async ({ packed, settings }, work) => {
    const { device, reason } = await chooseDevice(options);
    try {
      const obstacle = device ? tooLargeFor(device, packed) : reason;
      if (obstacle && options.backend === "gpu") {
        throw new RangeError(`${obstacle}; bake it on the cpu back end`);
      }
      if (!device || obstacle) {
        if (obstacle) options.onNote?.(`Using the cpu back end. ${obstacle}`);
        return await work();
      }
      if (options.backend !== "gpu") options.onNote?.("Using the gpu back end");
      return await runJob(device, (job) =>
        work({
          name: "gpu",
          tracer: new GpuTracer(job, packed, settings),
          project: (cube) => projectShGpu(cube, { device }),
        }));
    } finally {
      if (device !== options.device) device?.destroy();
    }
  };
}
