// @internal Shared between modules; no part of the public API.
import { viewOf } from "../unicode/utf8.ts";
import { type Chunks, chunksToStream, factsOf, filledChunks, prependChunks } from "./chunks.ts";
import { openFile } from "./_file.ts";
import { download, withoutCredentials } from "./download.ts";
import { builtinModule, isDeno, messageOf } from "./runtime.ts";
import { InputError } from "./input_error.ts";
import type { ByteSource, OpenOptions } from "./open.ts";

/** A source as it is stored, before any decompression. */
export interface RawSource {
  stream: ReadableStream<Uint8Array>;
  size?: number;
  /** Its last four bytes as a number: if it is gzip, the length that it claims to expand to. */
  trailer?: number;
}

const NO_CHUNKS: Chunks = {
  read: () => Promise.resolve(undefined),
  cancel: () => Promise.resolve(),
};

/** How messages refer to a source. */
export function sourceName(source: ByteSource): string | undefined {
  if (source instanceof ReadableStream) return factsOf(source).file;
  if (typeof source !== "string" && !(source instanceof URL)) return undefined;
  const name = String(source);
  if (/^data:/i.test(name) && name.length > 48) return `${name.slice(0, 45)}...`;
  return withoutCredentials(name);
}

/** Opens any kind of source. */
export async function openRaw(source: ByteSource, options: OpenOptions): Promise<RawSource> {
  if (source instanceof ReadableStream) return { stream: source, size: factsOf(source).size };
  if (source instanceof Uint8Array) {
    const size = source.length;
    const trailer = size >= 4 ? viewOf(source).getUint32(size - 4, true) : undefined;
    return { stream: chunksToStream(prependChunks([source], NO_CHUNKS), {}), size, trailer };
  }
  if (typeof source !== "string" && !(source instanceof URL)) {
    throw new TypeError("Expected a path, a URL, a Uint8Array or a ReadableStream");
  }
  const { file } = options;
  // A scheme has two letters or more, which tells it from a Windows drive.
  if (typeof source === "string" && !/^(data:|blob:|file:|[a-z][a-z\d+.-]+:\/\/)/i.test(source)) {
    const hasFiles = isDeno() || builtinModule("node:fs") || !("location" in globalThis);
    return hasFiles ? await openPath(source, file!) : { stream: await download(source, options) };
  }
  if (!URL.canParse(source)) throw new InputError("not a valid URL", { file });
  const url = new URL(source);
  if (url.protocol === "file:") return await openPath(url, file!);
  if (/^(https?|data|blob):$/.test(url.protocol)) {
    return { stream: await download(url.href, options) };
  }
  throw new InputError(`cannot open ${url.protocol} URLs`, { file });
}

/** Opens a file, which is closed when its stream ends, fails or is cancelled. */
async function openPath(path: string | URL, name: string): Promise<RawSource> {
  const file = await openFile(path, { mode: "read", name });
  const { size } = file;
  const tail = new Uint8Array(4);
  // The trailer is a mere hint; a file that cannot be read fails on its first chunk.
  if (size !== undefined && size >= 4) await file.read(tail, size - 4).catch(() => {});
  const trailer = viewOf(tail).getUint32(0, true);
  const fill = (target: Uint8Array, offset: number) =>
    file.read(target, size ? offset : null).catch((cause) => {
      throw new InputError(messageOf(cause), { file: name, offset, cause });
    });
  const chunks = filledChunks({ size, fill, close: file.close });
  return { stream: chunksToStream(chunks, { recycle: chunks.recycle }), size, trailer };
}
