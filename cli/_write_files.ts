// Output files appear whole or not at all. Each is written under another name and then renamed, all
// within one task, so that a signal is handled before or after but never in between.
import { concatBytes } from "../images/bytes.ts";
import { attempt, system } from "./_system.ts";
import { messageOf, note } from "./_terminal.ts";

/** The contents of files, by name. A large one is a function that gives it in pieces. */
export type Files = Record<string, Uint8Array | string | (() => Iterable<Uint8Array>)>;

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 } as const;
/** Tells this run from others, which may be on other machines with the same disk. */
const RUN = Math.random().toString(36).slice(2, 10);
let holdsSignals = false;

/** Until the first write a signal ends the program at once, even in the middle of long work. */
function holdSignals(): void {
  if (holdsSignals) return;
  holdsSignals = true;
  // Past a limit on the size of files, a write then fails where it would have ended the program.
  if (system.build.os !== "windows") system.addSignalListener("SIGXFSZ", () => {});
  for (
    const signal of system.build.os === "windows"
      ? ["SIGINT"] as const
      : ["SIGINT", "SIGTERM"] as const
  ) {
    system.addSignalListener(signal, () => {
      note("Stopped");
      system.exit(EXIT_CODES[signal]);
    });
  }
}

function writeError(path: string, cause: unknown): Error {
  const reason = messageOf(cause).replace(/ \(os error \d+\).*/s, "")
    .replace(/^E[A-Z]+: ([^,]*).*/s, "$1");
  return new Error(`${path}: cannot be written: ${reason}`, { cause });
}

function temporaryName(path: string): string {
  return `${path}.${RUN}.tmp`;
}

/** A path inside a folder. */
export function inFolder(folder: string, name: string): string {
  return /[\\/]$/.test(folder) ? folder + name : `${folder}/${name}`;
}

/** Removes a file, if it is there. */
export function removeFile(path: string): void {
  try {
    system.removeSync(path);
  } catch {
    // What cannot be removed is a leftover, and no reason to fail.
  }
}

function tryWriting(folder: string): void {
  const trial = temporaryName(inFolder(folder, "trial"));
  system.writeFileSync(trial, new Uint8Array());
  system.removeSync(trial);
}

/** Makes a folder and tries to write in it, so that a long job cannot fail for that at its end. */
export function prepareFolder(folder: string): void {
  try {
    system.mkdirSync(folder, { recursive: true });
    tryWriting(folder);
  } catch (error) {
    throw writeError(folder, error);
  }
}

const entryAt = (path: string) => attempt(() => system.lstatSync(path));

/** Throws unless files could be written at these paths of a folder. Leaves no new folder behind. */
export function checkWritable(folder: string, paths: string[]): void {
  const missing: string[] = [];
  for (let path = folder; path && !entryAt(path); path = path.replace(/[\\/]*[^\\/]*[\\/]*$/, "")) {
    missing.push(path);
  }
  // Another bake may be making the same folder, so the trial is made in the nearest that is there.
  const nearest = missing.at(-1)?.replace(/[^\\/]*[\\/]*$/, "") ?? folder;
  try {
    tryWriting(nearest || ".");
  } catch (error) {
    throw writeError(folder, error);
  }
  const blocked = paths.find((path) => entryAt(path)?.isDirectory);
  if (blocked) throw writeError(blocked, "it is a folder");
}

/** The bytes of a file's contents. */
export function toBytes(contents: Files[string]): Uint8Array {
  if (typeof contents === "function") return concatBytes([...contents()]);
  return typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
}

function writePieces(path: string, pieces: Iterable<Uint8Array>): void {
  const file = system.openSync(path, { write: true, create: true, truncate: true });
  try {
    for (const piece of pieces) {
      for (let done = 0; done < piece.length;) done += file.writeSync(piece.subarray(done));
    }
  } finally {
    file.close();
  }
}

/** Writes files by their paths. No earlier file is replaced until all the new ones are on disk. */
export function writeFiles(files: Files): void {
  holdSignals();
  let current = "";
  try {
    for (const [path, contents] of Object.entries(files)) {
      current = path;
      if (entryAt(path)?.isDirectory) throw new Error("it is a folder");
      if (typeof contents === "function") writePieces(temporaryName(path), contents());
      else system.writeFileSync(temporaryName(path), toBytes(contents));
    }
    for (current of Object.keys(files)) system.renameSync(temporaryName(current), current);
  } catch (error) {
    for (const path of Object.keys(files)) removeFile(temporaryName(path));
    throw writeError(current, error);
  }
}

/** Writes files into a folder, and gives their paths. */
export function writeInto(folder: string, files: Files): string[] {
  const placed = Object.entries(files).map(([name, contents]) =>
    [inFolder(folder, name), contents] as const
  );
  writeFiles(Object.fromEntries(placed));
  return placed.map(([path]) => path);
}
