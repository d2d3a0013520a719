import { builtinModule, isDeno, messageOf } from "./runtime.ts";
import type { FileMode } from "./file_stream.ts";
import { InputError } from "./input_error.ts";

/** An open file under Deno or Node. Calls must not overlap. A null position means "next". */
export interface OpenFile {
  /** The length when opened; `undefined` for a pipe or a device. */
  size: number | undefined;
  read(target: Uint8Array, position: number | null): Promise<number>;
  write(bytes: Uint8Array, position: number | null): Promise<number>;
  truncate(size: number): Promise<void>;
  close(): Promise<void>;
}

type Transfer<Result> = (
  bytes: Uint8Array,
  offset: number,
  length: number,
  position: number | null,
) => Promise<Result>;

interface NodeFiles {
  open(path: string | URL, flags: string): Promise<{
    stat(): Promise<{ size: number; isFile(): boolean; isDirectory(): boolean }>;
    read: Transfer<{ bytesRead: number }>;
    write: Transfer<{ bytesWritten: number }>;
    truncate(size: number): Promise<void>;
    close(): Promise<void>;
  }>;
}

const IS_DIRECTORY = "is a directory, not a file";
const REASONS: Record<string, string> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: IS_DIRECTORY,
  EACCES: "permission denied",
};

/** Opens a file, or throws a one-line `InputError` about `name`. */
export async function openFile(
  path: string | URL,
  { mode, name }: { mode: FileMode; name: string },
): Promise<OpenFile> {
  try {
    return await (isDeno() ? openInDeno(path, mode) : openInNode(path, mode));
  } catch (cause) {
    const reason = REASONS[(cause as { code?: string }).code ?? ""] ?? messageOf(cause);
    throw new InputError(reason, { file: name, cause });
  }
}

/** Opens a file through `Deno`. */
async function openInDeno(path: string | URL, mode: FileMode): Promise<OpenFile> {
  const create = mode === "create";
  const file = await Deno.open(path, {
    read: true,
    write: mode !== "read",
    create,
    truncate: create,
  });
  const { size, isFile, isDirectory } = file.statSync();
  if (isDirectory) {
    file.close();
    throw new Error(IS_DIRECTORY);
  }
  const at = (position: number | null) => {
    if (position !== null) file.seekSync(position, Deno.SeekMode.Start);
    return file;
  };
  return {
    size: isFile ? size : undefined,
    read: async (target, position) => await at(position).read(target) ?? 0,
    write: (bytes, position) => at(position).write(bytes),
    truncate: (size) => file.truncate(size),
    close: () => Promise.resolve(file.close()),
  };
}

/** Opens a file through `node:fs`. */
async function openInNode(path: string | URL, mode: FileMode): Promise<OpenFile> {
  const files = builtinModule<NodeFiles>("node:fs/promises");
  if (!files) throw new Error("files can be opened only under Deno, or Node 20.16 and later");
  const file = await files.open(path, { read: "r", update: "r+", create: "w+" }[mode]);
  const status = await file.stat();
  if (status.isDirectory()) {
    await file.close();
    throw new Error(IS_DIRECTORY);
  }
  return {
    size: status.isFile() ? status.size : undefined,
    read: async (target, at) => (await file.read(target, 0, target.length, at)).bytesRead,
    write: async (bytes, at) => (await file.write(bytes, 0, bytes.length, at)).bytesWritten,
    truncate: (size) => file.truncate(size),
    close: () => file.close(),
  };
}
