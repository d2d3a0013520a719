import { bakeCubeWith } from "../lighting/_bake_cube.ts";
import { bakeProbesWith } from "../lighting/_bake_probes.ts";
import type { BackendHost } from "../lighting/_stage.ts";
import type {
  CubeBake,
  CubeBakeOptions,
  ProbeBake,
  ProbeBakeOptions,
  TraceOptions,
} from "../lighting/bake_options.ts";
import type { Scene } from "../scene/scene.ts";
import { type BackendOptions, chooseDevice } from "./_choose_device.ts";
import { runJob } from "./_compute.ts";
import { GpuTracer, tooLargeFor } from "./_gpu_tracer.ts";
import { projectShGpu } from "./project_sh_gpu.ts";

export type { BackendOptions };

/** Chooses the back end once the scene's size is known, and says which it is. */
function hostFor(options: BackendOptions & TraceOptions): BackendHost {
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

/**
 * Path traces a cube map and its spherical harmonics, on the GPU or on the CPU.
 *
 * @example
 * ```ts
 * import { bake } from "@cubelight/std/gpu";
 * import { Scene, Shape } from "@cubelight/std/scene";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * // A closed room that glows with 1 and reflects half is twice as bright.
 * const scene = new Scene();
 * scene.add(new Shape({
 *   geometry: { type: "box", size: [4, 3, 4] },
 *   material: { baseColor: [0.5, 0.5, 0.5], emissive: [1, 1, 1] },
 * }));
 * const { sh } = await bake(scene, { at: [0, 0, 0], size: 8 });
 * assertAlmostEquals(sh.data[0] / Math.sqrt(4 * Math.PI), 2, 0.02);
 * ```
 */
export function bake(
  scene: Scene,
  options: CubeBakeOptions & BackendOptions = {},
): Promise<CubeBake> {
  return bakeCubeWith(scene, options, hostFor(options));
}

/**
 * Path traces probes, or a grid of them, straight into spherical harmonics, on the GPU or the CPU.
 *
 * @example
 * ```ts
 * import { bakeProbes } from "@cubelight/std/gpu";
 * import { Scene } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const { probes } = await bakeProbes(new Scene(), { at: [[0, 1, 0], [2, 1, 0]], directions: 256 });
 * assertEquals(probes?.probes[1].position, [2, 1, 0]);
 * ```
 */
export function bakeProbes(
  scene: Scene,
  options: ProbeBakeOptions & BackendOptions = {},
): Promise<ProbeBake> {
  return bakeProbesWith(scene, options, hostFor(options));
}
