import { InputError } from "../streams/input_error.ts";
import { readFile } from "./_open_input.ts";
import { isUrl, locate } from "./_source_record.ts";
import { type FileInfo, system } from "./_system.ts";
import { messageOf, warn } from "./_terminal.ts";
import { inFolder } from "./_write_files.ts";

/** What is at a path or a `file:` URL, if anything. */
export function statOf(path: string): FileInfo | undefined {
  try {
    return system.statSync(isUrl(path) ? new URL(path) : path);
  } catch (error) {
    if ((error as Error).name === "NotCapable") throw error;
  }
}

function stateOf(path: string): string {
  const stat = statOf(path);
  return `${Number(stat?.mtime)} ${stat?.size} ${stat?.ino}`;
}

/** One reading of a bake's folder: the files that it has looked for, and what was amiss. */
export class ViewFiles {
  /** For the top of the page. */
  readonly problems: string[] = [];
  readonly warnings: string[] = [];
  readonly #states = new Map<string, string>();

  constructor(readonly folder: string, private readonly allowNetwork = false) {}

  /** Whether every file that was looked for is still as it was found. */
  isCurrent(): boolean {
    return [...this.#states].every(([path, state]) => stateOf(path) === state);
  }

  /** What is at a path. A change there ends this reading. */
  watch(path: string): FileInfo | undefined {
    if (!this.#states.has(path)) this.#states.set(path, stateOf(path));
    return statOf(path);
  }

  /** The path of a file of the folder, if it is there. */
  find(name: string): string | undefined {
    const path = inFolder(this.folder, name);
    return /^[^\\/:]+$/.test(name) && this.watch(path)?.isFile ? path : undefined;
  }

  /** When a file of the folder was written, in milliseconds. */
  timeOf(name: string): number {
    return Number(this.watch(inFolder(this.folder, name))?.mtime);
  }

  /** The bytes of a file that the folder should have. */
  async read(name: string): Promise<Uint8Array> {
    const path = this.find(name);
    if (!path) throw new InputError("no such file", { file: inFolder(this.folder, name) });
    return await readFile(path);
  }

  /** Where something that a record names can be read. A record may come from anyone. */
  readonly reach = (location: string): string => {
    const file = locate(location, this.folder);
    if (isUrl(file) && !/^file:\/\/\//i.test(file)) {
      if (!this.allowNetwork) throw new InputError("reading it needs --allow-network", { file });
    } else if (!this.watch(file)?.isFile) {
      // A device or a pipe, such as the standard input of the bake, might never end.
      throw new InputError("no such file", { file });
    }
    return file;
  };

  readonly onWarning = (message: string): void => {
    if (this.warnings.includes(message)) return;
    this.warnings.push(message);
    warn(message);
  };

  /** Says, in the terminal and on the page, why the picture is not to be trusted. */
  report(problem: string): void {
    this.problems.push(problem);
    warn(problem);
  }

  /** Gives the result of `load`, or else reports what is lacking and what to do. */
  async optional<T>(
    [lack, cure]: [string, string],
    load: () => Promise<T>,
  ): Promise<T | undefined> {
    try {
      return await load();
    } catch (error) {
      this.report(`${lack}: ${messageOf(error)}. ${cure}.`);
    }
  }
}
