// Finds and reads the files that scenes name. This is the one place that decides what they may reach.
import { messageOf } from "../streams/runtime.ts";
import { InputError } from "../streams/input_error.ts";
import type { Budget } from "./_budget.ts";
import { cached } from "./_cached.ts";
import { RefusedError } from "./_context.ts";
import { decodeDataUri, isDataUri } from "./_data_uri.ts";
import { findLocalFile, type FolderCache } from "./_find_local_file.ts";
import { candidateLocations, isNetworkShare, isRemote, isUrl, toLocation } from "./_locations.ts";
import { readSource } from "./_read_source.ts";
import type { LoadSceneOptions } from "./load_scene_options.ts";

/** How many files are open at once. */
const LANES = 8;

/** A file that was read. There is one such object for each file of a load. */
export interface SourceFile {
  bytes: Uint8Array;
  /** What messages call it. */
  file: string | undefined;
  /** The location that names in it are relative to. */
  base: string | undefined;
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
    if (root.base !== undefined) this.#files.set(root.base, Promise.resolve(root));
  }

  /** Reads the file that `holder` calls `name`, or throws an `InputError` whose reason says why not. */
  async read(name: string, holder: SourceFile, search: boolean): Promise<SourceFile> {
    if (isDataUri(name)) return await this.#readEmbedded(name, holder);
    let firstError: InputError | undefined;
    for (const location of candidateLocations(name, holder.base, search)) {
      try {
        this.#checkAllowed(location, holder.base);
        const found = await this.#readOnce(location);
        if (found) return found;
      } catch (error) {
        if (!isRecoverable(error)) throw error;
        firstError ??= error;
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

  // Throws unless a file at `base` may name `location`.
  #checkAllowed(location: string, base: string | undefined): void {
    const { resolver, allowNetwork = isRemote(this.root.base) } = this.options;
    const local = !isUrl(location);
    if (local && isRemote(base)) throw new InputError("a remote scene may not read local files");
    if (resolver) return;
    if (!local && !isRemote(location)) throw new InputError("its URL scheme is not supported");
    if ((!local || isNetworkShare(location)) && !allowNetwork) {
      throw new InputError("it is on the network, which was not allowed");
    }
    if (local && (base === undefined || isUrl(base))) {
      throw new InputError("the scene has no folder to look in; give its `file` or a `resolver`");
    }
  }

  // Reads a location in its turn, or gives the earlier result.
  #readOnce(location: string): Promise<SourceFile | undefined> {
    return cached(this.#files, location, async () => {
      const { resolver, signal } = this.options;
      if (resolver) return await this.#inTurn(location, () => resolver(location, { signal }));
      const path = isUrl(location) ? location : await findLocalFile(location, this.#folders);
      if (path !== location) return path === undefined ? undefined : await this.#readOnce(path);
      // A file called "-" is not the standard input.
      return await this.#inTurn(location, () => path === "-" ? "./-" : path);
    });
  }

  // Reads what `find` gives when a lane is free.
  #inTurn(
    location: string,
    find: () => string | ReturnType<NonNullable<LoadSceneOptions["resolver"]>>,
  ): Promise<SourceFile | undefined> {
    const { budget, options: { signal, onProgress } } = this;
    const read = async () => {
      signal?.throwIfAborted();
      const source = await Promise.resolve().then(find).catch((cause) => {
        signal?.throwIfAborted();
        throw new InputError(messageOf(cause), { file: location, cause });
      });
      if (!source) return undefined;
      const name = typeof source === "string" ? undefined : location;
      const { bytes, file } = await readSource(source, { file: name, budget, signal });
      this.#progress = Math.max(this.#progress, ++this.#finished / (this.#started + 1));
      onProgress?.(this.#progress);
      return { bytes, file, base: toLocation(file!) };
    };
    const lane = this.#started++ % LANES;
    return this.#lanes[lane] = Promise.resolve(this.#lanes[lane]).then(read, read);
  }
}
