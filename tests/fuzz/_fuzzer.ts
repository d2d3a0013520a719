/** Inputs are a few kilobytes and take milliseconds; this leaves room for a very busy machine. */
const MOST_SECONDS = 20;
/** What one input may add to the process: several times the 64 MiB that a small scene may unpack. */
const MOST_BYTES = 768 * 2 ** 20;

/** The inputs with `rounds` seeds from `seed` on. The same seed always makes the same input. */
export interface Job {
  name: string;
  seed: number;
  rounds: number;
}

/** What the worker says. */
export type Report =
  | { type: "trying"; seed: number; input: Uint8Array }
  | { type: "fault"; problem: string }
  | { type: "loaded" | "done" };

/** What came of a job. */
export interface Outcome {
  loaded: number;
  faults: { seed: number; input: Uint8Array; problem: string }[];
  /** The longest that one input took. */
  slowest: { seed: number; seconds: number };
}

/** Runs jobs one after another, and watches the time and memory that each input takes. */
export class Fuzzer implements Disposable {
  #worker: Worker | undefined;

  /** Tries a job's inputs. One that never ends is the last. */
  async run(job: Job): Promise<Outcome> {
    this.#worker ??= new Worker(new URL("./_worker.ts", import.meta.url), { type: "module" });
    const outcome: Outcome = { loaded: 0, faults: [], slowest: { seed: job.seed, seconds: 0 } };
    const { promise, resolve, reject } = Promise.withResolvers<Outcome>();
    let current: { seed: number; input: Uint8Array; start: number; memory: number } | undefined;
    const fault = (problem: string) =>
      outcome.faults.push({ seed: current!.seed, input: current!.input, problem });
    const watch = () => {
      if (!current) return;
      const seconds = (performance.now() - current.start) / 1000;
      const bytes = Deno.memoryUsage().rss - current.memory;
      if (seconds > outcome.slowest.seconds) outcome.slowest = { seed: current.seed, seconds };
      if (seconds < MOST_SECONDS && bytes < MOST_BYTES) return;
      fault(`Stopped after ${seconds.toFixed(1)} s and ${Math.round(bytes / 2 ** 20)} MiB`);
      this[Symbol.dispose]();
      resolve(outcome);
    };
    this.#worker.onmessage = ({ data }: MessageEvent<Report>) => {
      if (data.type === "trying") {
        current = { ...data, start: performance.now(), memory: Deno.memoryUsage().rss };
      } else if (data.type === "fault") fault(data.problem);
      else if (data.type === "loaded") outcome.loaded++;
      else resolve(outcome);
    };
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this[Symbol.dispose]();
      reject(new Error(`${job.name}, seed ${current?.seed}: ${event.message}`));
    };
    const watcher = setInterval(watch, 20);
    this.#worker.postMessage(job);
    return await promise.finally(() => clearInterval(watcher));
  }

  [Symbol.dispose](): void {
    this.#worker?.terminate();
    this.#worker = undefined;
  }
}
