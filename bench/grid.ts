// Probe grids against three.js's LightProbeGrid.bake, and how time and memory grow with the probes.
import type { Vec3 } from "../geometry/mesh.ts";
import { composeMatrix } from "../geometry/matrix.ts";
import { bakeProbes } from "../gpu/bake.ts";
import { requestGpuDevice } from "../gpu/request_device.ts";
import type { ProbeBake } from "../lighting/bake_options.ts";
import { ProbeSampler } from "../lighting/probe_sampler.ts";
import { loadScene } from "../loaders/load_scene.ts";
import { Light } from "../scene/light.ts";
import { dataFolder, race, report } from "./_harness.ts";
import { peakMemory } from "./_peak_memory.ts";

const COUNTS: Vec3 = [8, 8, 8];
const scene = await loadScene(`${dataFolder()}/scenes/lights_materials/raytracer/graz.wrl`);
const bounds = scene.bounds();
const middle = bounds.max.map((high, axis) => (high + bounds.min[axis]) / 2) as Vec3;
scene.add(new Light({ intensity: 10, matrix: composeMatrix({ translation: middle }) }));

/** 1,536 directions are as many as a cube of 16 × 16 faces has texels. */
function bake(counts: Vec3, device?: GPUDevice): Promise<ProbeBake> {
  const backend = device ? "gpu" : "cpu";
  return bakeProbes(scene, { grid: { counts }, directions: 1536, bounces: 1, backend, device });
}

async function againstThree(): Promise<void> {
  const device = await requestGpuDevice(), { description, vendor } = device.adapterInfo;
  const [cpu, gpu] = await race([() => bake(COUNTS), () => bake(COUNTS, device)], 3);
  const { timeThreeGrid } = await import("./_three_grid.ts");
  const theirs = await timeThreeGrid(scene, { bounds, counts: COUNTS, device });
  const peer = "three.js 0.187.0";
  report("graz.wrl, 512 probes, cpu", { ours: cpu, theirs, peer });
  report("graz.wrl, 512 probes, gpu", { ours: gpu, theirs, peer });
  console.log(`  both WebGPU runs use ${description || vendor}`);
  device.destroy();
}

/** Bakes once, and prints the time, the process's peak memory, and what the result holds on to. */
async function measure(counts: Vec3): Promise<void> {
  const liveBytes = () => (Reflect.get(globalThis, "gc")(), Deno.memoryUsage().heapUsed);
  await bake([4, 4, 4]);
  const before = liveBytes(), start = performance.now(), { part } = await bake(counts);
  const seconds = (performance.now() - start) / 1000, kept = (liveBytes() - before) / 1e6;
  console.log(
    `${part.traced.length} probes on cpu: ${seconds.toFixed(2)} s, ` +
      `${(peakMemory() / 1e6).toFixed(0)} MB at the peak, ${kept.toFixed(1)} MB kept`,
  );
}

/** Each size runs in a process of its own, so that its peak is its own. */
async function scaling(): Promise<void> {
  for (const counts of [COUNTS, [20, 16, 16], [40, 40, 32]]) {
    const args = ["run", "-qA", "--v8-flags=--expose-gc", import.meta.filename!, "measure"];
    await new Deno.Command(Deno.execPath(), { args: [...args, String(counts)] }).spawn().status;
  }
}

async function lookups(): Promise<void> {
  const set = (await bake(COUNTS)).probes!, count = 500_000;
  for (const grid of [set.grid, undefined]) {
    const sampler = new ProbeSampler({ ...set, grid });
    const [seconds] = await race([() => {
      for (let i = 0; i < count; i++) {
        sampler.irradiance([i * 0.618 % 5, i * 0.755 % 4.5, i * 0.57 % 2.6], [1, 2, 3]);
      }
    }], 3);
    const rate = (count / seconds / 1e6).toFixed(1);
    console.log(`irradiance ${grid ? "in a grid" : "among scattered probes"}: ${rate} million/s`);
  }
}

const [only, counts] = Deno.args;
if (only === "measure") await measure(counts.split(",").map(Number) as Vec3);
for (const [name, run] of Object.entries({ three: againstThree, scaling, lookups })) {
  if (!only || only === name) await run();
}
