import * as layout from "../kernels/_path_layout.as.ts";
import type { PackedScene } from "../lighting/_pack_scene.ts";
import {
  type TexelBatch,
  texelBatchWords,
  type Tracer,
  type TraceSettings,
} from "../lighting/_tracer.ts";
import { cached, type GpuJob } from "./_compute.ts";
import { PATH_LIGHTS_WGSL } from "./_path_lights_wgsl.ts";
import { PATH_PASSES_WGSL, WORKGROUP } from "./_path_passes_wgsl.ts";
import { PATH_SCENE_WGSL } from "./_path_scene_wgsl.ts";
import { PATH_WGSL } from "./_path_wgsl.ts";
import { TRACE_WGSL } from "./_trace_wgsl.ts";

const PATH_BYTES = 64;
const GLANCE_BYTES = 32;
const QUEUE_HEADER_BYTES = 16;

/** The shader for a scene. What the scene does not use is left out by constants. */
function shaderFor({ tables, uses }: PackedScene): string {
  const skyColor = new Float32Array(tables.buffer, tables.byteOffset + layout.SKY_COLOR * 4, 3);
  const hasEmitters = tables[layout.EMITTER_COUNT] > 0, hasPanorama = tables[layout.SKY_WIDTH] > 0;
  const switches = {
    HAS_LIGHTS: tables[layout.LIGHT_COUNT] > 0,
    HAS_EMITTERS: hasEmitters,
    HAS_PANORAMA: hasPanorama,
    SAMPLES_SKY: tables[layout.SKY_COLUMNS] > 0,
    HAS_SKY: hasPanorama || skyColor.some((value) => value > 0),
    HAS_INSTANCES: uses.instances,
    HAS_SMOOTH: uses.normals,
    HAS_COLORS: uses.colors,
    HAS_TEXTURES: uses.textures,
    HAS_FLOAT_TEXELS: uses.floatTexels,
    HAS_ALPHA: uses.alpha,
    HAS_NON_CASTERS: uses.nonCasters,
  };
  return [
    ...Object.entries(layout).map(([name, value]) => `const ${name} = ${value}u;`),
    ...Object.entries(switches).map(([name, value]) => `const ${name} = ${value};`),
    TRACE_WGSL,
    PATH_SCENE_WGSL,
    PATH_LIGHTS_WGSL,
    PATH_WGSL,
    PATH_PASSES_WGSL,
  ].join("\n");
}

/** Why a device cannot hold a scene, if it cannot. */
export function tooLargeFor(device: GPUDevice, scene: PackedScene): string | undefined {
  const limit = Math.min(device.limits.maxStorageBufferBindingSize, device.limits.maxBufferSize);
  const parts = { BVH: scene.bvh, meshes: scene.tables, textures: scene.texels, sky: scene.sky };
  const [name, part] = Object.entries(parts).find(([, part]) => part.byteLength > limit) ?? [];
  const mebibytes = (bytes: number): number => Math.ceil(bytes / 2 ** 20);
  return part &&
    `The scene needs ${mebibytes(part.byteLength)} MiB for its ${name}, and a storage binding ` +
      `of this device holds ${mebibytes(limit)} MiB`;
}

/** The path tracer in compute shaders. Its buffers belong to the job. */
export class GpuTracer implements Tracer {
  // The device works on one batch while the results of the last are read back.
  readonly depth = 2;
  readonly maxPaths: number;
  readonly maxResults = 1 << 21;
  #job: GpuJob;
  #settings: TraceSettings;
  #code: string;
  #hasGlances: boolean;
  #scene: GPUBuffer[];
  #batch: GPUBuffer;
  #emptyQueue: GPUBuffer;
  #buffers = new Map<string, GPUBuffer>();

  constructor(job: GpuJob, scene: PackedScene, settings: TraceSettings) {
    this.#job = job;
    this.#settings = settings;
    this.#code = shaderFor(scene);
    this.#hasGlances = scene.tables[layout.EMITTER_COUNT] + scene.tables[layout.SKY_COLUMNS] > 0;
    this.maxPaths = Math.min(1 << 20, job.device.limits.maxStorageBufferBindingSize / PATH_BYTES);
    const [bvh, tables, texels, sky] = [scene.bvh, scene.tables, scene.texels, scene.sky]
      .map((array) => array.length ? job.upload(array) : job.buffer(0));
    this.#scene = [bvh, tables, tables, texels, sky];
    this.#batch = job.uniform(new Uint32Array(12));
    this.#emptyQueue = job.upload(Uint32Array.of(0, 1, 1, 0));
  }

