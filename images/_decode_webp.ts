import { concatBytes, fromLatin1, viewOf, words } from "./bytes.ts";
import { checkSize } from "./decoding.ts";
import { decodeWithCodec } from "./_decode_with_codec.ts";
import { blankLike } from "./pixels.ts";
import { parseWebpHeader, type WebpHeader } from "./_webp_header.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { ByteImage } from "./image.ts";

const ALPHA_FLAG = 0x10;

/** Decodes a lossy or lossless WebP, or the first frame of an animated one. */
export async function decodeWebp(
  bytes: Uint8Array,
  options: DecodeImageOptions,
): Promise<ByteImage> {
  const header = parseWebpHeader(bytes, options), { width, height, frame } = header;
  checkSize(header, options);
  const fills = frame.width === width && frame.height === height;
  const hasAlpha = header.hasAlpha || !fills;
  const image = await decodeWithCodec(stillOf(frame), { codec: "webp", hasAlpha }, options);
  if (fills) return image;
  const canvas = blankLike(header, "rgba8"), rowBytes = 4 * frame.width;
  for (let y = 0; y < frame.height; y++) {
    const row = image.data.subarray(y * rowBytes, (y + 1) * rowBytes);
    canvas.data.set(row, 4 * ((frame.y + y) * width + frame.x));
  }
  return canvas;
}

/** A file of one frame and nothing else, so that no decoder applies a profile or a rotation. */
function stillOf({ width, height, alpha, colors }: WebpHeader["frame"]): Uint8Array {
  const size = words(width - 1 | (height - 1) << 24, (height - 1) >> 8).subarray(0, 6);
  const extended = alpha ? [fromLatin1("VP8X"), words(10, ALPHA_FLAG), size, alpha] : [];
  const padding = new Uint8Array(colors.length % 2);
  const file = concatBytes([fromLatin1("RIFF\0\0\0\0WEBP"), ...extended, colors, padding]);
  viewOf(file).setUint32(4, file.length - 8, true);
  return file;
}
