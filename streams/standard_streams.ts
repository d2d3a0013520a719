import { builtinModule, isDeno } from "./runtime.ts";
import { BufferedReader, type BufferedReaderOptions } from "./buffered_reader.ts";
import { BufferedWriter, type BufferedWriterOptions } from "./buffered_writer.ts";

interface NodeOutput {
  write(bytes: Uint8Array, done: (error?: Error | null) => void): void;
  once(event: "error", listener: () => void): void;
}

interface NodeFiles {
  read(
    descriptor: number,
    target: Uint8Array,
    options: object,
    done: (error: { code?: string } | null, count: number) => void,
  ): void;
}

/**
 * A buffered reader of standard input, under Deno or Node. Ending it leaves the input open.
 *
 * @example
 * ```ts
 * import { standardInput } from "@cubelight/std/streams";
 * import { assertEquals } from "@std/assert";
 *
 * using input = standardInput();
 * assertEquals(input.line, 1); // `await input.readLine()` would wait for that line
 * ```
 */
export function standardInput(options: BufferedReaderOptions = {}): BufferedReader {
  const read = isDeno() ? (target: Uint8Array) => Deno.stdin.read(target) : nodeInput();
  const stream = new ReadableStream({
    type: "bytes",
    autoAllocateChunkSize: 64 * 1024,
    async pull(controller) {
      const request = controller.byobRequest!;
      const count = await read(request.view as Uint8Array) ?? 0;
      if (count === 0) controller.close();
      request.respond(count);
    },
  });
  return new BufferedReader(stream, { file: "standard input", ...options });
}

/**
 * A buffered writer to standard output, under Deno or Node. Closing it only flushes it.
 *
 * @example
 * ```ts
 * import { standardOutput } from "@cubelight/std/streams";
 *
 * await using output = standardOutput();
 * await output.writeLine("done");
 * ```
 */
export function standardOutput(options: BufferedWriterOptions = {}): BufferedWriter {
  return new BufferedWriter(outputStream("stdout"), options);
}

/**
 * A writer to standard error, under Deno or Node. Unless given a `bufferSize`, it writes at once.
 *
 * @example
 * ```ts
 * import { standardError } from "@cubelight/std/streams";
 *
 * await standardError().writeLine("warning: no lights");
 * ```
 */
export function standardError(options: BufferedWriterOptions = {}): BufferedWriter {
  return new BufferedWriter(outputStream("stderr"), { bufferSize: 1, ...options });
}

/** One of Node's modules, or an error in a browser. */
function requireModule<Module>(name: string): Module {
  const module = builtinModule<Module>(name);
  if (!module) throw new TypeError("Standard streams need Deno, or Node 20.16 and later");
  return module;
}

/** Reads descriptor 0 itself, because `process.stdin` takes more than it is asked for. */
function nodeInput(): (target: Uint8Array) => Promise<number> {
  const files = requireModule<NodeFiles>("node:fs");
  return (target) =>
    new Promise((resolve, reject) => {
      const attempt = () =>
        files.read(0, target, {}, (error, count) => {
          if (error?.code === "EAGAIN") setTimeout(attempt, 10);
          else if (error && error.code !== "EOF") reject(error);
          else resolve(error ? 0 : count);
        });
      attempt();
    });
}

/** A stream of our own for each writer, so that none locks or closes the process's. */
function outputStream(name: "stdout" | "stderr"): WritableStream<Uint8Array> {
  if (isDeno()) {
    return new WritableStream({
      async write(chunk) {
        while (chunk.length) chunk = chunk.subarray(await Deno[name].write(chunk));
      },
    });
  }
  const output = requireModule<Record<typeof name, NodeOutput>>("node:process")[name];
  return new WritableStream({
    write: (chunk) =>
      new Promise((resolve, reject) =>
        output.write(chunk, (error) => {
          if (!error) return resolve();
          // Node emits the same error next, and would end the process if nobody listened.
          output.once("error", () => {});
          reject(error);
        })
      ),
  });
}
