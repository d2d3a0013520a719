// @internal Shared between modules; no part of the public API.
import type { TraceOptions } from "../lighting/bake_options.ts";
import type { Backend, BackendHost } from "../lighting/stage.ts";
import { GpuJob } from "../tracer/gpu_job.ts";
import { GpuTracer, tooLargeFor } from "../tracer/gpu_tracer.ts";
import type { Tracer } from "../tracer/tracer.ts";
import { type BackendOptions, chooseDevice } from "./choose_device.ts";

/** Traces on the GPU until that fails. The batches under way, and all later ones, go to the CPU. */
function withFallback(gpu: Tracer, cpu: Tracer, onNote: TraceOptions["onNote"]): Backend {
  const backend: Backend = { name: "gpu", tracer: gpu };
  const current = (): Tracer => backend.name === "gpu" ? gpu : cpu;
  backend.tracer = {
    get depth() {
      return current().depth;
    },
    get isParallel() {
      return current().isParallel;
    },
    get maxPaths() {
      return current().maxPaths;
    },
    get maxResults() {
      return current().maxResults;
    },
    async trace(batch) {
      try {
        if (backend.name === "gpu") return await gpu.trace(batch);
      } catch (error) {
        if (backend.name === "gpu") {
          onNote?.(`Going on with the cpu back end. ${(error as Error).message}`);
        }
        backend.name = "cpu";
      }
      return cpu.trace(batch);
    },
  };
  return backend;
}

/** Chooses the back end once the scene's size is known, and says which it is. */
export function hostFor(options: BackendOptions & TraceOptions): BackendHost {
  return async (cpu, work) => {
    const { device, reason } = await chooseDevice(options), job = device && new GpuJob(device);
    try {
      const obstacle = device ? tooLargeFor(device, cpu.bytes.length) : reason;
      if (obstacle && options.backend === "gpu") {
        throw new RangeError(`${obstacle}; bake it on the cpu back end`);
      }
      if (!job || obstacle) {
        if (obstacle) options.onNote?.(`Using the cpu back end. ${obstacle}`);
        return await work();
      }
      const tracer = new GpuTracer(job, cpu);
      if (options.backend === "gpu") return await work({ name: "gpu", tracer });
      options.onNote?.("Using the gpu back end");
      return await work(withFallback(tracer, cpu, options.onNote));
    } finally {
      job?.close();
      if (device !== options.device) device?.destroy();
    }
  };
}
