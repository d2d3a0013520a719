import { builtinModule, isDeno } from "../streams/runtime.ts";
import { taskModuleUrl, type TextureReply, type TextureTask } from "./_texture_task.ts";

/** A thread that decodes textures, one after another. */
export interface TextureWorker {
  /** Gives undefined if the worker could not start, has failed or is closed. */
  run(task: TextureTask): Promise<TextureReply | undefined>;
  close(): void;
}

interface Port {
  postMessage(message: unknown, transfer: ArrayBuffer[]): void;
  terminate(): unknown;
}

interface NodeThreads {
  Worker: new (source: string, options: object) => Port & {
    on(event: string, listener: (value: never) => void): void;
  };
}

// Tasks run one at a time, so that only one picture is in memory at its full size.
const SERVE = `(url, post) => {
  const loading = import(url).catch(() => {});
  let queue = Promise.resolve();
  return (task) => void (queue = queue.then(async () => {
    const reply = await (await loading).runTextureTask(task);
    post(reply, reply.image ? [reply.image.data.buffer] : []);
  }).catch(() => post(undefined, [])));
}`;

/** Starts a worker, or gives undefined where one could not import our code. */
export function startTextureWorker(): TextureWorker | undefined {
  const url = taskModuleUrl();
  if (!url || !mayImport(new URL(url))) return;
  const waiting: ((reply?: TextureReply) => void)[] = [];
  let port: Port | undefined;
  const close = () => {
    port?.terminate();
    port = undefined;
    for (const resolve of waiting.splice(0)) resolve();
  };
  try {
    port = openPort(JSON.stringify(url), (reply) => reply ? waiting.shift()?.(reply) : close());
  } catch {
    return;
  }
  const run: TextureWorker["run"] = (task) =>
    new Promise((resolve) => {
      if (!port) return resolve(undefined);
      // Sending a view would copy all of the buffer that it lies in.
      const bytes = new Uint8Array(task.bytes);
      waiting.push(resolve);
      port.postMessage({ ...task, bytes }, [bytes.buffer]);
    });
  return { run, close };
}

/** Whether Deno lets a worker import a module without asking the user. */
function mayImport(url: URL): boolean {
  if (!isDeno()) return true;
  const needed: Deno.PermissionDescriptor = url.protocol === "file:"
    ? { name: "read", path: new URL("..", url) }
    : {
      name: "import",
      host: `${url.hostname}:${url.port || (url.protocol === "http:" ? 80 : 443)}`,
    };
  return Deno.permissions.querySync(needed).state === "granted";
}

/** Starts a Web Worker or a thread of Node's. A failure comes as an undefined reply. */
function openPort(urlLiteral: string, onReply: (reply?: TextureReply) => void): Port {
  if (typeof Worker === "undefined") {
    const source = `const port = process.getBuiltinModule("node:worker_threads").parentPort;
      port.on("message", (${SERVE})(${urlLiteral}, (value, list) => port.postMessage(value, list)));`;
    const thread = new (builtinModule<NodeThreads>("node:worker_threads")!.Worker)(source, {
      eval: true,
    });
    thread.on("message", onReply);
    for (const event of ["error", "exit"]) thread.on(event, () => onReply());
    return thread;
  }
  const source =
    `const serve = (${SERVE})(${urlLiteral}, (value, list) => postMessage(value, list));
    onmessage = (event) => serve(event.data);`;
  const worker = new Worker(`data:text/javascript,${encodeURIComponent(source)}`, {
    type: "module",
  });
  worker.onmessage = (event) => onReply(event.data);
  worker.onerror = (event) => {
    event.preventDefault();
    onReply();
  };
  return worker;
}
