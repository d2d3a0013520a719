import type { TextFileEncoding } from "../unicode/detect_text_encoding.ts";
import { ChunkDecoder } from "./_chunk_decoder.ts";
import { ChunkReader } from "./_chunk_reader.ts";
import { factsOf } from "./chunks.ts";
import { checkLimit, DEFAULT_VALUE_LIMIT } from "./_limits.ts";
import { InputError } from "./input_error.ts";

/** Options for {@linkcode readLines} and {@linkcode readLineBatches}. */
export interface ReadLinesOptions {
  /** Default: what the byte-order mark says, or else UTF-8. */
  encoding?: TextFileEncoding;
  /** The longest line, in UTF-16 code units. Default: 2²⁸. */
  maxLineLength?: number;
  /** The name of the input in error messages. Default: the name that `open` gave it. */
  file?: string;
  /** If `true`, leaving the loop early only unlocks the stream. Default: `false`. */
  preventCancel?: boolean;
  /** Stops the reading and cancels the stream. */
  signal?: AbortSignal;
}

/** Small enough that a batch dies young, and that a line kept for long pins little other text. */
const BATCH_BYTES = 32 * 1024;

/**
 * Gives the lines of a stream in arrays, as they arrive: the fastest way through a large text.
 *
 * The lines are those of {@linkcode readLines}. No batch is empty.
 *
 * @example
 * ```ts
 * import { readLineBatches } from "@cubelight/std/streams";
 * import { assertEquals } from "@std/assert";
 *
 * let count = 0;
 * for await (const lines of readLineBatches(new Blob(["a\nb\r\nc"]).stream())) {
 *   count += lines.length;
 * }
 * assertEquals(count, 3);
 * ```
 */
export async function* readLineBatches(
  source: ReadableStream<Uint8Array>,
  options: ReadLinesOptions = {},
): AsyncGenerator<string[], void, undefined> {
  const { signal, preventCancel, file = factsOf(source).file } = options;
  const limit = checkLimit(options.maxLineLength ?? DEFAULT_VALUE_LIMIT, "maxLineLength");
  const decoder = new ChunkDecoder(options.encoding);
  const reader = new ChunkReader(source, { signal, preventCancel });
  let unfinished = "", afterCr = false, linesBefore = 0;
  try {
    for (let ended = false; !ended;) {
      const chunk = await reader.read(BATCH_BYTES);
      ended = chunk === undefined;
      let text = decoder.decode(chunk);
      if (text === "" && !ended) continue;
      // A line is given at its CR without waiting, so an LF may be left for the next chunk.
      if (afterCr && text[0] === "\n") text = text.slice(1);
      afterCr = text.endsWith("\r");

      // Only new text is searched, and joining strings copies nothing, so a long line is linear.
      const lines = splitLines(text);
      const mayBeTooLong = unfinished.length + text.length > limit;
      lines[0] = unfinished + lines[0];
      const tooLong = mayBeTooLong ? lines.findIndex((line) => line.length > limit) : -1;
      if (tooLong >= 0) {
        if (tooLong > 0) yield lines.slice(0, tooLong);
        const line = linesBefore + tooLong + 1;
        throw new InputError(`line is longer than the limit of ${limit}`, { file, line });
      }
      unfinished = lines.pop()!;
      if (ended && unfinished !== "") lines.push(unfinished);
      linesBefore += lines.length;
      if (lines.length > 0) yield lines;
    }
  } finally {
    await reader.cancel();
  }
}

/** Splits at LF, CRLF and CR. The last part is what follows the last of them. */
function splitLines(text: string): string[] {
  let cr = text.indexOf("\r");
  if (cr < 0) return text.split("\n");
  const lines: string[] = [];
  let start = 0, lf = text.indexOf("\n");
  while (cr >= 0 || lf >= 0) {
    const atCr = cr >= 0 && (lf < 0 || cr < lf);
    const end = atCr ? cr : lf;
    lines.push(text.slice(start, end));
    start = atCr && lf === cr + 1 ? end + 2 : end + 1;
    if (atCr) cr = text.indexOf("\r", start);
    if (lf >= 0 && lf < start) lf = text.indexOf("\n", start);
  }
  lines.push(text.slice(start));
  return lines;
}
