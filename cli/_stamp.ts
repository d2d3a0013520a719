// Tells that a run would only repeat the last one. A stamp holds digests of the flags and of every
// file that was read. It goes into the run's manifest or, where that writes none, the user's cache.
import { fieldsOf } from "../lighting/probe_problems.ts";
import { findLocalFile } from "../loaders/find_local_file.ts";
import { originOf } from "../loaders/scene_origin.ts";
import type { Scene } from "../scene/scene.ts";
import { factsOf } from "../streams/chunks.ts";
import { open } from "../streams/open.ts";
import { digestOf, digestsOf, readOwnJson } from "./_output_folder.ts";
import { realPath } from "./_paths.ts";
import { fromFolder, isUrl, locate } from "./_source_record.ts";
import { attempt, system, variable } from "./_system.ts";
import { VERSION } from "./_terminal.ts";
import { type Files, inFolder, removeFile, writeFiles } from "./_write_files.ts";

/** Flags that leave the results as they are; so does `--shard`, once the parts are merged. */
const IDLE_FLAGS = ["out", "force", "json", "threads", "checkpoint", "timeout", "shard"];
/** A larger file is digested piece by piece, lest it be in memory once more. */
const SMALL_FILE = 2 ** 23;
const CACHE_DAYS = 30;

/** A stamp as it is stored. */
export interface StampRecord {
  /** The SHA-256 of the release and the flags. */
  settings: string;
  /** Those of the command line first. A file that was sought in vain has `null`. */
  inputs: { file: string; sha256: string | null }[];
}

/** Options for a {@linkcode Stamp}. */
export interface StampOptions {
  flags: { force?: boolean };
  /** The paths and URLs on the command line. */
  inputs: string[];
  /** The name of the manifest that the run writes. */
  manifest?: string;
  /** For a run without one, a name that tells it from others into the same folder. */
  job?: string;
}

/** A file's digest; `null` if it is not there; nothing if it cannot be told, as of a pipe or a URL. */
export async function digestAt(location: string): Promise<string | null | undefined> {
  if (location === "-" || isUrl(location)) return undefined;
  try {
    const path = await findLocalFile(location.replaceAll("\\", "/"), new Map());
    if (path === undefined) return null;
    if (system.statSync(path).size <= SMALL_FILE) return await digestOf(system.readFileSync(path));
    const hash = (await import("node:crypto")).createHash("sha256");
    const stream = await open(path, { gunzip: false }), { recycle } = factsOf(stream);
    for await (const chunk of stream) {
      hash.update(chunk);
      recycle?.(chunk);
    }
    return hash.digest("hex");
  } catch {
    return undefined;
  }
}

function cacheFolder(): string | undefined {
  const home = variable("HOME");
  const cache = variable("XDG_CACHE_HOME") ?? variable("LOCALAPPDATA") ??
    (home && `${home}/.cache`);
  return cache && `${cache}/cubelight`;
}

/** The stamp of one run into a folder. */
export class Stamp {
  #record: StampRecord | undefined;

  constructor(private readonly folder: string, private readonly options: StampOptions) {}

  /** The paths of the last run's results, if this one would give the same and they are all intact. */
  async unchanged(): Promise<string[] | undefined> {
    const { folder, options: { flags, inputs, manifest } } = this;
    const home = manifest ? folder : cacheFolder();
    if (flags.force || !home) return undefined;
    const { stamp, files } = readOwnJson(home, manifest ?? await this.#cacheName());
    const { settings, inputs: listed } = fieldsOf(stamp);
    if (settings !== await this.#settings() || !Array.isArray(listed)) return undefined;
    const read = listed.map(fieldsOf), written = Object.entries(fieldsOf(files));
    if (inputs.some((input, i) => fromFolder(input, folder) !== read[i]?.file)) return undefined;
    for (const { file, sha256 = "" } of read) {
      if (await digestAt(locate(String(file), folder)) !== sha256) return undefined;
    }
    for (const [name, sha256] of written) {
      const path = inFolder(folder, name);
      const isOwn = /^[^\\/:]+$/.test(name) && attempt(() => system.lstatSync(path).isFile);
      if (!isOwn || await digestAt(path) !== sha256) return undefined;
    }
    const names = written.map(([name]) => name).concat(manifest ?? []);
    return names.map((name) => inFolder(folder, name));
  }

  /** Digests the inputs, and what a scene has named. Call it before long work, as they may change. */
  async read(scene?: Scene): Promise<void> {
    const origin = scene && originOf(scene), inputs: StampRecord["inputs"] = [];
    if (origin?.usedNetwork) return;
    const named = origin ? origin.localFiles.concat(origin.missingFiles).sort() : [];
    for (const location of this.options.inputs.concat(named)) {
      const sha256 = await digestAt(location);
      if (sha256 === undefined) return;
      inputs.push({ file: fromFolder(location, this.folder), sha256 });
    }
    this.#record = { settings: await this.#settings(), inputs };
  }

  /** The manifest's `stamp`; none if an input cannot be checked again. */
  record(): StampRecord | undefined {
    return this.#record;
  }

  /** Keeps the stamp of results without a manifest, if there is a cache that can be written. */
  async keep(results: Files): Promise<void> {
    const cache = cacheFolder(), stamp = this.#record;
    if (!cache || !stamp) return;
    const path = inFolder(cache, await this.#cacheName()), files = await digestsOf(results);
    attempt(() => {
      system.mkdirSync(cache, { recursive: true });
      writeFiles({ [path]: JSON.stringify({ version: 1, stamp, files }) });
      for (const { name } of system.readDirSync(cache)) {
        if (!/^stamp-\w+\.json$/.test(name)) continue;
        const age = Date.now() - Number(system.statSync(inFolder(cache, name)).mtime);
        if (age > CACHE_DAYS * 86_400_000) removeFile(inFolder(cache, name));
      }
    });
  }

  #settings(): Promise<string> {
    const flags = Object.entries(this.options.flags).filter(([name]) => !IDLE_FLAGS.includes(name));
    return digestOf(JSON.stringify([VERSION, flags.sort(([a], [b]) => a < b ? -1 : 1)]));
  }

  async #cacheName(): Promise<string> {
    return `stamp-${await digestOf(
      JSON.stringify([realPath(this.folder), this.options.job]),
    )}.json`;
  }
}
