import { readLineBatches, type ReadLinesOptions } from "./read_line_batches.ts";

/**
 * Gives the lines of a stream one by one, without the LF, CRLF or CR that ends each.
 *
 * A last line needs no ending. Leaving the loop early cancels the stream.
 *
 * @example
 * ```ts
 * import { readLines } from "@cubelight/std/streams";
 * import { assertEquals } from "@std/assert";
 *
 * const lines: string[] = [];
 * for await (const line of readLines(new Blob(["a\r\n\nb\rc"]).stream())) lines.push(line);
 * assertEquals(lines, ["a", "", "b", "c"]);
 * ```
 */
export function readLines(
  source: ReadableStream<Uint8Array>,
  options: ReadLinesOptions = {},
): AsyncIterableIterator<string> {
  const { signal } = options;
  const batches = readLineBatches(source, options);
  let lines: string[] = [];
  let index = 0;
  let refilling: Promise<IteratorResult<string>> | undefined;

  const refill = async (): Promise<IteratorResult<string>> => {
    try {
      const batch = await batches.next();
      lines = batch.done ? [] : batch.value;
      index = 1;
      return batch.done ? { done: true, value: undefined } : { done: false, value: lines[0] };
    } finally {
      refilling = undefined;
    }
  };
  // Written by hand because an async generator spends three promises on each line, not one.
  const next = (): Promise<IteratorResult<string>> => {
    if (refilling) return refilling.then(next, next);
    if (index >= lines.length || signal?.aborted) return refilling = refill();
    return Promise.resolve({ done: false, value: lines[index++] });
  };
  return {
    next,
    async return() {
      await batches.return();
      lines = [];
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
