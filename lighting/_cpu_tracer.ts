import { bytesOf } from "../images/bytes.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import * as layout from "../kernels/_path_layout.as.ts";
import { kernel } from "../kernels/path_trace.generated.ts";
import { openPool, type Pool } from "../kernels/pool.ts";
import type { PackedScene } from "./_pack_scene.ts";
import { type TexelBatch, texelBatchWords, type Tracer, type TraceSettings } from "./_tracer.ts";

/** Room for the job's addresses and settings, which keeps the BVH on a cache line. */
const JOB_BYTES = 128;
/** A ray for `survey` and a record of light both take this many floats. */
export const RECORD_FLOATS = 8;
const RECORDS_PER_CALL = layout.SCRATCH_BYTES / 4 / RECORD_FLOATS;
const RAYS_PER_SURVEY = RECORDS_PER_CALL / 4;

/** The path tracer in WebAssembly. It also casts the few rays around a bake on either back end. */
export class CpuTracer implements Tracer {
  readonly depth: number;
  readonly maxPaths = 1 << 18;
  readonly maxResults = layout.SCRATCH_BYTES / 4;
  #pool: Pool;
  #lightCount: number;

  constructor(scene: PackedScene, settings: TraceSettings & { threads?: number }) {
    const arrays = [scene.bvh, scene.tables, scene.texels, scene.sky].map(bytesOf);
    // A pixel of the sky is read as four floats, hence the spare bytes after each array.
    const room = (array: Uint8Array): number => Math.ceil((array.length + 4) / 128) * 128;
    const dataBytes = arrays.reduce((total, array) => total + room(array), JOB_BYTES);
    const scratchBytes = layout.SCRATCH_BYTES + layout.STACK_BYTES;
    this.#pool = openPool(kernel, { dataBytes, scratchBytes, threads: settings.threads });
    const { data, threads } = this.#pool;
    const job = new DataView(data.buffer, data.byteOffset);
    let offset = JOB_BYTES;
    for (const [i, array] of arrays.entries()) {
      data.set(array, offset);
      job.setUint32(i * 4, data.byteOffset + offset, true);
      offset += room(array);
    }
    job.setUint32(16, settings.bounces, true);
    job.setFloat32(20, settings.smallLight, true);
    this.depth = threads === 1 ? 1 : threads * 3;
    this.#lightCount = scene.tables[layout.LIGHT_COUNT];
  }

  async #call(
    name: string,
    args: number[],
    floats: number | undefined,
    input?: ArrayBufferView,
  ): Promise<Float32Array> {
    const output = await this.#pool.call(name, {
      args: [this.#pool.data.byteOffset, ...args],
      // A view would take all of its buffer along to the worker.
      input: input && bytesOf(input).slice(),
      outputBytes: floats && floats * 4,
    });
    return new Float32Array(output);
  }

  /** Joins the results of as many calls as the items need. */
  async #inParts(
    count: number,
    each: number,
    call: (first: number, count: number) => Promise<Float32Array>,
  ): Promise<Float32Array> {
    const parts = await Promise.all(Array.from(
      { length: Math.ceil(count / each) },
      (_, part) => call(part * each, Math.min(each, count - part * each)),
    ));
    const joined = new Float32Array(parts.reduce((total, part) => total + part.length, 0));
    parts.reduce((offset, part) => (joined.set(part, offset), offset + part.length), 0);
    return joined;
  }

  traceTexels(batch: TexelBatch): Promise<Float32Array> {
    return this.#call("traceTexels", [], batch.texels * 4, texelBatchWords(batch));
  }

  traceRuns(runs: Uint32Array): Promise<Float32Array> {
    const count = runs.length / layout.RUN_WORDS;
    return this.#call("traceRuns", [count], count * layout.RUN_RESULT_WORDS, runs);
  }

  /** Records of direction and radiance over density, for the small lights around a point. */
  traceGlances(point: Vec3, seed: number, samples: number): Promise<Float32Array> {
    return this.#inParts(
      samples,
      RECORDS_PER_CALL / 2,
      (first, count) =>
        this.#call(
          "traceGlances",
          [seed, first, count],
          undefined,
          Float32Array.from(point),
        ),
    );
  }

  /** Records of direction and irradiance, one for each punctual light. */
  traceLights(point: Vec3): Promise<Float32Array> {
    return this.#inParts(
      this.#lightCount,
      RECORDS_PER_CALL,
      (first, count) =>
        this.#call("traceLights", [first, count], count * RECORD_FLOATS, Float32Array.from(point)),
    );
  }

  #survey(rays: Float32Array, places: Vec3[]): Promise<Float32Array> {
    const input = new Float32Array(rays.length + places.length * 4);
    input.set(rays);
    places.forEach((place, i) => input.set(place, rays.length + i * 4));
    const count = rays.length / RECORD_FLOATS;
    return this.#call("survey", [count, places.length], count * places.length * 2, input);
  }

  /** For each ray (origin, 0, unit direction, length): the distance, and what it met. */
  survey(rays: Float32Array): Promise<Float32Array> {
    return this.#inParts(
      rays.length / RECORD_FLOATS,
      RAYS_PER_SURVEY,
      (first, count) =>
        this.#survey(rays.subarray(first * RECORD_FLOATS, (first + count) * RECORD_FLOATS), [[
          0,
          0,
          0,
        ]]),
    );
  }

  /** As `survey`, with the same few rays moved to each place in turn. */
  surveyAround(places: Vec3[], rays: Float32Array): Promise<Float32Array> {
    const each = Math.floor(RAYS_PER_SURVEY * RECORD_FLOATS / rays.length);
    return this.#inParts(
      places.length,
      each,
      (first, count) => this.#survey(rays, places.slice(first, first + count)),
    );
  }

  /** Ends the threads; calls under way are rejected with `reason`. */
  close(reason?: unknown): void {
    this.#pool.close(reason);
  }
}
