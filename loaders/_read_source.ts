import { concatBytes } from "../images/bytes.ts";
import { type Chunks, chunksToStream } from "../streams/chunks.ts";
import { sourceName } from "../streams/open_raw.ts";
import { builtinModule, isDeno, messageOf } from "../streams/runtime.ts";
import { InputError } from "../streams/input_error.ts";
import { type ByteSource, open } from "../streams/open.ts";
import { readAll } from "../streams/read_all.ts";
import { Budget } from "./_budget.ts";
import { isRemote } from "./_locations.ts";

/** Gzip is unpacked in pieces of this size, each of which earns the right to expand. */
const GZIP_PIECE = 16384;

/** What {@linkcode readSource} takes beside the source. */
export interface ReadSourceOptions {
  /** The name of bytes or a stream. */
  file?: string;
  budget?: Budget;
  signal?: AbortSignal;
}

/** Starts a download. Unlike `open`, it tells where redirects ended, which names are relative to. */
async function download(
  url: string,
  signal?: AbortSignal,
): Promise<{ body: ByteSource; url: string }> {
  const file = sourceName(url);
  const fail = (cause: Error): never => {
    signal?.throwIfAborted();
    throw new InputError(`cannot be fetched: ${messageOf(cause.cause ?? cause)}`, { file, cause });
  };
  const response = await fetch(url, { signal }).catch(fail);
  const reader = response.body?.getReader(), end = response.redirected ? response.url : url;
  if (!response.ok || !isRemote(end)) {
    await reader?.cancel();
    const status = `HTTP ${response.status} ${response.statusText}`.trim();
    throw new InputError(response.ok ? "it redirects away from the web" : status, { file });
  }
  const chunks: Chunks = {
    read: async () => (await reader?.read().catch(fail))?.value,
    cancel: async (reason) => await reader?.cancel(reason).catch(() => {}),
  };
  return { body: chunksToStream(chunks, {}), url: end };
}

/** Unpacks gzip a piece at a time, so that a bomb shows by its ratio long before its end. */
async function gunzip(
  packed: Uint8Array,
  budget: Budget,
  { file, signal }: ReadSourceOptions,
): Promise<Uint8Array> {
  let at = 0;
  const read = () => {
    const piece = packed.subarray(at, at += GZIP_PIECE);
    budget.earn(piece.length);
    return Promise.resolve(piece.length > 0 ? piece : undefined);
  };
  const pieces = chunksToStream({ read, cancel: () => Promise.resolve() }, {});
  const reader = (await open(pieces, { file, signal })).getReader();
  // The chunks are joined only at the end, so that a refusal has cost no copies.
  const chunks: Uint8Array[] = [];
  try {
    for (let chunk; (chunk = (await reader.read()).value); chunks.push(chunk)) {
      budget.generate(chunk.length, file);
    }
  } finally {
    await reader.cancel().catch(() => {});
  }
  return concatBytes(chunks);
}

/** On a web page, a path is relative to the page. */
function onPage(source: ByteSource): ByteSource {
  if (typeof source !== "string" || isDeno() || builtinModule("node:fs")) return source;
  const page = globalThis.location?.href;
  return page && URL.canParse(source, page) ? new URL(source, page) : source;
}

/** Reads a whole source and gunzips it. `file` is where it came from, after any redirects. */
export async function readSource(
  source: ByteSource,
  options: ReadSourceOptions = {},
): Promise<{ bytes: Uint8Array; file: string | undefined }> {
  const { budget = new Budget({}), signal } = options;
  source = onPage(source);
  let file = options.file ?? sourceName(source);
  if ((typeof source === "string" || source instanceof URL) && isRemote(String(source))) {
    const { body, url } = await download(String(source), signal);
    file = options.file ?? sourceName(url);
    source = body;
  }
  const limits = { file, signal, limit: Math.max(budget.bytesLeft, 0) };
  const bytes = await readAll(await open(source, { ...limits, gunzip: false }), limits);
  budget.hold(bytes.length, file);
  if (bytes[0] === 0x1f && bytes[1] === 0x8b && bytes[2] === 8) {
    return { bytes: await gunzip(bytes, budget, { file, signal }), file };
  }
  budget.earn(bytes.length);
  return { bytes, file };
}
