// A command's folder of results. Its manifest lists what was written, so that the next run replaces
// and removes those files and no others.
import { fieldsOf } from "../lighting/probe_problems.ts";
import { guardInputs, inputFinder } from "./_guard_inputs.ts";
import { attempt, system } from "./_system.ts";
import { warn } from "./_terminal.ts";
import {
  checkWritable,
  type Files,
  inFolder,
  prepareFolder,
  removeFile,
  toBytes,
  writeInto,
} from "./_write_files.ts";

/** The manifests of all the commands. They may share a folder, and replace each other's files. */
const MANIFESTS = ["bake.json", "lightmaps.json"] as const;

/** What a command's earlier runs left beside the files that its manifest lists. */
export interface Unlisted {
  /** Files that are surely theirs, to be removed unless they are written again. */
  stale: string[];
  /** Whether a file may be theirs, and so may be replaced. */
  mayReplace(name: string): boolean;
}

/** Options for an {@linkcode OutputFolder}. */
export interface OutputOptions {
  manifest: typeof MANIFESTS[number];
  /** Whether files that are not ours may be replaced. */
  force?: boolean;
  /** Whether the results add to the earlier ones, which then all stay. */
  adds?: boolean;
  /** For a command that has left files without listing them. */
  findUnlisted?(folder: string): Promise<Unlisted>;
}

/** The bytes of a regular file in a folder; nothing for anything else. */
export function readOwnFile(folder: string, name: string): Uint8Array<ArrayBuffer> | undefined {
  try {
    const path = inFolder(folder, name);
    return /^[^\\/:]+$/.test(name) && system.lstatSync(path).isFile
      ? system.readFileSync(path)
      : undefined;
  } catch {
    return undefined;
  }
}

/** The fields of a JSON file in a folder; none if it is missing or damaged. */
export function readOwnJson(folder: string, name: string): Record<string, unknown> {
  try {
    return fieldsOf(JSON.parse(new TextDecoder().decode(readOwnFile(folder, name))));
  } catch {
    return {};
  }
}

/** The digest of each file that a manifest lists, and an empty one for the manifest itself. */
function listedIn(folder: string, manifest: string): Map<string, unknown> {
  const { version, files } = readOwnJson(folder, manifest);
  return new Map(version && files ? [...Object.entries(fieldsOf(files)), [manifest, ""]] : []);
}

/** The SHA-256 of a file's contents. */
export async function digestOf(contents: Files[string]): Promise<string> {
  if (typeof contents === "function") {
    const hash = (await import("node:crypto")).createHash("sha256");
    for (const piece of contents()) hash.update(piece);
    return hash.digest("hex");
  }
  const digest = await crypto.subtle.digest(
    "SHA-256",
    toBytes(contents) as Uint8Array<ArrayBuffer>,
  );
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** The digest of each file, by name, in the order of the names. */
export async function digestsOf(files: Files): Promise<Record<string, string>> {
  const digests = Object.keys(files).sort().map(async (
    name,
  ) => [name, await digestOf(files[name])]);
  return Object.fromEntries(await Promise.all(digests));
}

/** Where a command writes. Call `check` before long work, and `write` after it. */
export class OutputFolder {
  /** The paths and URLs that the command reads. None of them is ever replaced or removed. */
  readonly inputs: string[] = [];

  constructor(readonly folder: string, private readonly options: OutputOptions) {}

  /** Throws unless files of these names can be written. It leaves nothing behind. */
  async check(names: string[]): Promise<void> {
    const { folder, options: { force, findUnlisted } } = this;
    const paths = names.map((name) => inFolder(folder, name));
    checkWritable(folder, paths);
    guardInputs(this.inputs, paths);
    const listed = new Set(MANIFESTS.flatMap((manifest) => [...listedIn(folder, manifest).keys()]));
    const sizes = paths.map((path) => attempt(() => system.lstatSync(path).size) ?? 0);
    const doubtful = force ? [] : names.filter((name, i) => sizes[i] > 0 && !listed.has(name));
    const unlisted = doubtful.length > 0 ? await findUnlisted?.(folder) : undefined;
    const foreign = doubtful.find((name) => !unlisted?.mayReplace(name));
    if (foreign === undefined) return;
    throw new Error(
      `${inFolder(folder, foreign)}: Cubelight did not write this file; ` +
        "move it, choose another --out, or pass --force to replace it",
    );
  }

  /**
   * Writes the files and, given its `record`, the manifest; then removes what is left of earlier
   * runs. Gives the paths that were written.
   */
  async write(results: Files, record?: object): Promise<string[]> {
    const { folder, options: { manifest, adds } } = this, files = { ...results };
    if (record) {
      const listing = { ...record, files: await digestsOf(results) };
      files[manifest] = `${JSON.stringify(listing, null, 2)}\n`;
    }
    await this.check(Object.keys(files));
    const stale = adds ? [] : await this.#findStale(files);
    prepareFolder(folder);
    const paths = writeInto(folder, files);
    stale.forEach(removeFile);
    return paths;
  }

  // The paths of the earlier files that are not to be written again, and are as they were written.
  async #findStale(files: Files): Promise<string[]> {
    const { folder, options: { manifest, findUnlisted } } = this,
      findInput = inputFinder(this.inputs);
    const earlier = listedIn(folder, manifest), stale: string[] = [];
    for (const name of (await findUnlisted?.(folder))?.stale ?? []) earlier.set(name, "");
    for (const [name, digest] of earlier) {
      const bytes = Object.hasOwn(files, name) ? undefined : readOwnFile(folder, name);
      const path = inFolder(folder, name);
      if (!bytes || findInput(path) !== undefined) continue;
      if (digest === "" || digest === await digestOf(bytes)) stale.push(path);
      else warn(`${path} has changed since an earlier run wrote it, so it stays`);
    }
    return stale;
  }
}
