import type { Chunks } from "./chunks.ts";

interface ChunkReaderOptions {
  signal?: AbortSignal;
  preventCancel?: boolean;
  /** Takes no more from a byte stream than each read asks for. */
  sized?: boolean;
}

const SIZED_CHUNK = 64 * 1024;

/** Holds the lock on a stream, and gives it up at the end, on an error and on abort. */
export class ChunkReader implements Chunks {
  readonly #reader: ReadableStreamDefaultReader<Uint8Array> | ReadableStreamBYOBReader;
  readonly #signal: AbortSignal | undefined;
  readonly #preventCancel: boolean;
  readonly #onAbort = () => void this.cancel(this.#signal?.reason);
  /** The memory that a byte stream fills; `undefined` for other streams. */
  #scratch: ArrayBuffer | undefined;
  #leftover: Uint8Array | undefined;
  #released = false;
  #failure: { error: unknown } | undefined;

  constructor(stream: ReadableStream<Uint8Array>, options: ChunkReaderOptions = {}) {
    const sizedReader = options.sized ? tryByobReader(stream) : undefined;
    this.#reader = sizedReader ?? stream.getReader();
    if (sizedReader) {
      this.#scratch = new ArrayBuffer(0);
      // A source that closes without answering the pending request would leave it waiting for ever.
      sizedReader.closed.then(() => this.release(), () => {});
    }
    this.#signal = options.signal;
    this.#preventCancel = options.preventCancel ?? false;
    if (this.#signal?.aborted) this.#onAbort();
    else this.#signal?.addEventListener("abort", this.#onAbort);
  }

  /** Up to `most` bytes. If `most` is given, they are valid only until the next read. */
  async read(most = Infinity): Promise<Uint8Array | undefined> {
    let chunk = this.#leftover;
    this.#leftover = undefined;
    while (!chunk?.length && !this.#released) {
      try {
        const { done, value } = await this.#request(most);
        if (done) this.release();
        else chunk = checkChunk(value);
      } catch (error) {
        // Releasing the lock rejects a pending read, which is no fault of the stream.
        if (!this.#released) this.#failure = { error };
        await this.cancel(error);
      }
    }
    this.#signal?.throwIfAborted();
    if (this.#failure) throw this.#failure.error;
    if (!chunk?.length) return undefined;
    if (this.#scratch) {
      if (most === Infinity) return chunk.slice();
      this.#scratch = chunk.buffer as ArrayBuffer;
    }
    if (chunk.length <= most) return chunk;
    this.#leftover = chunk.subarray(most);
    return chunk.subarray(0, most);
  }

  /** Unlocks the stream and leaves it open. */
  release(): void {
    if (this.#released) return;
    this.#released = true;
    this.#signal?.removeEventListener("abort", this.#onAbort);
    this.#reader.releaseLock();
  }

  /** Takes back what was read from the stream but not yet handed out. */
  takeLeftover(): Uint8Array {
    const leftover = this.#leftover ?? new Uint8Array(0);
    this.#leftover = undefined;
    return leftover;
  }

  async cancel(reason?: unknown): Promise<void> {
    this.#leftover = undefined;
    if (this.#released) return;
    const cancelling = this.#preventCancel ? undefined : this.#reader.cancel(reason);
    this.release();
    await cancelling?.catch(() => {});
  }

  /** Starts one read of the stream. */
  #request(most: number): Promise<ReadableStreamReadResult<Uint8Array>> {
    if (!this.#scratch) return (this.#reader as ReadableStreamDefaultReader<Uint8Array>).read();
    const size = most === Infinity ? SIZED_CHUNK : most;
    if (this.#scratch.byteLength < size) this.#scratch = new ArrayBuffer(size);
    return (this.#reader as ReadableStreamBYOBReader).read(new Uint8Array(this.#scratch, 0, size));
  }
}

/** A reader that brings its own buffer, if this is a byte stream. Trying is the only test. */
function tryByobReader(stream: ReadableStream<Uint8Array>): ReadableStreamBYOBReader | undefined {
  try {
    return stream.getReader({ mode: "byob" });
  } catch {
    return undefined;
  }
}

/** Refuses what is not bytes, and unwraps Node's `Buffer`, whose `slice` does not copy. */
function checkChunk(chunk: unknown): Uint8Array {
  if (!ArrayBuffer.isView(chunk)) {
    throw new TypeError(`Expected a stream of Uint8Array, but a chunk is of type ${typeof chunk}`);
  }
  if (chunk.constructor === Uint8Array) return chunk as Uint8Array;
  return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
}
