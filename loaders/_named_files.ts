// Finds and reads the files that scenes name.
import { describeStandIn } from "../streams/describe_stand_in.ts";
import { DownloadError, withCredentialsOf } from "../streams/download.ts";
import { messageOf } from "../streams/runtime.ts";
import { InputError } from "../streams/input_error.ts";
import type { ByteSource } from "../streams/open.ts";
import type { Budget } from "./_budget.ts";
import { cached } from "./_cached.ts";
import { RefusedError } from "./_context.ts";
import { decodeDataUri, isDataUri } from "./_data_uri.ts";
import { findLocalFile, type FolderCache } from "./find_local_file.ts";
import { candidateLocations, isRemote, isUrl, toLocation } from "./_locations.ts";
import { Reach } from "./_reach.ts";
import { readSource } from "./_read_source.ts";
import type { LoadSceneOptions, SceneResolver } from "./load_scene_options.ts";
import type { SceneOrigin } from "./scene_origin.ts";

/** How many files are open at once. */
const LANES = 8;

/** After so many stalls a server is given up, lest each of its files be waited for in turn. */
const MOST_STALLS = 3;

/** A file that was read. There is one such object for each file of a load. */
export interface SourceFile {
  bytes: Uint8Array;
  /** What messages call it. */
  file: string | undefined;
  /** The location that names in it are relative to. */
  base: string | undefined;
  /** For the main file, the URL that it was given by, credentials and all. */
  url?: string;
  /** For a file on disk, reads it again, so that `bytes` need not be kept. */
  reread?(): Promise<Uint8Array>;
}

/** Whether an error concerns one file only, so that the load can go on without that file. */
export function isRecoverable(error: unknown): error is InputError {
  return error instanceof InputError && !(error instanceof RefusedError);
}

/** Says why a named file is of no use. */
export function failure(what: string, name: string, error: InputError): string {
  const shown = name.length > 200 ? `${name.slice(0, 40)}…` : name;
  return `cannot load ${what} "${shown}": ${
    error.line === undefined ? error.reason : error.message
  }`;
}

/** The files of one load, each read once. */
export class NamedFiles {
  readonly origin: SceneOrigin = { localFiles: [], missingFiles: [], usedNetwork: false };
  #reach: Reach;
  #stalls = new Map<string, number>();
  #files = new Map<string, Promise<SourceFile | undefined>>();
  #embedded = new Map<SourceFile, Map<string, Promise<SourceFile>>>();
  #folders: FolderCache = new Map();
  #lanes: Promise<unknown>[] = [];
  #started = 0;
  #finished = 0;
  #progress = 0;

  constructor(
    private readonly root: SourceFile,
    private readonly budget: Budget,
    private readonly options: LoadSceneOptions,
  ) {
    this.#reach = new Reach(root.base, options);
    if (root.file !== undefined && root.base !== undefined) {
      this.#files.set(root.base, Promise.resolve(root));
    }
  }

  /** Reads the file that `holder` calls `name`, or throws an `InputError` whose reason says why not. */
  async read(name: string, holder: SourceFile, search: boolean): Promise<SourceFile> {
    if (isDataUri(name)) return await this.#readEmbedded(name, holder);
    let firstError: InputError | undefined;
    for (const location of candidateLocations(name, holder.base, search)) {
      try {
        await this.#reach.check(location, holder.base);
        const found = await this.#readOnce(location);
        const standIn = found && describeStandIn(found.bytes);
        if (standIn) throw new InputError(standIn);
        if (found) return found;
      } catch (error) {
        if (!isRecoverable(error)) throw error;
        firstError ??= error;
        if (error instanceof DownloadError && error.status === "stalled") break;
      }
    }
    throw firstError ?? new InputError("no such file");
  }

  // Embedded content has the rights, and the folder, of the file that holds it.
  #readEmbedded(uri: string, holder: SourceFile): Promise<SourceFile> {
    return cached(cached(this.#embedded, holder, () => new Map()), uri, async () => {
      const file = `${holder.file ?? "scene"} (data URI)`;
      const { budget, options: { signal } } = this;
      const { bytes } = await readSource(decodeDataUri(uri), { file, budget, signal });
      return { bytes, file, base: holder.base };
    });
  }

  // Reads a location in its turn, or gives the earlier result.
  #readOnce(location: string): Promise<SourceFile | undefined> {
    return cached(this.#files, location, async () => {
      const { resolver } = this.options;
      if (resolver) return await this.#inTurn(() => this.#resolve(location, resolver));
      if (isUrl(location)) return await this.#inTurn(() => this.#download(location));
      const path = await findLocalFile(location, this.#folders);
      if (path === undefined) return void this.origin.missingFiles.push(location);
      if (path !== location) {
        return await this.#reach.checkRoot(path).then(() => this.#readOnce(path));
      }
      this.origin.localFiles.push(path);
      // A file called "-" is not the standard input.
      const file = path === "-" ? "./-" : path, { signal } = this.options;
      const reread = async () => (await readSource(file, { signal })).bytes;
      return await this.#inTurn(async () => ({ ...await this.#open(file), reread }));
    });
  }

  async #resolve(location: string, resolver: SceneResolver): Promise<SourceFile | undefined> {
    const { signal } = this.options;
    const source = await Promise.resolve().then(() => resolver(location, { signal })).catch(
      (cause) => {
        signal?.throwIfAborted();
        throw new InputError(messageOf(cause), { file: location, cause });
      },
    );
    return source && await this.#open(source, location);
  }

  // The credentials of the main file's URL also hold for the other files of its origin.
  async #download(location: string): Promise<SourceFile> {
    this.origin.usedNetwork = true;
    if (!URL.canParse(location)) throw new InputError("not a valid URL");
    const url = new URL(withCredentialsOf(location, this.root.url)), { origin } = url;
    const stalls = () => this.#stalls.get(origin) ?? 0;
    if (stalls() >= MOST_STALLS) throw new InputError("its server has stalled too often");
    try {
      return await this.#open(url);
    } catch (error) {
      const status = error instanceof DownloadError && error.status;
      if (status === "stalled") this.#stalls.set(origin, stalls() + 1);
      // So may a token in its query, which is sent only where it is found to be needed.
      const main = isRemote(this.root.base) ? new URL(this.root.base!) : undefined;
      const refused = status === 401 || status === 403;
      if (!refused || url.search || !main?.search || main.origin !== origin) throw error;
      return await this.#open(Object.assign(url, { search: main.search }));
    }
  }

  async #open(source: ByteSource, name?: string): Promise<SourceFile> {
    const { budget, options: { signal, stallSeconds } } = this;
    const { bytes, file } = await readSource(source, { file: name, budget, signal, stallSeconds });
    return { bytes, file, base: toLocation(file!) };
  }

  // Reads a file when a lane is free.
  #inTurn(read: () => Promise<SourceFile | undefined>): Promise<SourceFile | undefined> {
    const { signal, onProgress } = this.options;
    const run = async () => {
      signal?.throwIfAborted();
      const found = await read();
      if (!found) return undefined;
      this.#progress = Math.max(this.#progress, ++this.#finished / (this.#started + 1));
      onProgress?.(this.#progress);
      return found;
    };
    const lane = this.#started++ % LANES;
    return this.#lanes[lane] = Promise.resolve(this.#lanes[lane]).then(run, run);
  }
}