  /** A buffer that batches share, replaced when one needs it larger. */
  #buffer(name: string, bytes: number, usage?: number): GPUBuffer {
    let buffer = this.#buffers.get(name);
    if (!buffer || buffer.size < bytes) {
      if (buffer) this.#job.release(buffer);
      this.#buffers.set(name, buffer = this.#job.buffer(bytes, usage));
    }
    return buffer;
  }

  /** Records the steps that take the paths of `queues[0]` to their ends. */
  #recordSteps(encoder: GPUCommandEncoder, paths: GPUBuffer, queues: GPUBuffer[]): void {
    const { device } = this.#job, code = this.#code;
    const pipeline = cached(device, `steps ${code}`, () => {
      const module = cached(device, code, () => device.createShaderModule({ code }));
      return device.createComputePipeline({
        layout: "auto",
        compute: { module, entryPoint: "step" },
      });
    });
    const groups = [0, 1].map((turn) => {
      const buffers = [this.#batch, ...this.#scene, paths, queues[turn], queues[1 - turn]];
      const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
      return device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
    });
    for (let bounce = 0; bounce <= this.#settings.bounces; bounce++) {
      const turn = bounce % 2;
      encoder.copyBufferToBuffer(this.#emptyQueue, 0, queues[1 - turn], 0, QUEUE_HEADER_BYTES);
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, groups[turn]);
      pass.dispatchWorkgroupsIndirect(queues[turn], 0);
      pass.end();
    }
  }

  /** Traces a batch of texels, or of runs if there are any. `shape` starts the shader's `Batch`. */
  async #trace(shape: Uint32Array, runWords?: Uint32Array): Promise<Float32Array> {
    const job = this.#job, [items, samples] = shape.subarray(-2), slots = items * samples;
    const words = Uint32Array.of(...shape, this.#settings.bounces, 0);
    new Float32Array(words.buffer)[words.length - 1] = this.#settings.smallLight;
    job.write(this.#batch, words);
    const queueUsage = GPUBufferUsage.STORAGE | GPUBufferUsage.INDIRECT | GPUBufferUsage.COPY_DST;
    const queues = ["even", "odd"]
      .map((name) => this.#buffer(name, QUEUE_HEADER_BYTES + slots * 4, queueUsage));
    const paths = this.#buffer("paths", slots * PATH_BYTES);
    const resultBytes = items * 4 * (runWords ? layout.RUN_RESULT_WORDS : 4);
    const results = this.#buffer("results", resultBytes);
    const glanceCount = slots / layout.PATHS_PER_GLANCE;
    const runs = runWords && this.#buffer("runs", runWords.byteLength);
    const glances = runs && this.#buffer("glances", glanceCount * 2 * GLANCE_BYTES);
    if (runs) job.write(runs, runWords);

    job.submit((encoder) => {
      const run = (
        entryPoint: string,
        count: number,
        used: Record<number, GPUBuffer | undefined>,
      ): void => {
        const bindings = Object.assign([this.#batch, undefined, this.#scene[1]], used);
        const workgroups = Math.ceil(count / WORKGROUP);
        job.dispatch(encoder, { code: this.#code, entryPoint, bindings, workgroups });
      };
      encoder.copyBufferToBuffer(this.#emptyQueue, 0, queues[0], 0, QUEUE_HEADER_BYTES);
      run(runs ? "startRuns" : "startTexels", slots, { 6: paths, 8: queues[0], 9: runs });
      this.#recordSteps(encoder, paths, queues);
      if (runs && this.#hasGlances) {
        run("glanceRuns", glanceCount, { ...[this.#batch, ...this.#scene], 9: runs, 10: glances });
      }
      run(runs ? "gatherRuns" : "gatherTexels", items, {
        6: paths,
        9: runs,
        10: glances,
        11: results,
      });
    });
    const sums = new Float32Array(await job.read(results, resultBytes));
    for (let i = 3; i < sums.length; i += 4) {
      if (sums[i] < 0) {
        throw new Error(
          "A ray of this scene needs more steps than the adapter allows; bake on the cpu",
        );
      }
    }
    return sums;
  }

  traceTexels(batch: TexelBatch): Promise<Float32Array> {
    return this.#trace(texelBatchWords(batch));
  }

  traceRuns(runs: Uint32Array): Promise<Float32Array> {
    let longest = 0;
    for (let at = 5; at < runs.length; at += layout.RUN_WORDS) {
      longest = Math.max(longest, runs[at]);
    }
    return this.#trace(
      Uint32Array.of(0, 0, 0, 0, 0, 0, 0, runs.length / layout.RUN_WORDS, longest),
      runs,
    );
  }
}
