// @internal Shared between modules; no part of the public API.
import type { Vec3 } from "../geometry/mesh.ts";
import { bytesOf, concatBytes } from "../images/bytes.ts";
import { openPool, type Pool } from "../kernels/pool.ts";
import { Guide } from "./_guide.ts";
import { learnGuide } from "./_learn_guide.ts";
import { kernelFor } from "./_specialize.ts";
import { joinResults, splitBatch } from "./_split_batch.ts";
import * as C from "./constants.ts";
import { fingerprint } from "./fingerprint.ts";
import { pointItems } from "./items.ts";
import type { PackedScene } from "./pack_scene.ts";
import { type Rows, SCENE_RECORDS, WORK_RECORDS, type World, writeRecord } from "./records.ts";
import { type Batch, shapeOf, type Tracer } from "./tracer.ts";

/** What holds for every path of a bake. */
export type TraceSettings = Required<
  Pick<World, "bounces" | "reach" | "smallLight" | "probeBlur" | "causticBlur">
>;

const { Item, Sight } = WORK_RECORDS;
/** Rays and lights go to the threads in calls of this many. */
const RAYS_PER_CALL = 16384;

/** The path tracer in WebAssembly. It also holds the scene for the GPU, and casts a bake's side rays. */
export class CpuTracer implements Tracer {
  readonly depth: number;
  readonly isParallel = true;
  readonly maxPaths = 1 << 16;
  readonly maxResults = 1 << 18;
  #pool: Pool;
  #rows: Rows;
  #guide: Guide;
  #header: World;
  #lightCount: number;

  constructor(
    scene: PackedScene,
    settings: TraceSettings,
    options: { threads?: number; onNote?: (message: string) => void } = {},
  ) {
    const { threads, onNote } = options;
    this.#guide = new Guide(scene);
    const dataBytes = this.#guide.limit * 16;
    this.#pool = openPool(kernelFor(scene.world.features), {
      dataBytes,
      scratchBytes: C.SCRATCH_BYTES,
      threads,
      onNote,
    });
    const { data } = this.#pool;
    scene.heap.moveTo(data);
    this.#rows = {
      words: new Uint32Array(data.buffer, data.byteOffset, data.length / 4),
      reals: new Float32Array(data.buffer, data.byteOffset, data.length / 4),
    };
    writeRecord(
      SCENE_RECORDS.World,
      this.#rows,
      C.WORLD,
      this.#header = { ...scene.world, ...settings },
    );
    this.#guide.reset(this.#rows);
    this.depth = this.#pool.threads === 1 ? 1 : this.#pool.threads * 3;
    this.#lightCount = scene.lightCount;
  }

  /** The `USES_` flags. */
  get features(): number {
    return this.#rows.words[C.WORLD * 4 + SCENE_RECORDS.World.offsets.features];
  }

  /** The packed scene, with what has been learnt of it. */
  get bytes(): Uint8Array {
    return this.#pool.data.subarray(0, this.#guide.end * 16);
  }

  /** A hash of the scene, the settings and a text. Learning does not change it. */
  identify(text: string): string {
    const scene = this.#pool.data.subarray(C.SRGB_TABLE * 16, this.#guide.first * 16);
    return fingerprint(JSON.stringify(this.#header) + text, [scene]);
  }

  async #call(name: string, args: number[], ...arrays: ArrayBufferView[]): Promise<Float32Array> {
    // A view would take all of its buffer along to the worker.
    const input = concatBytes(arrays.map(bytesOf));
    return new Float32Array(await this.#pool.call(name, { args, input }));
  }

  #run(name: string, batch: Batch): Promise<Float32Array> {
    const { kind, slots, flags, results } = shapeOf(batch, this.features);
    const items = Math.min(C.MOST_SLOTS / slots, C.EXCHANGE_BYTES / 4 / results);
    return joinResults(
      splitBatch(batch, { items, bytes: C.EXCHANGE_BYTES }).map(({ items, patches }) =>
        this.#call(
          name,
          [kind, items.length / 4 / Item.rows, slots, flags],
          items,
          ...patches ? [patches] : [],
        )
      ),
    );
  }

  trace(batch: Batch): Promise<Float32Array> {
    return this.#run("trace", batch);
  }

  /**
   * Learns where light comes from, by trial paths from the batch's items. That changes no mean, only
   * the noise of later paths, of which the whole bake has `paths`.
   */
  learn(batch: Batch, paths: number): Promise<void> {
    return learnGuide(this.#guide, {
      batch,
      paths,
      rows: this.#rows,
      depth: this.depth,
      tryOut: (trial) => this.#run("tryOut", trial),
      publish: () => this.#pool.refresh(),
    });
  }

  #inCalls(
    count: number,
    call: (first: number, count: number) => Promise<Float32Array>,
  ): Promise<Float32Array> {
    return joinResults(
      Array.from(
        { length: Math.ceil(count / RAYS_PER_CALL) },
        (_, i) => call(i * RAYS_PER_CALL, Math.min(RAYS_PER_CALL, count - i * RAYS_PER_CALL)),
      ),
    );
  }

  /** `Outcome` records of radiance over density, for the small lights around a point. */
  traceGlances(point: Vec3, seed: number, samples: number): Promise<Float32Array> {
    const count = this.features & (C.USES_PANORAMA | C.USES_EMITTERS) ? samples : 0;
    return this.#inCalls(count, (first, count) => {
      const item = pointItems([{ point, seed, first, count }]);
      return this.#call("trace", [C.GLANCES, 1, count * 2, 0], item);
    });
  }

  /** `Outcome` records of irradiance, one for each point, spot or directional light. */
  traceLights(point: Vec3): Promise<Float32Array> {
    return this.#inCalls(this.#lightCount, (first, count) => {
      const item = pointItems([{ point, seed: 0, first, count }]);
      return this.#call("trace", [C.BEAMS, 1, count, 0], item);
    });
  }

  /** A `Sight` record for each ray of six floats: origin and unit direction. */
  look(rays: Float32Array, reach: number | ArrayLike<number> = 1e30): Promise<Float32Array> {
    return this.#inCalls(rays.length / 6, (first, count) => {
      const items = new Float32Array(count * Sight.rows * 4);
      for (let i = first, to = 0; i < first + count; i++, to += 8) {
        for (let k = 0; k < 3; k++) {
          items[to + k] = rays[i * 6 + k], items[to + 4 + k] = rays[i * 6 + 3 + k];
        }
        items[to + 7] = typeof reach === "number" ? reach : reach[i];
      }
      return this.#call("trace", [C.LOOKS, count, 1, 0], items);
    });
  }

  /** Ends the threads; calls under way are rejected with `reason`. */
  close(reason?: unknown): void {
    this.#pool.close(reason);
  }
}
