// @internal Shared between modules; no part of the public API.
// The GPU's scheduler: see `_gpu_stages.wgsl`.
import { joinResults, splitBatch } from "./_split_batch.ts";
import { WGSL } from "./_stages.generated.ts";
import { cached, type GpuJob } from "./gpu_job.ts";
import { WORK_RECORDS } from "./records.ts";
import { type Batch, shapeOf, type Tracer } from "./tracer.ts";

const { Item, Path, Ray, Hit, Outcome } = WORK_RECORDS;
const ENTRY_ROWS = Path.rows + Ray.rows + Hit.rows + 1, WORKGROUP = 64, COUNTER_BYTES = 32;
/** A lane takes up about this many paths in turn, so that few stand idle while the longest end. */
const PATHS_PER_LANE = 32, LEAST_LANES = 128;
/** Of one submission. Some drivers hang on many more. */
const MOST_PASSES = 256;
/** Storage bindings that are not the scene's. */
const OWN_BINDINGS = 2;

/** A packed scene, which may change until the first batch. */
export interface SceneSource {
  readonly bytes: Uint8Array;
  readonly features: number;
}

/** What a tracer has asked of its device. */
export interface GpuCounts {
  dispatches: number;
  readBacks: number;
  /** Over all passes: the lanes, and those that held a path. */
  lanes: number;
  liveLanes: number;
}

/** The bytes of a binding, a power of two so that a shift finds it. */
function bindingBytes({ limits }: GPUDevice): number {
  return 2 **
    Math.floor(
      Math.log2(Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize, 2 ** 31)),
    );
}

/** Why a device cannot hold a scene, if it cannot. */
export function tooLargeFor(device: GPUDevice, bytes: number): string | undefined {
  const bindings = device.limits.maxStorageBuffersPerShaderStage - OWN_BINDINGS;
  if (bytes <= bindings * bindingBytes(device)) return undefined;
  const mebibytes = (bytes: number): number => Number((bytes / 2 ** 20).toPrecision(4));
  return `The scene needs ${
    mebibytes(bytes)
  } MiB, and this device has ${bindings} storage bindings ` +
    `of ${mebibytes(bindingBytes(device))} MiB for it`;
}

/** Declares the scene's bindings, and `row` and `word` over them. */
function sceneWgsl(count: number, rows: number): string {
  const numbers = [...Array(count).keys()];
  const read = (row: string, rest: string): string =>
    numbers.map((i) => {
      const value = `return scene${i}[(${row}) - ${i * rows}u]${rest};`;
      return i < count - 1 ? `if ((${row}) < ${(i + 1) * rows}u) { ${value} }` : value;
    }).join("\n");
  return [
    ...numbers.map((i) => `@group(0) @binding(${3 + i}) var<storage> scene${i}: array<vec4u>;`),
    `fn row(at: u32) -> vec4u { ${read("at", "")} }`,
    `fn word(at: u32) -> u32 { ${read("at >> 2u", "[at & 3u]")} }`,
  ].join("\n");
}

/** The path tracer in compute shaders. Its buffers belong to the job. */
export class GpuTracer implements Tracer {
  // The device works on one batch while the results of the last are read back.
  readonly depth = 2;
  readonly isParallel = false;
  readonly maxPaths: number;
  readonly maxResults = 1 << 21;
  readonly counts: GpuCounts = { dispatches: 0, readBacks: 0, lanes: 0, liveLanes: 0 };
  #scene?: GPUBuffer[];
  /** The steps of a path, on average, and the passes that the longest take beyond that. */
  #steps = 4;
  #tail = 16;

  constructor(private readonly job: GpuJob, private readonly source: SceneSource) {
    this.maxPaths = Math.min(1 << 20, Math.ceil(bindingBytes(job.device) / 128));
  }

