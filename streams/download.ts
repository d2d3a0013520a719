// @internal Shared between modules; no part of the public API.
import { type Chunks, chunksToStream } from "./chunks.ts";
import { ChunkReader } from "./_chunk_reader.ts";
import { InputError } from "./input_error.ts";
import type { OpenOptions } from "./open.ts";
import { messageOf } from "./runtime.ts";

const STALL_SECONDS = 30;

/** A feed may well be silent for long. */
const FEED = /^(text\/event-stream|application\/(x-ndjson|jsonl|json-seq))/i;

/** A download that failed by the server's doing. */
export class DownloadError extends InputError {
  /** The HTTP status, or `"stalled"`. */
  readonly status: number | "stalled";

  constructor(reason: string, { file, status }: { file?: string; status: number | "stalled" }) {
    super(reason, { file });
    this.status = status;
  }
}

/** A URL without its user name and password. */
export function withoutCredentials(url: string): string {
  return url.replace(/^(https?:\/\/)[^/?#]*@/i, "$1");
}

/** A URL with the user name and password of another, if it has none and their origin is the same. */
export function withCredentialsOf(url: string, other: string | undefined): string {
  if (other === undefined || !URL.canParse(url) || !URL.canParse(other)) return url;
  const target = new URL(url), { origin, username, password } = new URL(other);
  if (target.origin !== origin || target.username || !(username || password)) return url;
  return Object.assign(target, { username, password }).href;
}

/** The header for a URL's user name and password, which browsers and Node refuse in the URL. */
function authorization(url: string): Record<string, string> {
  if (withoutCredentials(url) === url) return {};
  const { username, password } = new URL(url);
  const bytes = `${username}:${password}`
    .replace(/%([\da-f]{2})/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
  return { authorization: `Basic ${btoa(bytes)}` };
}

/** Fetches a URL. A failure or a stall, before or during the body, is an `InputError`. */
export async function download(
  url: string,
  { file, signal, stallSeconds }: OpenOptions,
): Promise<ReadableStream<Uint8Array>> {
  let seconds = stallSeconds ?? STALL_SECONDS;
  if (!(seconds > 0)) throw new RangeError(`stallSeconds must be above 0, not ${seconds}`);
  const stall = new AbortController();
  // Only time spent waiting for the server counts, not that which the reader takes.
  async function wait<T>(promise: Promise<T>): Promise<T> {
    const timer = seconds < 2e6 ? setTimeout(() => stall.abort(), 1000 * seconds) : undefined;
    try {
      return await promise;
    } catch (cause) {
      signal?.throwIfAborted();
      if (stall.signal.aborted) {
        const reason = `the download stalled: nothing came for ${seconds} s`;
        throw new DownloadError(reason, { file, status: "stalled" });
      }
      const detail = messageOf((cause as Error | undefined)?.cause ?? cause);
      throw new InputError(`cannot be fetched: ${detail}`, { file, cause });
    } finally {
      clearTimeout(timer);
    }
  }
  const response = await wait(fetch(withoutCredentials(url), {
    headers: authorization(url),
    signal: signal ? AbortSignal.any([signal, stall.signal]) : stall.signal,
  }));
  const { ok, status, statusText, redirected, headers } = response;
  if (!ok || (redirected && !/^https?:/i.test(response.url))) {
    await response.body?.cancel();
    const reason = ok ? "it redirects away from the web" : `HTTP ${status} ${statusText}`.trim();
    throw new DownloadError(reason, { file, status });
  }
  if (FEED.test(headers.get("content-type") ?? "")) seconds = stallSeconds ?? Infinity;
  const body = new ChunkReader(response.body ?? new Blob().stream());
  const chunks: Chunks = { read: () => wait(body.read()), cancel: (why) => body.cancel(why) };
  return chunksToStream(chunks, { url: redirected ? withCredentialsOf(response.url, url) : url });
}
