import { kernel } from "../kernels/png.generated.ts";
import { concatBytes, fromLatin1, toLatin1, viewOf } from "./bytes.ts";
import { badImage, truncated } from "./decoding.ts";
import { borrowWorkspace } from "./_workspace.ts";
import type { DecodeImageOptions } from "./codec_options.ts";

export const PNG_SIGNATURE = "\x89PNG\r\n\x1a\n";

/** The chunks that decoding needs. */
const USED = ["IHDR", "PLTE", "tRNS", "gAMA", "sRGB", "IDAT"];

/** The CRC-32 that ends each chunk. */
function crc32(bytes: Uint8Array): number {
  type Exports = { crc32(address: number, length: number): number };
  const { kernel: run, areas: { data }, release } = borrowWorkspace<Exports, "data">(kernel, {
    data: bytes.length,
  });
  data.set(bytes);
  const crc = run.crc32(data.byteOffset, data.length) >>> 0;
  release();
  return crc;
}

/** Frames data as a chunk. */
export function writeChunk(type: string, data: Uint8Array): Uint8Array {
  const chunk = concatBytes([new Uint8Array(4), fromLatin1(type), data, new Uint8Array(4)]);
  viewOf(chunk).setUint32(0, data.length);
  viewOf(chunk).setUint32(chunk.length - 4, crc32(chunk.subarray(4, -4)));
  return chunk;
}

/** The data of the chunks that decoding needs, by type, with all of `IDAT` joined. */
export function readChunks(
  bytes: Uint8Array,
  options: DecodeImageOptions,
): Map<string, Uint8Array> {
  const view = viewOf(bytes), chunks = new Map<string, Uint8Array>(), pixels: Uint8Array[] = [];
  for (let start = PNG_SIGNATURE.length;;) {
    if (start + 12 > bytes.length) throw truncated("a PNG chunk, before IEND", options, start);
    const type = toLatin1(bytes.subarray(start + 4, start + 8));
    if (!/^[a-z]{4}$/i.test(type)) throw badImage("expected a PNG chunk", options, start);
    if (type === "IEND") return chunks.set("IDAT", concatBytes(pixels));
    const end = start + 8 + view.getUint32(start);
    if (end + 4 > bytes.length) throw truncated(`the PNG chunk ${type}`, options, start);
    if (USED.includes(type)) {
      if (crc32(bytes.subarray(start + 4, end)) !== view.getUint32(end)) {
        throw badImage(`the PNG chunk ${type} is damaged: its checksum is wrong`, options, start);
      }
      if (type === "IDAT") pixels.push(bytes.subarray(start + 8, end));
      else chunks.set(type, bytes.subarray(start + 8, end));
    } else if (/^[A-Z]/.test(type)) {
      throw badImage(`unknown critical PNG chunk ${type}`, options, start);
    }
    start = end + 4;
  }
}
