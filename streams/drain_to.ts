import { drain } from "./_drain.ts";
import { Interruptible } from "./_interruptible.ts";
import type { ReadAllOptions } from "./read_all.ts";
import type { SeekableStream } from "./seekable_stream.ts";

/** Options for {@linkcode drainTo}. */
export interface DrainToOptions extends ReadAllOptions {
  /** Whether a seekable destination is moved to its start afterwards. Default: `false`. */
  rewind?: boolean;
}

/**
 * Writes all of a stream to another, which stays open, and gives the number of bytes.
 *
 * A seekable destination is written from its position. Nothing past `limit` is ever written.
 *
 * @example
 * ```ts
 * import { drainTo, MemoryStream } from "@cubelight/std/streams";
 * import { assertEquals } from "@std/assert";
 *
 * const memory = MemoryStream.fromText("a", { rewind: false });
 * assertEquals(await drainTo(new Blob(["bc"]).stream(), memory, { limit: 100 }), 2);
 * assertEquals(await memory.text(), "abc");
 * ```
 */
export async function drainTo(
  source: ReadableStream<Uint8Array>,
  destination: WritableStream<Uint8Array> | SeekableStream,
  options: DrainToOptions = {},
): Promise<number> {
  const limited = { ...options, limit: options.limit ?? Infinity };
  if (!("getWriter" in destination)) {
    const count = await drain(source, (chunk) => destination.write(chunk), limited);
    if (options.rewind) destination.seek(0);
    return count;
  }
  const writer = destination.getWriter();
  const waits = new Interruptible();
  const onAbort = () => waits.interrupt(options.signal?.reason);
  options.signal?.addEventListener("abort", onAbort);
  try {
    return await drain(source, (chunk) => waits.wait(writer.write(chunk)), limited);
  } finally {
    options.signal?.removeEventListener("abort", onAbort);
    writer.releaseLock();
  }
}
