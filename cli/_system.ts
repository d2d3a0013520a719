// The little that the commands ask of their runtime, by Deno's names. Importing Node's modules would
// serve on both, but doubles the time that Deno takes to start.
import { builtinModule, isDeno } from "../streams/runtime.ts";

/** What is known of a file. */
export interface FileInfo {
  isFile: boolean;
  isDirectory: boolean;
  size: number;
  dev: number;
  ino: number | null;
  mtime: Date | null;
}

/** Standard output or error. */
export interface Output {
  writeSync(bytes: Uint8Array): number;
  isTerminal(): boolean;
}

/** A file that is open. */
export interface OpenFile {
  /** How many bytes were read; `null` at the end. */
  readSync(into: Uint8Array): number | null;
  writeSync(bytes: Uint8Array): number;
  close(): void;
}

/** The runtime. Errors have Node's `code` on both. */
export interface System {
  args: string[];
  build: { os: string };
  env: { get(name: string): string | undefined };
  stdout: Output;
  stderr: Output;
  exit(code: number): never;
  chdir(path: string): void;
  addSignalListener(signal: "SIGINT" | "SIGTERM" | "SIGXFSZ", listener: () => void): void;
  statSync(path: string | URL): FileInfo;
  lstatSync(path: string): FileInfo;
  realPathSync(path: string | URL): string;
  readDirSync(path: string): Iterable<{ name: string }>;
  readFileSync(path: string | URL): Uint8Array<ArrayBuffer>;
  writeFileSync(path: string, bytes: Uint8Array): void;
  openSync(path: string, options?: { write: true; create: true; truncate: true }): OpenFile;
  mkdirSync(path: string, options: { recursive: true }): void;
  renameSync(from: string, to: string): void;
  removeSync(path: string): void;
}

function nodeSystem(): System {
  const fs = builtinModule<typeof import("node:fs")>("node:fs");
  if (!fs) throw new Error("The command line needs Deno 2, or Node 20.16 or later");
  const process = builtinModule<typeof import("node:process")>("node:process")!;
  const output = (fd: number): Output => ({
    isTerminal: () => builtinModule<typeof import("node:tty")>("node:tty")!.isatty(fd),
    writeSync(bytes) {
      try {
        return fs.writeSync(fd, bytes);
      } catch (error) {
        // A pipe that is full for now.
        if (codeOf(error) === "EAGAIN") return 0;
        throw error;
      }
    },
  });
  const infoOf = (stats: import("node:fs").Stats): FileInfo => {
    const { size, dev, ino, mtime } = stats;
    return { size, dev, ino, mtime, isFile: stats.isFile(), isDirectory: stats.isDirectory() };
  };
  return {
    args: process.argv.slice(2),
    build: { os: process.platform === "win32" ? "windows" : process.platform },
    env: { get: (name) => process.env[name] },
    stdout: output(1),
    stderr: output(2),
    exit: (code) => process.exit(code),
    chdir: (path) => process.chdir(path),
    addSignalListener: (signal, listener) => void process.on(signal, listener),
    statSync: (path) => infoOf(fs.statSync(path)),
    lstatSync: (path) => infoOf(fs.lstatSync(path)),
    realPathSync: (path) => fs.realpathSync.native(path),
    readDirSync: (path) => fs.readdirSync(path, { withFileTypes: true }),
    readFileSync(path) {
      const { buffer, byteOffset, length } = fs.readFileSync(path);
      return new Uint8Array(buffer as ArrayBuffer, byteOffset, length);
    },
    writeFileSync: fs.writeFileSync,
    openSync(path, options) {
      const fd = fs.openSync(path, options ? "w" : "r");
      return {
        readSync: (into) => fs.readSync(fd, into) || null,
        writeSync: (bytes) => fs.writeSync(fd, bytes),
        close: () => fs.closeSync(fd),
      };
    },
    mkdirSync: fs.mkdirSync,
    renameSync: fs.renameSync,
    removeSync: fs.unlinkSync,
  };
}

/** Deno, or as much of it made from Node. */
export const system: System = isDeno() ? Deno : nodeSystem();

/** The code of a system call's error, such as `"EPIPE"`. */
export function codeOf(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}

/** The result of a call, or nothing if it fails: for what may well not be there. */
export function attempt<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

/** A variable of the environment, if it is set and may be read without asking. */
export function variable(name: string): string | undefined {
  const mayRead = !isDeno() ||
    Deno.permissions.querySync({ name: "env", variable: name }).state === "granted";
  return mayRead && system.env.get(name) || undefined;
}

/** Whether a module is the program that was started. Node 20 has no `import.meta.main`. */
export function isMain(meta: { url: string; main?: boolean }): boolean {
  if (meta.main !== undefined) return meta.main;
  const [, started] = builtinModule<{ argv: string[] }>("node:process")?.argv ?? [];
  return !!attempt(() => system.realPathSync(started) === system.realPathSync(new URL(meta.url)));
}
