import { concatBytes } from "../images/bytes.ts";
import { chunksToStream, factsOf } from "../streams/chunks.ts";
import { sourceName } from "../streams/open_raw.ts";
import { builtinModule, isDeno } from "../streams/runtime.ts";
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
  stallSeconds?: number;
  signal?: AbortSignal;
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

/** Reads a whole source and gunzips it. `url` is where a download ended, after any redirects. */
export async function readSource(
  source: ByteSource,
  options: ReadSourceOptions = {},
): Promise<{ bytes: Uint8Array; file: string | undefined; url: string | undefined }> {
  const { budget = new Budget({}), signal, stallSeconds } = options;
  source = onPage(source);
  const limits = { signal, limit: Math.max(budget.bytesLeft, 0) };
  let file = options.file ?? sourceName(source);
  const stream = await open(source, { ...limits, file, stallSeconds, gunzip: false });
  const url = isRemote(factsOf(stream).url) ? factsOf(stream).url : undefined;
  if (url) file = options.file ?? sourceName(url);
  let bytes: Uint8Array = await readAll(stream, { ...limits, file });
  budget.hold(bytes.length, file);
  if (bytes[0] === 0x1f && bytes[1] === 0x8b && bytes[2] === 8) {
    bytes = await gunzip(bytes, budget, { file, signal });
  } else budget.earn(bytes.length);
  return { bytes, file, url };
}
