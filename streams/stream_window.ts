import { checkWhole } from "./_limits.ts";
import { SeekableStream } from "./seekable_stream.ts";
import { UnexpectedEndError } from "./unexpected_end_error.ts";

/** Which part of its source a {@linkcode StreamWindow} shows. */
export interface StreamWindowOptions {
  /** Where the window starts in the source. Default: 0. */
  offset?: number;
  /** Its length in bytes. Default: the rest of the source. */
  size?: number;
}

/**
 * A read-only view of part of another seekable stream, with a position of its own.
 *
 * It copies nothing, and neither moves nor closes its source, so many can share one.
 *
 * @example
 * ```ts
 * import { MemoryStream, StreamWindow } from "@cubelight/std/streams";
 * import { assertEquals } from "@std/assert";
 *
 * const source = MemoryStream.fromText("one two three");
 * assertEquals(await new StreamWindow(source, { offset: 4, size: 3 }).text(), "two");
 * ```
 */
export class StreamWindow extends SeekableStream {
  /** The stream that the window looks onto. */
  readonly source: SeekableStream;
  /** Where the window starts in the source. */
  readonly offset: number;
  /** The length in bytes. */
  readonly size: number;

  /** Makes a window, which must lie within `source`. */
  constructor(source: SeekableStream, options: StreamWindowOptions = {}) {
    super();
    this.source = source;
    this.offset = checkWhole(options.offset ?? 0, "offset");
    this.size = checkWhole(options.size ?? Math.max(0, source.size - this.offset), "size");
    if (this.offset + this.size > source.size) {
      throw new RangeError(
        `A window of ${this.size} bytes at ${this.offset} does not fit in ${source.size} bytes`,
      );
    }
  }

  /** Reads into `target` without moving the position, and gives the count; 0 at the end. */
  async readAt(position: number, target: Uint8Array): Promise<number> {
    const wanted = Math.min(target.length, this.size - checkWhole(position, "position"));
    if (wanted <= 0) return 0;
    const offset = this.offset + position;
    const count = await this.source.readAt(offset, target.subarray(0, wanted));
    if (count === 0) throw new UnexpectedEndError("the source ends inside the window", { offset });
    return count;
  }
}
