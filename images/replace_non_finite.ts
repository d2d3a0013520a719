import type { FloatImage } from "./image.ts";
import { imageFormatInfo } from "./image_format.ts";

/**
 * Replaces NaN and infinite components in place, and gives the number of pixels that had any.
 *
 * Each becomes the mean of its finite neighbours, or 0 without any. Those already replaced count,
 * so a sun that overflowed is filled from its rim.
 *
 * @example
 * ```ts
 * import { createImage, replaceNonFinite } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 3, height: 1, format: "gray32f", data: [1, NaN, 3] });
 * assertEquals(replaceNonFinite(image), 1);
 * assertEquals([...image.data], [1, 2, 3]);
 * ```
 */
export function replaceNonFinite(image: FloatImage): number {
  const { channels } = imageFormatInfo(image.format), { data } = image;
  let count = 0, lastPixel = -1;
  for (let i = 0; i < data.length; i++) {
    if (Number.isFinite(data[i])) continue;
    const pixel = Math.floor(i / channels);
    data[i] = meanAround(image, pixel, i, channels);
    if (pixel !== lastPixel) count++;
    lastPixel = pixel;
  }
  return count;
}

/** The mean of the finite values of one component in the pixels around a pixel, in its slice. */
function meanAround(image: FloatImage, pixel: number, index: number, channels: number): number {
  const { width, height, data } = image;
  const x = pixel % width, y = Math.floor(pixel / width) % height;
  let sum = 0, count = 0;
  for (let down = y > 0 ? -1 : 0; down <= (y < height - 1 ? 1 : 0); down++) {
    for (let across = x > 0 ? -1 : 0; across <= (x < width - 1 ? 1 : 0); across++) {
      const value = data[index + (down * width + across) * channels];
      if (!Number.isFinite(value)) continue;
      sum += value;
      count++;
    }
  }
  return count > 0 ? sum / count : 0;
}
