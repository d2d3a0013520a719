// What the gpu back end asks of a device. These are counts, which hold for any adapter; no time is taken.
import { sphereMesh } from "../geometry/mod.ts";
import { requestGpuDevice } from "../gpu/request_device.ts";
import { bakeCubeWith } from "../lighting/bake_cube.ts";
import { bakeProbesWith } from "../lighting/bake_probes.ts";
import type { BackendHost } from "../lighting/stage.ts";
import { loadScene } from "../loaders/load_scene.ts";
import { Scene, Shape } from "../scene/mod.ts";
import { runJob } from "../tracer/gpu_job.ts";
import { GpuTracer } from "../tracer/gpu_tracer.ts";
import { dataFolder } from "./_harness.ts";

const device = await requestGpuDevice();

/** Batches grow while they return soon. A software adapter is slow, so here they start full. */
const counting = (title: string): BackendHost => (cpu, work) =>
  runJob(device, async (job) => {
    const tracer = new GpuTracer(job, cpu);
    const result = await work({
      name: "gpu",
      tracer: Object.assign(tracer, { fixedPaths: tracer.maxPaths }),
    });
    const { dispatches, readBacks, lanes, liveLanes } = tracer.counts;
    console.log(
      `${title}: ${dispatches} dispatches, ${readBacks} read-backs, ` +
        `${(100 * liveLanes / lanes).toFixed(0)}% of lanes live, ${
          (cpu.bytes.length / 2 ** 20).toFixed(0)
        } MiB of scene`,
    );
    return result;
  });

const room = await loadScene(`${dataFolder()}/lighting/box_room.gltf`);
await bakeProbesWith(
  room,
  { grid: { counts: [32, 8, 32] }, directions: 1024 },
  counting("box_room.gltf, 32×8×32 probes of 1,024 paths"),
);

const geometry = { type: "triangles", ...sphereMesh({ slices: 1420, stacks: 710 }) } as const;
const globe = new Scene().add(
  new Shape({ geometry, material: { baseColor: [0.5, 0.5, 0.5], emissive: [1, 1, 1] } }),
);
const title = `${geometry.indices.length / 3} triangles, bindings of ${
  device.limits.maxStorageBufferBindingSize / 2 ** 20
} MiB`;
const { sh } = await bakeCubeWith(globe, { at: [0, 0, 0], size: 16, samples: 16 }, counting(title));
console.log(
  `  mean radiance ${(sh.data[0] / Math.sqrt(4 * Math.PI)).toFixed(3)}, where 2 is right`,
);
device.destroy();
