import { InputError } from "../streams/input_error.ts";
import { open } from "../streams/open.ts";
import { readAll } from "../streams/read_all.ts";
import { Budget } from "./_budget.ts";
import { isRemote } from "./_locations.ts";

/** Deflate expands a piece of this size to 16 MB at most, which bounds the overshoot of a bomb. */
const GZIP_PIECE = 16384;

/** What {@linkcode readSource} takes beside the source. */
export interface ReadSourceOptions {
  /** The name of bytes or a stream. */
  file?: string;
  budget?: Budget;
  signal?: AbortSignal;
}

/** Starts a download, and tells where its redirects ended. */
async function download(url: string, signal?: AbortSignal): Promise<Response> {
  const response = await fetch(url, { signal }).catch((cause: Error) => {
    signal?.throwIfAborted();
    const detail = (cause.cause instanceof Error ? cause.cause : cause).message.split("\n")[0];
    throw new InputError(`cannot be fetched: ${detail}`, { file: url, cause });
  });
  if (response.ok && isRemote(response.url || url)) return response;
  await response.body?.cancel();
  const reason = response.ok
    ? "redirects away from the web"
    : `the server answered ${response.status} ${response.statusText}`;
  throw new InputError(reason.trim(), { file: url });
}

/** Unpacks gzip a piece at a time, so that a bomb shows by its ratio long before its end. */
async function gunzip(
  packed: Uint8Array,
  budget: Budget,
  { file, signal }: ReadSourceOptions,
): Promise<Uint8Array> {
  let at = 0;
  const pieces = new ReadableStream<Uint8Array>({
    pull(controller) {
      if (at >= packed.length) return controller.close();
      const piece = packed.subarray(at, at += GZIP_PIECE);
      budget.earn(piece.length);
      controller.enqueue(piece);
    },
  }, { highWaterMark: 0 });
  const meter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      budget.generate(chunk.length, file);
      controller.enqueue(chunk);
    },
  });
  const unpacked = await open(pieces, { file, signal });
  return await readAll(unpacked.pipeThrough(meter), { file, signal, limit: budget.maxBytes });
}

/** Reads a whole source and gunzips it. `file` is where it came from, after any redirects. */
export async function readSource(
  source: string | URL | Uint8Array | ReadableStream<Uint8Array>,
  options: ReadSourceOptions = {},
): Promise<{ bytes: Uint8Array; file: string | undefined }> {
  const { budget = new Budget({}), signal } = options;
  const named = typeof source === "string" || source instanceof URL;
  let file = options.file ?? (named ? String(source) : undefined);
  if (named && isRemote(String(source))) {
    const response = await download(String(source), signal);
    if (response.redirected && options.file === undefined) file = response.url;
    source = response.body ?? new Uint8Array();
  }
  const limits = { file, signal, limit: budget.bytesLeft };
  const bytes = await readAll(await open(source, { ...limits, gunzip: false }), limits);
  budget.hold(bytes.length, file);
  if (bytes[0] === 0x1f && bytes[1] === 0x8b && bytes[2] === 8) {
    return { bytes: await gunzip(bytes, budget, { file, signal }), file };
  }
  budget.earn(bytes.length);
  return { bytes, file };
}
