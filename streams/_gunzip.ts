import type { Chunks } from "./chunks.ts";
import { builtinModule, messageOf } from "./runtime.ts";
import { InputError } from "./input_error.ts";

/** A decompressor. A write settles only when its output is wanted, so a bomb cannot run ahead. */
interface Inflater {
  write(bytes: Uint8Array): Promise<unknown>;
  end(): unknown;
  read(): Promise<{ done?: boolean; value?: Uint8Array }>;
  destroy(): void;
}

interface NodeZlib {
  createGunzip(options: { chunkSize: number }): AsyncIterable<Uint8Array> & {
    on(event: "error", listener: () => void): void;
    write(bytes: Uint8Array, done: (value: unknown) => void): void;
    end(): void;
    destroy(): void;
  };
}

/** Decompresses gzip on demand. Bad data is an `InputError`; the source's own errors pass on. */
export function gunzipChunks(source: Chunks, file: string | undefined): Chunks {
  const zlib = builtinModule<NodeZlib>("node:zlib");
  const inflater = zlib ? zlibInflater(zlib) : webInflater();
  let sourceFailure: { error: unknown } | undefined;
  let feeding: Promise<void> | undefined;

  const readSource = () =>
    source.read().catch((error) => {
      sourceFailure = { error };
      inflater.destroy();
      throw error;
    });
  const feed = async () => {
    for (let chunk; (chunk = await readSource());) await inflater.write(chunk);
    await inflater.end();
  };
  const cancel = (reason?: unknown) => {
    inflater.destroy();
    return source.cancel(reason);
  };
  const read = async (): Promise<Uint8Array | undefined> => {
    // Whatever stops the feeding also ends the inflater's output, and is reported from there.
    feeding ??= feed().catch(() => {});
    const { value } = await inflater.read().catch((cause) => {
      if (sourceFailure) throw sourceFailure.error;
      throw new InputError(`truncated or corrupt gzip data (${messageOf(cause)})`, { file, cause });
    });
    if (sourceFailure) throw sourceFailure.error;
    if (!value) return void await cancel();
    return value.length ? new Uint8Array(value.buffer, value.byteOffset, value.length) : read();
  };
  return { read, cancel };
}

/** zlib is faster than `DecompressionStream`, and reads joined members and zero padding. */
function zlibInflater(zlib: NodeZlib): Inflater {
  const stream = zlib.createGunzip({ chunkSize: 256 * 1024 });
  stream.on("error", () => {});
  const output = stream[Symbol.asyncIterator]();
  return {
    write: (bytes) => new Promise((resolve) => stream.write(bytes, resolve)),
    end: () => stream.end(),
    read: () => output.next(),
    destroy: () => stream.destroy(),
  };
}

/** `DecompressionStream` expands each write whole, up to 1032 times, so writes are kept small. */
function webInflater(): Inflater {
  const step = 16 * 1024;
  const { readable, writable } = new DecompressionStream("gzip");
  const reader = readable.getReader(), writer = writable.getWriter();
  return {
    async write(bytes) {
      for (let i = 0; i < bytes.length; i += step) await writer.write(bytes.slice(i, i + step));
    },
    end: () => writer.close(),
    read: () => reader.read(),
    destroy: () => void reader.cancel().catch(() => {}),
  };
}
