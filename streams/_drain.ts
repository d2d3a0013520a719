import { ChunkReader } from "./_chunk_reader.ts";
import { factsOf } from "./chunks.ts";
import { checkLimit, tooLarge } from "./_limits.ts";
import type { ReadAllOptions } from "./read_all.ts";

/** Hands each chunk to `take` and gives their total length. Any failure cancels the stream. */
export async function drain(
  stream: ReadableStream<Uint8Array>,
  take: (chunk: Uint8Array) => void | Promise<unknown>,
  options: ReadAllOptions & { limit: number },
): Promise<number> {
  const { signal, onProgress } = options;
  const limit = checkLimit(options.limit);
  const { file, size } = factsOf(stream);
  const reader = new ChunkReader(stream, { signal });
  let total = 0;
  try {
    for (let chunk; (chunk = await reader.read());) {
      total += chunk.length;
      if (total > limit) throw tooLarge(limit, options.file ?? file);
      await take(chunk);
      if (size && total < size) onProgress?.(total / size);
    }
  } catch (error) {
    await reader.cancel(error);
    throw error;
  }
  onProgress?.(1);
  return total;
}
