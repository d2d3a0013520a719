import { concatBytes, deflate, fromLatin1, viewOf } from "./bytes.ts";
import { fitToScreen } from "./fit_range.ts";
import { checkPicture } from "./pixels.ts";
import { PNG_SIGNATURE, writeChunk } from "./_png_chunks.ts";
import { filterRow, PAETH } from "./_png_filters.ts";
import type { ImageEncoderOptions } from "./codec_options.ts";
import type { FloatImage, Image } from "./image.ts";
import { imageFormatInfo } from "./image_format.ts";
import { linearToSrgb, toLinearImage, toSrgbImage } from "./srgb.ts";

/** How {@linkcode encodePng} stores a sample. */
export interface EncodePngOptions extends ImageEncoderOptions {
  /** Default 8. */
  bits?: 8 | 16;
}

/** The colour type for 1 to 4 channels. */
const COLOR_TYPES = [0, 4, 2, 6];

/**
 * Encodes a PNG. Bytes are stored as they are; floats are encoded as sRGB and cut off at 1.
 *
 * @example
 * ```ts
 * import { createImage, decodeImage, encodePng } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 1, height: 1, format: "rgba8", data: [255, 128, 0, 64] });
 * assertEquals(await decodeImage(await encodePng(image)), image);
 * ```
 */
export async function encodePng(
  image: Image,
  options: EncodePngOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkPicture(image, "A PNG file");
  const { bits = 8 } = options, { width, height } = image;
  if (bits !== 8 && bits !== 16) throw new RangeError(`A PNG has 8 or 16 bits, not ${bits}`);
  const [fitted] = fitToScreen([image], options);
  const stored = bits === 8 ? toSrgbImage(fitted) : toLinearImage(fitted);
  const samples = bits === 8 ? stored.data as Uint8Array : toWideSamples(stored as FloatImage);
  const { channels } = imageFormatInfo(stored.format);
  const step = channels * bits / 8, stride = width * step;
  const filtered = new Uint8Array(height * (1 + stride));
  let above: Uint8Array = new Uint8Array(stride);
  for (let y = 0; y < height; y++) {
    const row = samples.subarray(y * stride, (y + 1) * stride);
    filtered[y * (1 + stride)] = PAETH;
    filterRow(row, above, step, filtered.subarray(y * (1 + stride) + 1));
    above = row;
  }
  const header = new Uint8Array(13);
  viewOf(header).setUint32(0, width);
  viewOf(header).setUint32(4, height);
  header.set([bits, COLOR_TYPES[channels - 1]], 8);
  return concatBytes([
    fromLatin1(PNG_SIGNATURE),
    writeChunk("IHDR", header),
    writeChunk("sRGB", Uint8Array.of(0)),
    writeChunk("IDAT", await deflate(filtered)),
    writeChunk("IEND", new Uint8Array(0)),
  ]);
}

/** Encodes light as big-endian 16-bit sRGB. */
function toWideSamples({ data, format }: FloatImage): Uint8Array {
  const bytes = new Uint8Array(2 * data.length), view = viewOf(bytes);
  for (let i = 0; i < data.length; i++) {
    const alpha = format === "rgba32f" && i % 4 === 3;
    view.setUint16(2 * i, Math.round(65535 * (alpha ? data[i] : linearToSrgb(data[i]))));
  }
  return bytes;
}
