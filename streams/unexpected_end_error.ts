import { InputError } from "./input_error.ts";

/**
 * The input ended before the value being read did.
 *
 * @example
 * ```ts
 * import { ByteReader, UnexpectedEndError } from "@cubelight/std/streams";
 * import { assertThrows } from "@std/assert";
 *
 * assertThrows(() => new ByteReader(new Uint8Array(3)).readUint32(), UnexpectedEndError);
 * ```
 */
export class UnexpectedEndError extends InputError {
  /** Always `"UnexpectedEndError"`. */
  override name = "UnexpectedEndError";
}
