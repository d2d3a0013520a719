import { ChunkReader } from "./_chunk_reader.ts";
import { type Chunks, chunksToStream, factsOf, prependChunks } from "./chunks.ts";
import { gunzipChunks } from "./_gunzip.ts";
import { checkLimit, tooLarge } from "./_limits.ts";
import { openRaw, sourceName } from "./open_raw.ts";

/** A path, a `file:`, `data:`, `blob:` or `http(s):` URL, bytes, or a stream of bytes. */
export type ByteSource = string | URL | Uint8Array | ReadableStream<Uint8Array>;

/** Options for {@linkcode open}. */
export interface OpenOptions {
  /** The most bytes that the stream may give, counted after decompression. Default: no limit. */
  limit?: number;
  /** Whether content that starts as gzip does is decompressed. Default: `true`. */
  gunzip?: boolean;
  /** The name of the input in error messages. Default: its path or URL. */
  file?: string;
  /**
   * How long a download may wait for the server's next byte. Default 30, but no limit for a feed of
   * events or JSON lines.
   */
  stallSeconds?: number;
  /** Stops the opening and the reading, and closes the source. */
  signal?: AbortSignal;
}

/** A gzip trailer that claims a greater expansion than this is not trusted for allocation. */
const LIKELY_RATIO = 32;

/**
 * Opens a path, a URL, bytes or a stream as a stream of bytes, decompressing gzip by its content.
 *
 * An input that is missing, corrupt or past `limit` is an `InputError` that names it. Read the
 * stream to its end or cancel it, and the file or connection is closed.
 *
 * @example
 * ```ts
 * import { open, readAllText } from "@cubelight/std/streams";
 * import { assertEquals } from "@std/assert";
 *
 * const gzipped = new Blob(["hello"]).stream().pipeThrough(new CompressionStream("gzip"));
 * assertEquals(await readAllText(await open(gzipped, { limit: 1000 })), "hello");
 * ```
 */
export async function open(
  source: ByteSource,
  options: OpenOptions = {},
): Promise<ReadableStream<Uint8Array<ArrayBuffer>>> {
  const { signal, stallSeconds, gunzip = true, file = sourceName(source) } = options;
  const limit = checkLimit(options.limit ?? Infinity);
  const { stream, size, trailer } = await openRaw(source, { file, signal, stallSeconds });
  const { recycle, url } = factsOf(stream);
  const reader = new ChunkReader(stream, { signal });
  const head = await readHead(reader);
  const second = head[0]?.[1] ?? head[1]?.[0];
  const raw = prependChunks(head, reader);
  if (!gunzip || head[0]?.[0] !== 0x1f || second !== 0x8b) {
    return chunksToStream(guard(raw, { limit, file, signal }), { file, size, recycle, url });
  }
  const plausible = size && trailer && trailer <= Math.min(limit, size * LIKELY_RATIO);
  const chunks = guard(gunzipChunks(raw, file), { limit, file, signal });
  return chunksToStream(chunks, { file, size: plausible ? trailer : undefined, url });
}

/** Reads as few chunks as tell whether gzip's two-byte signature is there. */
async function readHead(source: Chunks): Promise<Uint8Array[]> {
  const first = await source.read();
  if (!first) return [];
  const second = first.length === 1 && first[0] === 0x1f && await source.read();
  return second ? [first, second] : [first];
}

/** Fails once the limit is passed or the signal is aborted. */
function guard(source: Chunks, { limit, file, signal }: OpenOptions & { limit: number }): Chunks {
  let total = 0;
  return {
    async read() {
      const chunk = await source.read();
      signal?.throwIfAborted();
      total += chunk?.length ?? 0;
      if (total > limit) throw tooLarge(limit, file);
      return chunk;
    },
    cancel: (reason) => source.cancel(reason),
  };
}
