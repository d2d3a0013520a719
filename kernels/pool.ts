import {
  startInlineThread,
  startWorkerThread,
  type Thread,
  type ThreadCall,
  type ThreadListener,
} from "./_thread.ts";
import type { Kernel } from "./lazy_kernel.ts";

const PAGE = 65536;
/** The first page holds the kernel's constants. */
const DATA_ADDRESS = PAGE;
/** A thread has its next call at hand when it ends one. */
const CALLS_IN_FLIGHT = 2;

const NO_WORKERS = "Workers cannot start here, so one thread does all the work; " +
  'a Content-Security-Policy allows them with "worker-src blob:"';

/** The memory and threads of a pool. */
export interface PoolOptions {
  /** The size of the input that all threads read. */
  dataBytes: number;
  /** The size of each thread's own area. */
  scratchBytes: number;
  /** Default: one a core. With 1, calls run in the calling thread. */
  threads?: number;
  /** Told if workers cannot start, so that calls run in the calling thread after all. */
  onNote?: (message: string) => void;
}

/** Threads that run the exports of one kernel over the same read-only data. */
export interface Pool {
  /** Fill it before the first call. Its address in the kernel is its `byteOffset`. */
  readonly data: Uint8Array;
  /** The most calls that run at once. */
  readonly threads: number;
  /** Runs `name(scratch, ...args)` with `input` in scratch, and gives the start of scratch back. */
  call(name: string, options: Omit<ThreadCall, "name">): Promise<ArrayBuffer>;
  /** Call it between calls, after changing `data`: threads that cannot share memory hold copies. */
  refresh(): void;
  /** Ends the threads. Calls that have not finished are rejected with `reason`. */
  close(reason?: unknown): void;
}

interface Job {
  call: ThreadCall;
  resolve(output: ArrayBuffer): void;
  reject(reason: unknown): void;
}

/** The number of threads that a pool has unless told otherwise. */
export function coreCount(): number {
  if (globalThis.navigator?.hardwareConcurrency) return navigator.hardwareConcurrency;
  type Node = { process?: { getBuiltinModule(name: string): { availableParallelism(): number } } };
  return (globalThis as Node).process?.getBuiltinModule("node:os").availableParallelism() ?? 1;
}

/** Opens a pool. Threads start as calls need them, and share one memory where the host allows. */
export function openPool(kernel: Kernel, options: PoolOptions): Pool {
  const { dataBytes, threads = coreCount() } = options;
  const canShare = (globalThis as { crossOriginIsolated?: boolean }).crossOriginIsolated !== false;
  const scratchBytes = Math.ceil(options.scratchBytes / 128) * 128;
  const firstScratch = DATA_ADDRESS + Math.ceil(dataBytes / 128) * 128;
  const pages = Math.ceil((firstScratch + scratchBytes * (canShare ? threads : 1)) / PAGE);
  if (pages > 65536) {
    throw new RangeError(`The job needs ${Math.ceil(pages / 16)} MiB; WebAssembly holds 4096`);
  }
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  const lanes: { thread: Thread; jobs: Job[] }[] = [];
  const waiting: Job[] = [];
  let nextWaiting = 0, mostLanes = threads;
  let closed: { reason: unknown } | undefined;

  function startThread(listener: ThreadListener): Thread {
    const module = kernel();
    const scratch = firstScratch + (canShare ? lanes.length * scratchBytes : 0);
    if (mostLanes === 1) return startInlineThread({ module, memory, scratch }, listener);
    if (canShare) return startWorkerThread({ module, memory, scratch }, listener);
    const bytes = new Uint8Array(memory.buffer, 0, firstScratch).slice();
    return startWorkerThread({ module, memory: { pages, bytes }, scratch }, listener);
  }

  function addLane(): void {
    const jobs: Job[] = [];
    const onResult = (output: ArrayBuffer): void => {
      jobs.shift()?.resolve(output);
      dispatch();
    };
    lanes.push({ jobs, thread: startThread({ onResult, onError: close, onRefused: runInline }) });
  }

  // Takes all calls back from the workers, to run them here.
  function runInline(): void {
    if (closed || mostLanes === 1) return;
    mostLanes = 1;
    const taken = lanes.splice(0).flatMap(({ thread, jobs }) => (thread.close(), jobs.splice(0)));
    waiting.splice(nextWaiting, 0, ...taken);
    try {
      options.onNote?.(NO_WORKERS);
      dispatch();
    } catch (error) {
      close(error);
    }
  }

  function dispatch(): void {
    while (nextWaiting < waiting.length) {
      if (lanes.length < mostLanes && lanes.every(({ jobs }) => jobs.length)) addLane();
      const lane = lanes.reduce((a, b) => b.jobs.length < a.jobs.length ? b : a);
      if (lane.jobs.length >= CALLS_IN_FLIGHT) return;
      const job = waiting[nextWaiting++];
      // A queue that never runs dry must not keep the inputs of all the calls that it has had.
      if (2 * nextWaiting > waiting.length) waiting.splice(0, nextWaiting), nextWaiting = 0;
      lane.jobs.push(job);
      lane.thread.post(job.call);
    }
    waiting.length = nextWaiting = 0;
  }

  function close(reason: unknown = new Error("The pool is closed")): void {
    closed ??= { reason };
    for (const { thread, jobs } of lanes.splice(0)) {
      thread.close();
      for (const job of jobs.splice(0)) job.reject(reason);
    }
    for (const job of waiting.splice(0)) job.reject(reason);
    nextWaiting = 0;
  }

  return {
    data: new Uint8Array(memory.buffer, DATA_ADDRESS, dataBytes),
    threads,
    close,
    refresh() {
      if (!canShare && mostLanes > 1) { for (const { thread } of lanes.splice(0)) thread.close(); }
    },
    call: (name, call) =>
      new Promise((resolve, reject) => {
        if (closed) return reject(closed.reason);
        waiting.push({ call: { name, ...call }, resolve, reject });
        dispatch();
      }),
  };
}
