// What the baker asks of a back end, and the loop that keeps one busy.
import type { Vec3 } from "../geometry/mesh.ts";

/** The same samples of a range of a cube map's texels. */
export interface TexelBatch {
  /** Measured from the packed scene's origin, as are all points that a tracer is given. */
  point: Vec3;
  seed: number;
  size: number;
  firstTexel: number;
  texels: number;
  firstSample: number;
  samples: number;
}

/** A batch of texels as the words that both back ends read. */
export function texelBatchWords(batch: TexelBatch): Uint32Array {
  const { point, seed, size, firstTexel, firstSample, texels, samples } = batch;
  const words = Uint32Array.of(0, 0, 0, seed, size, firstTexel, firstSample, texels, samples);
  new Float32Array(words.buffer).set(point);
  return words;
}

/** What holds for every path of a bake. */
export interface TraceSettings {
  bounces: number;
  /** The sampling density, per steradian, above which a probe aims at a light. */
  smallLight: number;
}

/** A back end. An item's result does not depend on the batch that it came in. */
export interface Tracer {
  /** How many batches to keep under way. */
  readonly depth: number;
  /** The most paths in a batch. */
  readonly maxPaths: number;
  /** The most floats that a batch may give. */
  readonly maxResults: number;
  /** Four floats a texel: the weighted sum of its samples, and the sum of the weights. */
  traceTexels(batch: TexelBatch): Promise<Float32Array>;
  /** `RUN_RESULT_WORDS` floats for each run of `RUN_WORDS` words. */
  traceRuns(runs: Uint32Array): Promise<Float32Array>;
}

/** A sequence of items to trace. */
export interface Work {
  first: number;
  end: number;
  pathsPerItem: number;
  resultsPerItem: number;
  /** No batch crosses a multiple of this. */
  boundary?: number;
  trace(first: number, count: number): Promise<Float32Array>;
  /** Takes each batch's results, in order. */
  commit(first: number, results: Float32Array): void | Promise<void>;
  signal?: AbortSignal;
}

const FIRST_BATCH_PATHS = 4096;
/** From asking to answer, the wait behind other batches included. */
const BATCH_MILLISECONDS = 250;

const batchPaths = new WeakMap<Tracer, number>();

/** Traces the items in batches sized by how long the earlier ones took. */
export async function traceAll(tracer: Tracer, work: Work): Promise<void> {
  const { end, pathsPerItem, boundary = Infinity } = work;
  const pending: { first: number; results: Promise<Float32Array> }[] = [];
  let next = work.first;

  function launch(): void {
    const wanted = batchPaths.get(tracer) ?? FIRST_BATCH_PATHS;
    // Batches shrink towards the end, so that all threads finish together.
    const fair = Math.max((end - next) * pathsPerItem / tracer.depth, FIRST_BATCH_PATHS);
    const count = Math.min(
      Math.max(Math.floor(Math.min(wanted, fair) / pathsPerItem), 1),
      Math.floor(tracer.maxResults / work.resultsPerItem),
      boundary - next % boundary,
      end - next,
    );
    const start = performance.now(), results = work.trace(next, count);
    results.then(() => {
      const fitting = count * pathsPerItem * BATCH_MILLISECONDS / (performance.now() - start);
      const paths = Math.min(Math.max(fitting, FIRST_BATCH_PATHS), wanted * 4, tracer.maxPaths);
      batchPaths.set(tracer, paths);
    }, () => {/* The failure is thrown where the batch is awaited. */});
    pending.push({ first: next, results });
    next += count;
  }

  while (next < end || pending.length) {
    work.signal?.throwIfAborted();
    while (next < end && pending.length < tracer.depth) launch();
    const { first, results } = pending.shift()!;
    await work.commit(first, await results);
  }
}
