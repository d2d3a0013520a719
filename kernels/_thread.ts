/** What a thread needs in order to run a kernel. */
export interface ThreadSetup {
  module: WebAssembly.Module;
  /** The memory of all threads or, where that cannot be shared, the bytes to start one with. */
  memory: WebAssembly.Memory | { pages: number; bytes: Uint8Array };
  /** The address of this thread's own scratch area. */
  scratch: number;
}

/** One call of a kernel's export. */
export interface ThreadCall {
  name: string;
  args: number[];
  input?: Uint8Array;
  /** How much of scratch comes back. Default: as many bytes as the export returns. */
  outputBytes?: number;
}

/** Runs the calls that it is sent, and answers in order. */
export interface Thread {
  post(call: ThreadCall): void;
  close(): void;
}

/** Where a thread's answers go. */
export interface ThreadListener {
  onResult(output: ArrayBuffer): void;
  onError(error: unknown): void;
  /** The host would not start the worker, as under a Content-Security-Policy; it has run nothing. */
  onRefused(): void;
}

interface NodeWorker {
  on(event: string, listener: (value: never) => void): void;
  postMessage(message: unknown): void;
  terminate(): void;
}

interface NodeProcess {
  getBuiltinModule(name: string): { Worker: new (source: string, options: object) => NodeWorker };
}

// The workers' program is text because no file URL of ours survives every bundler and CDN, and text
// needs no permission to load. It does what `startInlineThread` does.
const SERVE = `(reply) => {
  let exports, memory, scratch;
  return (message) => {
    if (message.module) {
      ({ memory, scratch } = message);
      if (memory.bytes) {
        const { pages, bytes } = memory;
        memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
        new Uint8Array(memory.buffer).set(bytes);
      }
      exports = new WebAssembly.Instance(message.module, { env: { memory } }).exports;
      return;
    }
    const area = new Uint8Array(memory.buffer, scratch);
    if (message.input) area.set(message.input);
    const returned = exports[message.name](scratch, ...message.args);
    const { buffer } = area.slice(0, message.outputBytes ?? returned);
    reply(buffer, [buffer]);
  };
}`;

/** Runs calls in the calling thread, each in a task of its own so that signals get a turn. */
export function startInlineThread(
  { module, memory, scratch }: ThreadSetup & { memory: WebAssembly.Memory },
  { onResult, onError }: ThreadListener,
): Thread {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  const area = new Uint8Array(memory.buffer, scratch);
  let lastPause = performance.now();
  let queue = Promise.resolve();
  let closed = false;
  const run = async ({ name, args, input, outputBytes }: ThreadCall): Promise<void> => {
    if (!closed && performance.now() - lastPause > 50) {
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
    if (closed) return;
    if (input) area.set(input);
    const returned = (exports[name] as (...args: number[]) => number)(scratch, ...args);
    onResult(area.slice(0, outputBytes ?? returned).buffer);
  };
  return {
    post: (call) => void (queue = queue.then(() => run(call)).catch(onError)),
    close: () => void (closed = true),
  };
}

/** Runs calls in a Web Worker or, under Node, a worker thread. */
export function startWorkerThread(setup: ThreadSetup, listener: ThreadListener): Thread {
  const worker = typeof Worker === "undefined" ? nodeWorker(listener) : webWorker(listener);
  worker?.postMessage(setup);
  return { post: (call) => worker?.postMessage(call), close: () => void worker?.terminate() };
}

function webWorker({ onResult, onError, onRefused }: ThreadListener): Worker | undefined {
  const source = `const serve = (${SERVE})((value, list) => postMessage(value, list));
    onmessage = (event) => serve(event.data);
    postMessage(null);`;
  let worker: Worker, started = false;
  try {
    worker = new Worker(workerUrl(source), { type: "module" });
  } catch {
    return void queueMicrotask(onRefused);
  }
  worker.onmessage = ({ data }) => data === null ? started = true : onResult(data);
  worker.onerror = (event) => {
    event.preventDefault();
    if (started) onError(new Error(`A worker failed: ${event.message}`));
    else onRefused();
  };
  return worker;
}

let cachedUrl: string | undefined;

// A worker from a `data:` URL has another origin, with which browsers share no memory.
function workerUrl(source: string): string {
  return cachedUrl ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
}

function nodeWorker({ onResult, onError }: ThreadListener): NodeWorker {
  const { process } = globalThis as unknown as { process: NodeProcess };
  const source = `const port = process.getBuiltinModule("node:worker_threads").parentPort;
    port.on("message", (${SERVE})((value, list) => port.postMessage(value, list)));`;
  const threads = process.getBuiltinModule("node:worker_threads");
  const worker = new threads.Worker(source, { eval: true });
  worker.on("message", onResult);
  worker.on("error", onError);
  return worker;
}
