import type { BakeSource } from "./load_bake.ts";

/** The files of a bake. Whatever goes wrong with one is reported under its name. */
export interface Folder {
  /** Where it is, for messages. */
  name: string;
  /** Parses a file, or gives undefined if there is none. */
  find<T>(file: string, parse: (bytes: Uint8Array) => T): Promise<T | undefined>;
  /** Parses a file that must be there. */
  read<T>(file: string, parse: (bytes: Uint8Array) => T): Promise<T>;
}

/** Where the JSON of a binary glTF ends. */
export function endOfGlbJson(start: Uint8Array): number {
  return 20 + new DataView(start.buffer, start.byteOffset).getUint32(12, true);
}

/** The start of a binary glTF, up to the end of its JSON. The rest is not downloaded. */
async function readGlbStart(body: ReadableStream<Uint8Array<ArrayBuffer>>): Promise<Uint8Array> {
  const reader = body.getReader(), chunks: Uint8Array<ArrayBuffer>[] = [];
  const joined = async () => new Uint8Array(await new Blob(chunks).arrayBuffer());
  for (let length = 0, end = Infinity; length < end;) {
    const { value } = await reader.read();
    if (!value) break;
    chunks.push(value);
    length += value.length;
    if (end === Infinity && length >= 20) end = endOfGlbJson(await joined());
  }
  await reader.cancel();
  return await joined();
}

async function download(url: URL, signal?: AbortSignal): Promise<Uint8Array | undefined> {
  const response = await fetch(url, { signal }), { ok, status, headers, body } = response;
  // A development server answers for a missing file with its index page, and a bucket with 403.
  const isPage = /^text\/html/.test(headers.get("content-type") ?? "");
  if (!ok || isPage) {
    await body?.cancel();
    if (ok || status === 403 || status === 404) return;
    throw new Error(`the server answered ${status}`);
  }
  if (body && url.pathname.endsWith(".glb")) return await readGlbStart(body);
  return new Uint8Array(await response.arrayBuffer());
}

/** Opens a folder. A URL may lack its last slash, and its query goes with every file. */
export function openFolder(source: BakeSource, signal?: AbortSignal): Folder {
  let name = "", fetchFile: (file: string) => Promise<Uint8Array | undefined>;
  if (typeof source === "function") {
    fetchFile = source;
  } else {
    const page = globalThis as { document?: { baseURI: string }; location?: { href: string } };
    const base = new URL(source, page.document?.baseURI ?? page.location?.href);
    name = base.pathname = base.pathname.replace(/\/?$/, "/");
    fetchFile = (file) => download(new URL(encodeURIComponent(file) + base.search, base), signal);
  }
  const find: Folder["find"] = async (file, parse) => {
    try {
      const bytes = await fetchFile(file);
      signal?.throwIfAborted();
      return bytes && parse(bytes);
    } catch (cause) {
      signal?.throwIfAborted();
      throw new Error(`${name}${file}: ${(cause as Error).message}`, { cause });
    }
  };
  const read: Folder["read"] = async (file, parse) => {
    const parsed = await find(file, parse);
    if (parsed === undefined) throw new Error(`${name}${file}: the file is missing`);
    return parsed;
  };
  return { name: name || "The folder", find, read };
}
