import type { SeekableStream } from "./seekable_stream.ts";

const ORIGINS = ["start", "current", "end"] as const;

/** The `Reader`, `Writer`, `Seeker` and `Closer` of `@std/io`, which a `Deno.FsFile` is too. */
export interface Io {
  /** Reads into `target`, and gives the count, or `null` at the end. */
  read(target: Uint8Array): Promise<number | null>;
  /** Writes all of `bytes`, and gives their count. */
  write(bytes: Uint8Array): Promise<number>;
  /** Moves from the start (0), the position (1) or the end (2), and gives the new position. */
  seek(offset: number | bigint, whence: number): Promise<number>;
  /** Closes the stream. */
  close(): void;
}

/**
 * Adapts a seekable stream for `@std/io`, whose `readAll` and `copy` wait for a `null` from `read`
 * where ours gives 0. The two share one position.
 *
 * @example
 * ```ts
 * import { MemoryStream, toIo } from "@cubelight/std/streams";
 * import { assertEquals } from "@std/assert";
 *
 * const io = toIo(MemoryStream.fromText("hi")), buffer = new Uint8Array(8);
 * assertEquals([await io.read(buffer), await io.read(buffer)], [2, null]);
 * ```
 */
export function toIo(stream: SeekableStream): Io {
  return {
    read: async (target) => await stream.read(target) || (target.length === 0 ? 0 : null),
    async write(bytes) {
      await stream.write(bytes);
      return bytes.length;
    },
    seek: (offset, whence) =>
      new Promise((resolve) => {
        if (!ORIGINS[whence]) throw new RangeError(`whence must be 0, 1 or 2, not ${whence}`);
        resolve(stream.seek(Number(offset), ORIGINS[whence]));
      }),
    close: () => stream[Symbol.dispose](),
  };
}
