// @internal Shared between modules; no part of the public API.

/** A source of bytes without the machinery of a Web Stream, for use between our own layers. */
export interface Chunks {
  /** The next chunk, never an empty one; `undefined` at the end. */
  read(): Promise<Uint8Array | undefined>;
  /** Gives up the rest and frees what the source holds. Never fails. */
  cancel(reason?: unknown): Promise<void>;
}

/** What is known of a stream before it is read. */
export interface StreamFacts {
  /** Its name in error messages. */
  file?: string;
  /** Its likely length. Only a hint for allocation: the stream may turn out longer or shorter. */
  size?: number;
  /** The URL that its download ended at, with any credentials that hold there. */
  url?: string;
  /** Takes back a chunk that its reader has finished with, to fill it again. */
  recycle?: (chunk: Uint8Array) => void;
}

const facts = /* @__PURE__ */ new WeakMap<ReadableStream, StreamFacts>();

/** What {@linkcode chunksToStream} was told about a stream. */
export function factsOf(stream: ReadableStream): StreamFacts {
  return facts.get(stream) ?? {};
}

/** The same bytes, copied if they are in shared memory, which `Blob` and `Response` refuse. */
export function unshared(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const isShared = bytes.buffer[Symbol.toStringTag] === "SharedArrayBuffer";
  return isShared ? new Uint8Array(bytes) : bytes as Uint8Array<ArrayBuffer>;
}

/** Wraps chunks as a Web Stream that reads them only on demand. */
export function chunksToStream(
  chunks: Chunks,
  known: StreamFacts,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  let cancelled = false;
  const stream = new ReadableStream<Uint8Array<ArrayBuffer>>({
    async pull(controller) {
      try {
        const chunk = await chunks.read();
        if (cancelled) return;
        if (chunk) controller.enqueue(unshared(chunk));
        else controller.close();
      } catch (error) {
        await chunks.cancel(error);
        throw error;
      }
    },
    cancel(reason) {
      cancelled = true;
      return chunks.cancel(reason);
    },
  }, { highWaterMark: 0 });
  facts.set(stream, known);
  return stream;
}

/** Puts chunks that were already read back in front of their source. */
export function prependChunks(head: Uint8Array[], source: Chunks): Chunks {
  const waiting = head.filter((chunk) => chunk.length);
  return {
    read: () => waiting.length ? Promise.resolve(waiting.shift()) : source.read(),
    cancel: (reason) => source.cancel(reason),
  };
}

/** Anything that fills a buffer and gives the count, 0 at the end. */
interface BufferFiller {
  /** The likely length, if known. */
  size: number | undefined;
  /** `offset` is the count of all the bytes read before. */
  fill(target: Uint8Array, offset: number): Promise<number>;
  close(): Promise<void>;
}

/** Reads a source in chunks of up to 256 KiB, and closes it once, at its end or on cancelling. */
export function filledChunks(source: BufferFiller): Chunks & Pick<StreamFacts, "recycle"> {
  const chunkSize = Math.min(source.size || Infinity, 256 * 1024);
  let offset = 0;
  let closing: Promise<void> | undefined;
  let spare: Uint8Array = new Uint8Array(0);
  const cancel = () => closing ??= source.close().catch(() => {});
  const read = async () => {
    // Short reads, as from a pipe, share one allocation.
    if (!spare.length) spare = new Uint8Array(offset ? Math.max(chunkSize, 4096) : chunkSize);
    const count = await source.fill(spare, offset);
    if (count === 0) return void await cancel();
    const chunk = spare.subarray(0, count);
    spare = spare.subarray(count);
    offset += count;
    return chunk;
  };
  const recycle = (chunk: Uint8Array) => {
    if (!spare.length) spare = chunk;
  };
  return { read, cancel, recycle };
}
