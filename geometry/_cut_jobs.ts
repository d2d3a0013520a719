// Runs the cutting kernel in a pool. Tasks depend on the meshes alone, and so does the result.
import { kernel } from "../kernels/cut_charts.generated.ts";
import { coreCount, openPool, type Pool } from "../kernels/pool.ts";
import type { ChartPart } from "./_join_parts.ts";
import { bytesOf } from "./_workspace.ts";
import type { Mesh } from "./mesh.ts";

/** A mesh, and nine numbers that turn its units into texels. */
export interface CutJob {
  mesh: Mesh;
  toTexels: number[];
}

/** How to cut. */
export interface CutSettings {
  /** In texels. */
  maxLength: number;
  threads?: number;
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
  /** Told if workers cannot start. */
  onNote?: (message: string) => void;
}

interface Task {
  job: number;
  triangles: Int32Array;
  /** Regions of up to so many triangles are handed back, to be tasks of their own. */
  maxDeferred: number;
}

const RECORD_BYTES = 96, CREASE_COSINE = 0.8;
// Triangles: the most in a task, those that are worth sharing out, and those in a call.
const MAX_TASK = 1 << 19, SHARED = 40_000, BATCH = 4096;
const BYTES_A_TRIANGLE = 900, SOLVER_BYTES = 20 << 20, MEMORY_BYTES = 3.5 * 2 ** 30;

// Halves a set of triangles across its longest side until the halves fit a task.
function blocksOf(mesh: Mesh, triangles: Int32Array): Int32Array[] {
  if (triangles.length <= MAX_TASK) return [triangles];
  const [{ keys, sorted }] = [0, 1, 2].map((axis) => {
    const keys = Float32Array.from(
      triangles,
      (t) => mesh.positions[3 * mesh.indices[3 * t] + axis],
    );
    const sorted = keys.toSorted();
    return { keys, sorted, spread: sorted[keys.length * 7 >> 3] - sorted[keys.length >> 3] };
  }).sort((a, b) => b.spread - a.spread);
  const half = keys.length >> 1, median = sorted[half];
  const order = new Int32Array(keys.length);
  let low = 0, high = keys.length;
  keys.forEach((key, i) => order[key < median ? low++ : --high] = triangles[i]);
  const at = low > half / 2 ? low : half;
  return [order.subarray(0, at), order.subarray(at)].flatMap((part) => blocksOf(mesh, part));
}

function arraysOf({ mesh }: CutJob): (ArrayBufferView | undefined)[] {
  return [mesh.positions, mesh.normals, mesh.indices];
}

// The records of kernels/_cut_surface.as.ts, then the arrays that they point to.
function writeJobs({ data }: Pool, jobs: CutJob[], maxLength: number): void {
  const view = new DataView(data.buffer, data.byteOffset);
  let free = RECORD_BYTES * jobs.length;
  jobs.forEach((job, i) => {
    const record = RECORD_BYTES * i;
    arraysOf(job).forEach((array, k) => {
      if (!array) return;
      view.setUint32(record + 4 * k, data.byteOffset + free, true);
      data.set(bytesOf(array), free);
      free += array.byteLength;
    });
    view.setFloat32(record + 12, CREASE_COSINE, true);
    [maxLength, ...job.toTexels].forEach((x, k) => view.setFloat64(record + 16 + 8 * k, x, true));
  });
}

// Gives a part for each task, and the tasks that those have put off.
async function runBatch(pool: Pool, batch: Task[], scratchBytes: number) {
  const input = new Int32Array(batch.reduce((sum, task) => sum + 3 + task.triangles.length, 0));
  let at = 0;
  for (const { job, maxDeferred, triangles } of batch) {
    input.set([pool.data.byteOffset + RECORD_BYTES * job, maxDeferred, triangles.length], at);
    input.set(triangles, at + 3);
    at += 3 + triangles.length;
  }
  const args = [scratchBytes, batch.length, input.length];
  const words = new Int32Array(await pool.call("cut", { args, input: bytesOf(input) }));
  const next = (count: number) => words.subarray(at, at += count);
  at = 0;
  return batch.map(({ job, triangles }) => {
    const [chartCount, vertexCount, deferredCount] = next(4);
    const triangleCharts = next(triangles.length), indices = next(3 * triangles.length);
    const sourceVertices = next(vertexCount + 1 & ~1).subarray(0, vertexCount);
    const points = new Float64Array(
      words.buffer,
      next(4 * vertexCount).byteOffset,
      2 * vertexCount,
    );
    const regions = Array.from({ length: deferredCount }, (): number[] => []);
    triangleCharts.forEach((chart, i) => chart < -1 && regions[-2 - chart].push(triangles[i]));
    return {
      job,
      part: { triangles, triangleCharts, indices, sourceVertices, points, chartCount },
      deferred: regions.map((list) => ({ job, triangles: Int32Array.from(list), maxDeferred: 0 })),
    };
  });
}

function batchesOf(tasks: Task[]): Task[][] {
  const batches: Task[][] = [];
  let filled = BATCH;
  for (const task of tasks.toSorted((a, b) => b.triangles.length - a.triangles.length)) {
    if (filled >= BATCH) batches.push([]), filled = 0;
    batches.at(-1)!.push(task);
    filled += task.triangles.length + 1;
  }
  return batches;
}

/** Cuts each job's mesh, and gives the parts of its charts. */
export async function runCutJobs(jobs: CutJob[], settings: CutSettings): Promise<ChartPart[][]> {
  const { signal, onProgress } = settings, parts = jobs.map((): ChartPart[] => []);
  const tasks = jobs.flatMap(({ mesh }, job) =>
    blocksOf(mesh, new Int32Array(mesh.indices.length / 3).map((_, i) => i)).map((triangles) => (
      { job, triangles, maxDeferred: triangles.length > SHARED ? triangles.length >> 3 : 0 }
    ))
  );
  const total = tasks.reduce((sum, { triangles }) => sum + triangles.length, 0);
  const largest = tasks.reduce((most, { triangles }) => Math.max(most, triangles.length), 0);
  const scratchBytes = BYTES_A_TRIANGLE * Math.max(largest, 2 * BATCH) + SOLVER_BYTES;
  const dataBytes = jobs.flatMap(arraysOf)
    .reduce((sum, array) => sum + (array?.byteLength ?? 0), RECORD_BYTES * jobs.length + 16);
  const mostThreads = Math.min(total / SHARED + 1, (MEMORY_BYTES - dataBytes) / scratchBytes);
  const threads = Math.max(Math.floor(Math.min(settings.threads ?? coreCount(), mostThreads)), 1);
  signal?.throwIfAborted();
  const pool = openPool(kernel, { dataBytes, scratchBytes, threads, onNote: settings.onNote });
  const stop = () => pool.close(signal!.reason);
  let done = 0;

  async function run(tasks: Task[]): Promise<{ job: number; part: ChartPart }[]> {
    return (await Promise.all(
      batchesOf(tasks).map(async (batch) => {
        const results = await runBatch(pool, batch, scratchBytes);
        const deferred = results.flatMap((result) => result.deferred);
        for (const { triangles } of batch) done += triangles.length;
        for (const { triangles } of deferred) done -= triangles.length;
        onProgress?.(done / (total || 1));
        return [...results, ...await run(deferred)];
      }),
    )).flat();
  }

  signal?.addEventListener("abort", stop);
  try {
    writeJobs(pool, jobs, settings.maxLength);
    for (const { job, part } of await run(tasks)) parts[job].push(part);
    return parts;
  } finally {
    signal?.removeEventListener("abort", stop);
    pool.close();
  }
}