  /** Shared memory cannot be written to a device, so it goes by way of small copies. */
  #upload(): GPUBuffer[] {
    const { job, source: { bytes } } = this,
      each = bindingBytes(job.device),
      step = Math.min(each, 1 << 24);
    const obstacle = tooLargeFor(job.device, bytes.length);
    if (obstacle) throw new RangeError(obstacle);
    return Array.from({ length: Math.ceil(bytes.length / each) }, (_, i) => {
      const part = bytes.subarray(i * each, (i + 1) * each), buffer = job.buffer(part.length);
      for (let at = 0; at < part.length; at += step) {
        job.write(buffer, part.slice(at, at + step), at);
      }
      return buffer;
    });
  }

  #pipeline(kind: number, entryPoint: string): GPUComputePipeline {
    const { device } = this.job;
    const header = `const FEATURES = ${this.source.features}u;\nconst KIND = ${kind}u;\n` +
      sceneWgsl(this.#scene!.length, bindingBytes(device) / 16);
    return cached(device, `${entryPoint} ${header}`, () => {
      const module = cached(
        device,
        header,
        () => device.createShaderModule({ code: header + WGSL }),
      );
      return device.createComputePipeline({ layout: "auto", compute: { module, entryPoint } });
    });
  }

  async #trace(batch: Batch): Promise<Float32Array> {
    const { job, counts } = this, { device } = job, scene = this.#scene ??= this.#upload();
    const { kind, slots, flags, results } = shapeOf(batch, this.source.features);
    const items = batch.items.length / 4 / Item.rows, total = items * slots;
    const lanes = Math.min(
      total,
      Math.max(Math.ceil(total / PATHS_PER_LANE), LEAST_LANES),
      Math.floor(bindingBytes(device) / 4 / 16 / ENTRY_ROWS),
    );
    const patches = items * Item.rows, entries = patches + (batch.patches?.length ?? 0) / 4;
    const outcomes = entries + lanes * ENTRY_ROWS, sums = outcomes + total * Outcome.rows;
    const resultBytes = items * results * 4;
    const own = [
      job.uniform(Uint32Array.of(items, slots, flags, lanes, patches, entries, outcomes, sums)),
      job.buffer(sums * 16 + resultBytes),
      job.buffer(COUNTER_BYTES),
    ];
    const [, work, counters] = own;
    job.write(work, batch.items);
    if (batch.patches) job.write(work, batch.patches, patches * 16);

    const record = (
      pass: GPUComputePassEncoder,
      name: string,
      buffers: GPUBuffer[],
      size: number,
      times: number,
    ): void => {
      const pipeline = this.#pipeline(kind, name);
      const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
      pass.setPipeline(pipeline);
      pass.setBindGroup(
        0,
        device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }),
      );
      for (let i = 0; i < times; i++) pass.dispatchWorkgroups(Math.ceil(size / WORKGROUP));
      counts.dispatches += times;
    };
    try {
      // How many passes it needs is a guess from the last batch. If that falls short, more follow.
      for (let done = 0, left = total;;) {
        const wanted = left / lanes * this.#steps + Math.max(this.#tail, done / 4);
        const passes = Math.min(Math.ceil(wanted), MOST_PASSES);
        const bytes = await job.download(COUNTER_BYTES + resultBytes, (encoder, staging) => {
          const pass = encoder.beginComputePass();
          record(pass, "advance", [...own, ...scene], lanes, passes);
          record(pass, "gather", own.slice(0, 2), items, 1);
          pass.end();
          encoder.copyBufferToBuffer(counters, 0, staging, 0, COUNTER_BYTES);
          encoder.copyBufferToBuffer(work, sums * 16, staging, COUNTER_BYTES, resultBytes);
        });
        const [, ended, steps, longest, cuts] = new Uint32Array(bytes);
        counts.readBacks++;
        done += passes;
        if (cuts) {
          throw new Error(
            "A ray of this scene needs more steps than the adapter allows; bake on the cpu",
          );
        }
        if (!steps) throw new Error("WebGPU failed: the device ran no shader");
        this.#steps = steps / Math.max(ended, lanes);
        if ((left = total - ended)) continue;
        this.#tail = Math.max(this.#tail * 0.8, longest - steps / lanes + 2);
        counts.lanes += lanes * done;
        counts.liveLanes += steps;
        return new Float32Array(bytes, COUNTER_BYTES);
      }
    } finally {
      for (const buffer of own) job.release(buffer);
    }
  }

  trace(batch: Batch): Promise<Float32Array> {
    const { slots, results } = shapeOf(batch, this.source.features),
      room = bindingBytes(this.job.device);
    // Half of a binding is for outcomes and sums, a quarter for lanes, and a quarter for what comes in.
    const items = room / 2 / (slots * Outcome.rows * 16 + results * 4);
    return joinResults(
      splitBatch(batch, { items, bytes: room / 4 }).map((part) => this.#trace(part)),
    );
  }
}
