import { factsOf, unshared } from "./chunks.ts";
import { drain } from "./_drain.ts";
import { DEFAULT_TOTAL_LIMIT } from "./_limits.ts";

/** Options for {@linkcode readAll}. */
export interface ReadAllOptions {
  /** The most bytes to accept. Default: 1 GiB in memory, and no limit into another stream. */
  limit?: number;
  /** The name of the input in error messages. Default: the name that `open` gave it. */
  file?: string;
  /** Stops the reading and cancels the stream. */
  signal?: AbortSignal;
  /** Told the fraction read so far where the length is known, and 1 at the end. */
  onProgress?: (fraction: number) => void;
}

/**
 * Reads a stream to its end as one array, or throws an `InputError` once it passes the limit.
 *
 * A stream of one chunk gives that very chunk. A file from `open` is allocated once, at its size.
 *
 * @example
 * ```ts
 * import { readAll } from "@cubelight/std/streams";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await readAll(new Blob(["a", "b"]).stream()), Uint8Array.of(97, 98));
 * ```
 */
export async function readAll(
  stream: ReadableStream<Uint8Array>,
  options: ReadAllOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const limit = options.limit ?? DEFAULT_TOTAL_LIMIT;
  const { size = 0, recycle } = factsOf(stream);
  const expected = Math.min(size, limit);
  let bytes: Uint8Array = new Uint8Array(0);
  let length = 0;
  const append = (chunk: Uint8Array) => {
    const needed = length + chunk.length;
    // The first chunk is full, so the next one moves both to memory of our own.
    if (length === 0) bytes = chunk;
    else {
      if (needed > bytes.length) {
        const grown = new Uint8Array(needed <= expected ? expected : Math.min(2 * needed, limit));
        grown.set(bytes.subarray(0, length));
        bytes = grown;
      }
      bytes.set(chunk, length);
      recycle?.(chunk);
    }
    length = needed;
  };
  await drain(stream, append, { ...options, limit: Math.floor(limit) });
  // Callers hand `.buffer` to other APIs, so it must not hold spare room.
  return length === bytes.length ? unshared(bytes) : bytes.slice(0, length);
}
