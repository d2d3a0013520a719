// @internal Shared between modules; no part of the public API.
import { builtinModule, isDeno } from "../streams/runtime.ts";
import { InputError } from "../streams/input_error.ts";
import { toLocation } from "./_locations.ts";

/** The part of `node:fs/promises` that is used here. */
interface FileSystem {
  stat(path: string): Promise<{ isFile(): boolean }>;
  readdir(path: string): Promise<string[]>;
  realpath(path: string): Promise<string>;
}

/** The names in each folder that was listed, by their folded form. */
export type FolderCache = Map<string, Promise<Map<string, string[]>>>;

/** The file system of Deno or Node. */
function fileSystem(): FileSystem {
  if (isDeno()) {
    return {
      stat: (path) => Deno.stat(path).then(({ isFile }) => ({ isFile: () => isFile })),
      realpath: (path) => Deno.realPath(path),
      async readdir(path) {
        const names = [];
        for await (const { name } of Deno.readDir(path)) names.push(name);
        return names;
      },
    };
  }
  const found = builtinModule<FileSystem>("node:fs/promises");
  if (!found) throw new InputError("local files cannot be read here");
  return found;
}

/** One form for all the spellings that Windows and macOS take for the same name. */
function fold(name: string): string {
  return name.normalize().toLowerCase();
}

/** Lists a folder; one that cannot be listed is empty. */
async function listFolder(folder: string): Promise<Map<string, string[]>> {
  const byFolded = new Map<string, string[]>();
  for (const name of (await fileSystem().readdir(folder || ".").catch(() => [])).sort()) {
    byFolded.set(fold(name), [...byFolded.get(fold(name)) ?? [], name]);
  }
  return byFolded;
}

/** Spells each step of a path as the disk does. */
async function respell(path: string, folders: FolderCache): Promise<string> {
  let spelled = "";
  for (const step of path.split("/")) {
    if (!folders.has(spelled)) folders.set(spelled, listFolder(spelled));
    const names = (await folders.get(spelled)!).get(fold(step));
    spelled += `${!names || names.includes(step) ? step : names[0]}/`;
  }
  return spelled.slice(0, -1);
}

/** Whether something is at the path. Devices and pipes, which may never end, are refused. */
async function exists(path: string): Promise<boolean> {
  const status = await fileSystem().stat(path).catch((error: Error & { code?: string }) => {
    if (error.name === "NotCapable") throw new InputError("reading it needs --allow-read");
    if (error.code === "EACCES") throw new InputError("permission denied");
  });
  if (status && !status.isFile()) throw new InputError("not a regular file");
  return status !== undefined;
}

/** The absolute form of a path, with its links followed as far as it exists. */
export async function realLocation(path: string): Promise<string> {
  // The steps that do not exist are cut off one by one, so a long name must not make many.
  if (path.length > 4096) throw new InputError("no such file");
  for (let end = path.length;; end = path.lastIndexOf("/", end - 1)) {
    const start = end < 0 ? "." : path.slice(0, end) || "/";
    const real = await fileSystem().realpath(start).catch(() => undefined);
    if (real !== undefined) {
      return toLocation(
        `${real.replace(/[\\/]$/, "")}/${path.slice(Math.max(end, 0)).replace(/^\//, "")}`,
      );
    }
    if (end <= 0) return path;
  }
}

/** Throws unless there is a folder at a path. */
export async function checkFolder(folder: string | URL): Promise<void> {
  const path = toLocation(folder) || ".", status = await fileSystem().stat(path).catch(() => {});
  if (!status || status.isFile()) throw new InputError("no such folder", { file: path });
}

/** The path of a regular file, found whatever the letter case of `path`. */
export async function findLocalFile(
  path: string,
  folders: FolderCache,
): Promise<string | undefined> {
  if (path.length > 4096) return undefined;
  if (await exists(path)) return path;
  const spelled = await respell(path, folders);
  return spelled !== path && await exists(spelled) ? spelled : undefined;
}
