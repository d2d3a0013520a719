// The tracer without a bake around it.
import { sharedSources } from "../../tools/wgsl/shading.ts";
import { CpuTracer } from "../../tracer/cpu_tracer.ts";
import { runJob } from "../../tracer/gpu_job.ts";
import { packScene } from "../../tracer/pack_scene.ts";

/** Runs `work` with a scene on the CPU's tracer. */
export async function withTracer(scene, work, { sky = [0, 0, 0], ...settings } = {}) {
  const packed = await packScene(scene, { origin: [0, 0, 0], sky: () => sky });
  const defaults = {
    bounces: 8,
    reach: 1e30,
    smallLight: 1e30,
    probeBlur: 0.05,
    causticBlur: 0.15,
  };
  const cpu = new CpuTracer(packed, { ...defaults, ...settings }, { threads: 1 });
  try {
    return await work(cpu);
  } finally {
    cpu.close();
  }
}

/** Runs WGSL statements once for each `index`, with the shading and traversal, over rows of `work`. */
export function runShading(device, cpu, { body, work, count }) {
  const code = [
    ...Object.values(sharedSources()),
    Deno.readTextFileSync(new URL("../../tracer/_traverse.wgsl", import.meta.url)),
    `@group(0) @binding(0) var<storage> scene: array<vec4u>;
    @group(0) @binding(1) var<storage, read_write> work: array<vec4u>;
    fn row(at: u32) -> vec4u { return scene[at]; }
    fn word(at: u32) -> u32 { return scene[at >> 2u][at & 3u]; }
    fn workRow(at: u32) -> vec4u { return work[at]; }
    fn storeRow(at: u32, value: vec4u) { work[at] = value; }
    fn has(features: u32) -> bool { return isSet(worldFeatures(WORLD), features); }
    fn isGuided() -> bool { return has(USES_GUIDE); }
    fn threeWords(at: u32) -> vec3u { return vec3u(word(at), word(at + 1u), word(at + 2u)); }
    fn given(at: u32) -> vec4f { return bitcast<vec4f>(work[at]); }
    @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
      let index = id.x;
      ${body}
    }`,
  ].join("\n");
  return runJob(device, async (job) => {
    const padded = new Float32Array(Math.ceil(count / 64) * 64 * work.length / count);
    padded.set(work);
    const bindings = [job.upload(cpu.bytes.slice()), job.upload(padded)];
    job.submit((encoder) =>
      job.dispatch(encoder, { code, bindings, workgroups: Math.ceil(count / 64) })
    );
    return new Float32Array(await job.read(bindings[1], work.byteLength));
  });
}
