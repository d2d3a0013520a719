// @internal Shared between modules; no part of the public API.
import { coreCount } from "../kernels/pool.ts";
import { InputError } from "../streams/input_error.ts";
import { checkExtent } from "./pixels.ts";
import { readImageSize } from "./read_image_size.ts";
import type { ReduceImageOptions } from "./reduce_image.ts";
import { runTextureTask, type TextureTask } from "./_texture_task.ts";
import { startTextureWorker, type TextureWorker } from "./_texture_worker.ts";
import type { Image } from "./image.ts";

/** A texture's file, and how to reduce it. */
export interface TextureJob extends ReduceImageOptions {
  /** A function is called only shortly before its turn. The bytes are left as they are. */
  bytes: Uint8Array | (() => Promise<Uint8Array>);
  /** The name to show in errors and warnings. */
  file?: string;
  /** Whether to ignore the file's gamma and transfer curve, as glTF demands. */
  ignoreColorSpace?: boolean;
}

/** A texture with the size that its file has, or what kept it from being read. */
export type TextureResult = { image: Image; width: number; height: number } | { error: Error };

/** What all the jobs of {@linkcode decodeTextures} share. */
export interface DecodeTexturesOptions {
  /** The most workers. Default: one a core. With 1, all is done in the calling thread. */
  threads?: number;
  maxPixels?: number;
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
  /** Called at the end, in the order of the jobs. */
  onWarning?: (message: string) => void;
  /** Another name for `onWarning`, used where that is not given. */
  onNote?: (message: string) => void;
}

/** Starting a worker takes as long as decoding this many pixels. */
const PIXELS_PER_WORKER = 2 ** 22;
/** The pixels that may be at their full size at once. Each takes some 25 bytes, garbage included. */
const PIXELS_AT_ONCE = 2 ** 24;
const MAX_WORKERS = 8;

/**
 * Decodes textures of any format in workers, or where none can start in the calling thread, and
 * reduces each on the spot. The results are in the order of the jobs, and a bad file stops no other.
 */
export async function decodeTextures(
  jobs: readonly TextureJob[],
  options: DecodeTexturesOptions = {},
): Promise<TextureResult[]> {
  const { threads = coreCount(), maxPixels, signal, onProgress, onWarning = options.onNote } =
    options;
  for (const { maxSize = Infinity } of jobs) {
    if (maxSize !== Infinity) checkExtent("largest size of a texture", maxSize);
  }
  signal?.throwIfAborted();
  const pixels = jobs.map(pixelsOf), total = pixels.reduce((sum, count) => sum + count, 0);
  // The largest go first, so that no worker is left alone with one at the end.
  const queue = [...jobs.keys()].sort((a, b) => pixels[a] - pixels[b] || b - a);
  const lanes = Math.min(
    threads,
    jobs.length,
    MAX_WORKERS,
    Math.ceil(total / PIXELS_PER_WORKER),
    Math.max(2, Math.floor(PIXELS_AT_ONCE / pixels[queue.at(-1) ?? 0])),
  );
  const workers = Array.from(
    { length: lanes || 0 },
    () => lanes > 1 ? startTextureWorker() : undefined,
  );
  const results: TextureResult[] = [], warnings: string[][] = [];
  let done = 0, lastPause = performance.now();

  const runHere = async (task: TextureTask) => {
    if (performance.now() - lastPause > 50) {
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
    signal?.throwIfAborted();
    return await runTextureTask(task);
  };
  const serve = async (worker?: TextureWorker) => {
    let turn: Promise<unknown> = Promise.resolve();
    const feed = async () => {
      for (let index; (index = queue.pop()) !== undefined;) {
        const task = await taskOf(jobs[index], maxPixels);
        if (task instanceof Error) results[index] = { error: task };
        else {
          const { warnings: told, ...reply } = await worker?.run(task) ??
            await (turn = turn.then(() => runHere(task))) as Awaited<ReturnType<typeof runHere>>;
          warnings[index] = told;
          results[index] = "image" in reply ? reply : {
            error: new InputError(reply.reason, { file: task.file, offset: reply.offset }),
          };
        }
        signal?.throwIfAborted();
        onProgress?.((done += pixels[index]) / total);
      }
    };
    // A worker has tasks at hand, to go on with while the calling thread is busy.
    const ahead = Math.max(1, Math.min(8, Math.ceil(jobs.length / lanes / 4)));
    await Promise.all(Array.from({ length: worker ? ahead : 1 }, feed));
  };
  const stop = () => {
    queue.length = 0;
    for (const worker of workers) worker?.close();
  };
  signal?.addEventListener("abort", stop);
  try {
    await Promise.all(workers.map(serve));
  } finally {
    signal?.removeEventListener("abort", stop);
    stop();
  }
  signal?.throwIfAborted();
  for (const message of warnings.flat()) onWarning?.(message);
  return results;
}

/** The pixels of a job's file, or a guess if it is not at hand. */
function pixelsOf({ bytes }: TextureJob): number {
  if (typeof bytes === "function") return PIXELS_PER_WORKER;
  const size = readImageSize(bytes);
  return size ? size.width * size.height : 1;
}

/** Fetches a job's bytes, and leaves out whatever else the caller keeps in it. */
async function taskOf(job: TextureJob, maxPixels?: number): Promise<TextureTask | Error> {
  const { file, ignoreColorSpace, maxSize, colorSpace, alphaCutoff, alphaBlend } = job;
  try {
    const bytes = typeof job.bytes === "function" ? await job.bytes() : job.bytes;
    return {
      bytes,
      file,
      ignoreColorSpace,
      maxPixels,
      maxSize,
      colorSpace,
      alphaCutoff,
      alphaBlend,
    };
  } catch (error) {
    return error instanceof Error ? error : new Error(String(error));
  }
}
