import { type OpenFile, openFile } from "./_file.ts";
import { checkWhole } from "./_limits.ts";
import { SerialQueue } from "./_serial.ts";
import { SeekableStream } from "./seekable_stream.ts";
import { UnsupportedOperationError } from "./unsupported_operation_error.ts";

/** `"read"` only; `"update"` an existing file; or `"create"` one, emptying any that is there. */
export type FileMode = "read" | "update" | "create";

/** Options for {@linkcode FileStream.open}. */
export interface FileStreamOptions {
  /** What may be done with the file. Default: `"read"`. */
  mode?: FileMode;
}

/**
 * A seekable stream over a file, under Deno or Node.
 *
 * A pipe or a device opens too, with size 0; it can only be read or written in order.
 *
 * @example
 * ```ts
 * import { FileStream } from "@cubelight/std/streams";
 * import { assertEquals } from "@std/assert";
 *
 * const path = await Deno.makeTempFile();
 * {
 *   await using file = await FileStream.open(path, { mode: "update" });
 *   await file.writeAt(2, Uint8Array.of(7));
 *   assertEquals(await file.bytes(), Uint8Array.of(0, 0, 7));
 * }
 * await Deno.remove(path);
 * ```
 */
export class FileStream extends SeekableStream {
  readonly #file: OpenFile;
  readonly #name: string;
  readonly #mode: FileMode;
  /** A seek and its read or write must not be split by another window's. */
  readonly #queue = new SerialQueue();
  #size: number;
  /** How many bytes have gone through, which for a pipe is the only position there is. */
  #transferred = 0;
  #closing: Promise<void> | undefined;

  private constructor(file: OpenFile, name: string, mode: FileMode) {
    super();
    this.#file = file;
    this.#name = name;
    this.#mode = mode;
    this.#size = file.size ?? 0;
  }

  /** Opens a path or a `file:` URL. A failure is an `InputError` that names it. */
  static async open(path: string | URL, options: FileStreamOptions = {}): Promise<FileStream> {
    const { mode = "read" } = options;
    if (!["read", "update", "create"].includes(mode)) {
      throw new RangeError(`mode must be read, update or create, not ${mode}`);
    }
    const name = String(path);
    const file = await openFile(/^file:/i.test(name) ? new URL(name) : path, { mode, name });
    return new FileStream(file, name, mode);
  }

  /** The length when the file was opened, with the changes made through this stream. */
  get size(): number {
    return this.#size;
  }

  /** Moves the position, and gives the new one. */
  override seek(offset: number, from: "start" | "current" | "end" = "start"): number {
    if (this.#file.size === undefined) throw this.#notRegular("seek");
    return super.seek(offset, from);
  }

  /** Reads into `target` without moving the position, and gives the count; 0 at the end. */
  readAt(position: number, target: Uint8Array): Promise<number> {
    return this.#run(async () => {
      const count = await this.#file.read(target, this.#locate(position));
      this.#transferred += count;
      return count;
    });
  }

  /** Writes all of `bytes` without moving the position. */
  override writeAt(position: number, bytes: Uint8Array): Promise<void> {
    return this.#run(async () => {
      this.#checkWritable("write");
      for (let done = 0; done < bytes.length;) {
        const count = await this.#file.write(bytes.subarray(done), this.#locate(position + done));
        done += count;
        this.#transferred += count;
        if (this.#file.size !== undefined) this.#size = Math.max(this.#size, position + done);
      }
    });
  }

  /** Cuts the file short or pads it with zeros. */
  override resize(size: number): Promise<void> {
    return this.#run(async () => {
      this.#checkWritable("resize");
      if (this.#file.size === undefined) throw this.#notRegular("resize");
      await this.#file.truncate(checkWhole(size, "size"));
      this.#size = size;
    });
  }

  /** Closes the file, after the reads and writes already asked for. */
  override close(): Promise<void> {
    // A read of a pipe may never finish, so closing one does not wait its turn.
    const isPipe = this.#file.size === undefined && this.#mode === "read";
    return this.#closing ??= isPipe ? this.#file.close() : this.#queue.run(this.#file.close);
  }

  /** Runs a job in its turn, if the file is still open. */
  #run<Result>(job: () => Promise<Result>): Promise<Result> {
    if (this.#closing) return Promise.reject(new TypeError(`${this.#name} is closed`));
    return this.#queue.run(job);
  }

  /** The position to hand to the system: none for a pipe, which must be used in order. */
  #locate(position: number): number | null {
    checkWhole(position, "position");
    if (this.#file.size !== undefined) return position;
    if (position !== this.#transferred) throw this.#notRegular("seek");
    return null;
  }

  /** Refuses a change to a file that was opened for reading. */
  #checkWritable(operation: "write" | "resize"): void {
    if (this.#mode !== "read") return;
    throw new UnsupportedOperationError(operation, `${this.#name} is open only for reading`);
  }

  /** Makes the error for what a pipe or a device cannot do. */
  #notRegular(operation: "seek" | "resize"): UnsupportedOperationError {
    return new UnsupportedOperationError(operation, `${this.#name} is not a regular file`);
  }
}
