import { decodeText, type DecodeTextOptions } from "../unicode/decode_text.ts";
import { readAll, type ReadAllOptions } from "./read_all.ts";

/** Options for {@linkcode readAllText}. */
export interface ReadAllTextOptions extends ReadAllOptions, DecodeTextOptions {
  /** The most bytes to accept. Default: 500 MiB, about the longest string that V8 can hold. */
  limit?: number;
}

/**
 * Reads a stream to its end as text in UTF-8, UTF-16 or Windows-1252, as `decodeText` does.
 *
 * @example
 * ```ts
 * import { readAllText } from "@cubelight/std/streams";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await readAllText(new Blob(["\ufeffżółw"]).stream()), "żółw");
 * ```
 */
export async function readAllText(
  stream: ReadableStream<Uint8Array>,
  options: ReadAllTextOptions = {},
): Promise<string> {
  const limit = options.limit ?? 500 * 2 ** 20;
  return decodeText(await readAll(stream, { ...options, limit }), options);
}
