import { badImage, checkSize } from "./decoding.ts";
import type { ExrHeader } from "./_exr_header.ts";
import { blankLike, describeSize, pixelCount } from "./pixels.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { FloatImage } from "./image.ts";
import { imageFormatInfo } from "./image_format.ts";

/** An empty frame costs a file nothing, so a large one must be in some proportion to the data. */
const FREE_PIXELS = 4096 * 2048, MAX_GROWTH = 4096;

/** The pixels of a data window as its display window shows them: cut off, or on black. */
export function toDisplayWindow(
  image: FloatImage,
  { x, y, width, height }: ExrHeader["display"],
  options: DecodeImageOptions,
): FloatImage {
  if (x === 0 && y === 0 && width === image.width && height === image.height) return image;
  const size = { width, height, depth: 1 };
  checkSize(size, options);
  if (pixelCount(size) > Math.max(FREE_PIXELS, MAX_GROWTH * pixelCount(image))) {
    const sizes = `${describeSize(size)} is over ${MAX_GROWTH} times its data, ${
      describeSize(image)
    }`;
    throw badImage(`the display window of ${sizes}`, options);
  }
  const shown = blankLike(size, image.format);
  const { channels } = imageFormatInfo(image.format);
  const left = Math.max(0, x), count = Math.min(image.width, x + width) - left;
  for (let row = Math.max(0, y); count > 0 && row < Math.min(image.height, y + height); row++) {
    const start = (row * image.width + left) * channels;
    const line = image.data.subarray(start, start + count * channels);
    shown.data.set(line, ((row - y) * width + left - x) * channels);
  }
  return shown;
}
