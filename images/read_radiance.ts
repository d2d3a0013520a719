import { factsOf } from "../streams/chunks.ts";
import { concatBytes } from "./bytes.ts";
import { truncated } from "./decoding.ts";
import { parseRadianceHeader, type RadianceHeader } from "./radiance_header.ts";
import { ScanlineDecoder } from "./_scanline_decoder.ts";
import type { DecodeImageOptions } from "./codec_options.ts";

/** A row or a column of a Radiance picture. Its arrays are overwritten by the next one. */
export interface RadianceScanline {
  /** The width of the picture. */
  readonly width: number;
  /** The height of the picture. */
  readonly height: number;
  /** Whether this is a column, from the top, rather than a row, from the left. */
  readonly column: boolean;
  /** Which row from the top, or which column from the left. Files may hold them last first. */
  readonly index: number;
  /** Whether `rgbe` holds CIE XYZ in place of RGB. */
  readonly xyz: boolean;
  /** Four bytes a pixel, as stored: a component is its mantissa × 2^(exponent − 136). */
  readonly rgbe: Uint8Array;
  /** Converts the pixels to linear RGB, three floats each. */
  rgb(): Float32Array;
}

/**
 * Reads a Radiance picture from a stream, a scanline at a time, in memory that its height does not
 * change.
 *
 * `maxPixels` defaults to 2³² here. The stream is cancelled when the loop ends, for any reason.
 *
 * @example
 * ```ts
 * import { createImage, encodeRadiance, readRadiance } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const file = encodeRadiance(createImage({ width: 1, height: 2, data: [1, 1, 1, 4, 4, 4] }));
 * let red = 0;
 * for await (const line of readRadiance(new Response(file.slice()).body!)) red += line.rgb()[0];
 * assertEquals(red, 5);
 * ```
 */
export async function* readRadiance(
  source: ReadableStream<Uint8Array>,
  options: DecodeImageOptions = {},
): AsyncGenerator<RadianceScanline, void, undefined> {
  const { signal, maxPixels = 2 ** 32 } = options;
  const reader = source.getReader();
  // Cancelling also ends a read that is waiting.
  const cancel = () => reader.cancel(signal?.reason).catch(() => {});
  const read = async () => {
    signal?.throwIfAborted();
    const { value } = await reader.read();
    signal?.throwIfAborted();
    return value;
  };
  signal?.addEventListener("abort", cancel);
  try {
    const { header, head } = await readHeader(read, { ...options, maxPixels });
    const { width, height, columns: column, xyz } = header;
    const decoder = new ScanlineDecoder(header, options);
    const rgb = () => decoder.floats();
    let rest = head.subarray(header.dataOffset), chunk: Uint8Array | undefined;
    while (decoder.done < header.lines) {
      signal?.throwIfAborted();
      if (decoder.next()) {
        yield { width, height, column, index: decoder.index, xyz, rgbe: decoder.rgbe, rgb };
        continue;
      }
      if (chunk && rest.length === 0) factsOf(source).recycle?.(chunk);
      const bytes = rest.length > 0 ? rest : chunk = await read();
      if (!bytes) throw truncated(decoder.place, options);
      rest = decoder.feed(bytes);
    }
  } finally {
    signal?.removeEventListener("abort", cancel);
    await cancel();
    reader.releaseLock();
  }
}

/** Reads until the header is whole, and gives it with all the bytes read. */
async function readHeader(
  read: () => Promise<Uint8Array | undefined>,
  options: DecodeImageOptions,
): Promise<{ header: RadianceHeader; head: Uint8Array }> {
  const chunks: Uint8Array[] = [];
  for (let length = 0, parsed = 0;;) {
    const chunk = await read();
    if (chunk) {
      chunks.push(chunk);
      length += chunk.length;
      // Parsing again only when the bytes have doubled keeps a trickle from costing quadratic time.
      if (length < 2 * parsed) continue;
    }
    parsed = length;
    const head = concatBytes(chunks);
    const header = parseRadianceHeader(head, options);
    if (header) return { header, head };
    if (!chunk) throw truncated("the Radiance header", options, length);
  }
}
