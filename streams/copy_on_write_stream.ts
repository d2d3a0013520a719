import { checkLimit, checkWhole, DEFAULT_TOTAL_LIMIT, tooLarge } from "./_limits.ts";
import { SerialQueue } from "./_serial.ts";
import { drainTo } from "./drain_to.ts";
import { MemoryStream } from "./memory_stream.ts";
import { SeekableStream } from "./seekable_stream.ts";
import { StreamWindow, type StreamWindowOptions } from "./stream_window.ts";

/** Options for {@linkcode CopyOnWriteStream}. */
export interface CopyOnWriteOptions extends StreamWindowOptions {
  /** The class of the window onto the source. Default: {@linkcode StreamWindow}. */
  windowType?: new (source: SeekableStream, options: StreamWindowOptions) => SeekableStream;
  /** The most bytes that may be copied from the window into memory. Default: 1 GiB. */
  limit?: number;
}

/**
 * Reads through a window onto a source until the first write or resize, which moves it to memory.
 *
 * The source is never changed, moved or closed.
 *
 * @example
 * ```ts
 * import { CopyOnWriteStream, MemoryStream } from "@cubelight/std/streams";
 * import { assertEquals } from "@std/assert";
 *
 * const source = MemoryStream.fromText("a cat");
 * const stream = new CopyOnWriteStream(source, { offset: 2 });
 * await stream.write(Uint8Array.of(0x62));
 * assertEquals([stream.backing, await stream.text()], ["memory", "bat"]);
 * assertEquals(await source.text(), "a cat");
 * ```
 */
export class CopyOnWriteStream extends SeekableStream {
  #stream: SeekableStream;
  #backing: "window" | "memory" | "custom";
  #cached = true;
  readonly #limit: number;
  /** Keeps a call from overtaking the copy that an earlier one began. */
  readonly #queue = new SerialQueue();

  /** Starts as a window onto `source`, or without one as an empty stream in memory. */
  constructor(source?: SeekableStream | null, options: CopyOnWriteOptions = {}) {
    super();
    const { offset, size, windowType = StreamWindow } = options;
    this.#limit = checkLimit(options.limit ?? DEFAULT_TOTAL_LIMIT);
    this.#stream = source ? new windowType(source, { offset, size }) : new MemoryStream();
    this.#backing = source ? "window" : "memory";
  }

  /** The length in bytes. */
  get size(): number {
    return this.#stream.size;
  }

  /** Which kind of stream holds the content now. */
  get backing(): "window" | "memory" | "custom" {
    return this.#backing;
  }

  /** Whether reading through the window is allowed: `true` until `setCached(false)`. */
  get cached(): boolean {
    return this.#cached;
  }

  /**
   * With `false`, copies a window to memory now, after which the source may be closed. A copy never
   * turns back into a window, and with a custom stream this does nothing.
   */
  setCached(cached: boolean): Promise<void> {
    return this.#queue.run(async () => {
      if (this.#backing === "custom") return;
      if (!cached) await this.#leaveWindow(this.size);
      this.#cached = cached;
    });
  }

  /**
   * Drops the content and sends all reads and writes to `stream`, from its position; the caller
   * still closes it. With `null`, starts again as an empty stream in memory.
   */
  setCustomStream(stream: SeekableStream | null): Promise<void> {
    return this.#queue.run(async () => {
      if (stream === this) throw new TypeError("A stream cannot be its own custom stream");
      await this.#replace(stream ?? new MemoryStream(), stream ? "custom" : "memory");
      this.seek(this.#stream.position);
    });
  }

  /** Reads into `target` without moving the position, and gives the count; 0 at the end. */
  readAt(position: number, target: Uint8Array): Promise<number> {
    return this.#queue.run(() => this.#stream.readAt(position, target));
  }

  /** Writes `bytes` without moving the position, copying a window to memory first. */
  override writeAt(position: number, bytes: Uint8Array): Promise<void> {
    return this.#queue.run(async () => {
      checkWhole(position, "position");
      await this.#leaveWindow(this.size);
      await this.#stream.writeAt(position, bytes);
    });
  }

  /** Cuts the stream short or pads it with zeros, copying what is kept of a window first. */
  override resize(size: number): Promise<void> {
    return this.#queue.run(async () => {
      await this.#leaveWindow(Math.min(this.size, checkWhole(size, "size")));
      await this.#stream.resize(size);
    });
  }

  /** Closes the window, in case it is of a type that holds something. */
  override close(): Promise<void> {
    return this.#queue.run(() => this.#backing === "window" ? this.#stream.close() : undefined);
  }

  /** Moves the first `size` bytes of a window to memory. If that fails, the window stays. */
  async #leaveWindow(size: number): Promise<void> {
    if (this.#backing !== "window") return;
    if (size > this.#limit) throw tooLarge(this.#limit, undefined);
    const memory = new MemoryStream();
    await memory.resize(size);
    await drainTo(new StreamWindow(this.#stream, { size }).toReadable(), memory);
    await this.#replace(memory, "memory");
  }

  /** Switches to another backing, and closes the window that it replaces. */
  async #replace(stream: SeekableStream, backing: "memory" | "custom"): Promise<void> {
    const window = this.#backing === "window" ? this.#stream : undefined;
    this.#stream = stream;
    this.#backing = backing;
    await window?.close();
  }
}
