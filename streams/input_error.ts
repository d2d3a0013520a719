/** Where in its input an {@linkcode InputError} arose. */
export interface InputErrorOptions extends ErrorOptions {
  /** The path or URL of the input. */
  file?: string;
  /** The line in a text, counted from 1. */
  line?: number;
  /** The column in that line, counted from 1. */
  column?: number;
  /** The byte in a binary input, counted from 0. */
  offset?: number;
}

/**
 * Input that is missing, malformed, truncated or past a limit; its message says where and why.
 *
 * @example
 * ```ts
 * import { InputError } from "@cubelight/std/streams";
 * import { assertEquals } from "@std/assert";
 *
 * const error = new InputError("expected a number", { file: "room.wrl", line: 3, column: 7 });
 * assertEquals(error.message, "room.wrl:3:7: expected a number");
 * ```
 */
export class InputError extends Error {
  /** Always `"InputError"`, unless a subclass says otherwise. */
  override name = "InputError";
  /** What is wrong, without the place. */
  readonly reason: string;
  /** The path or URL of the input, if known. */
  readonly file: string | undefined;
  /** The line in a text, counted from 1. */
  readonly line: number | undefined;
  /** The column in that line, counted from 1. */
  readonly column: number | undefined;
  /** The byte in a binary input, counted from 0. */
  readonly offset: number | undefined;

  /** Also true of the `RangeError` for a bad saved BVH, which has the same fields. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return Object.prototype.isPrototypeOf.call(this.prototype, value as object) ||
      this === InputError && value instanceof RangeError && "isInputError" in value;
  }

  /** Makes the message from the place and the reason. */
  constructor(reason: string, options: InputErrorOptions = {}) {
    const { file, line, column, offset } = options;
    const lineLabel = file === undefined && line !== undefined ? `line ${line}` : line;
    const place = [file, lineLabel, column].filter((part) => part !== undefined).join(":");
    const byte = offset === undefined ? "" : ` (at byte ${offset})`;
    super(`${place && `${place}: `}${reason}${byte}`, options);
    this.reason = reason;
    this.file = file;
    this.line = line;
    this.column = column;
    this.offset = offset;
  }
}
