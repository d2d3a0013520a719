import { blankLike, luminance, toByte } from "./pixels.ts";
import type { Image, ImageFormat } from "./image.ts";
import { imageFormatInfo, type ImageOf } from "./image_format.ts";

/**
 * Copies an image into another format.
 *
 * A byte of 255 is a float of 1, with no transfer curve; going to bytes rounds and clamps. Colour
 * becomes grey by its Rec. 709 luminance. Alpha is dropped, or added as opaque.
 *
 * @example
 * ```ts
 * import { convertImage, createImage } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 1, height: 1, data: [-1, 0.5, 7] });
 * assertEquals([...convertImage(image, "rgba8").data], [0, 128, 255, 255]);
 * ```
 */
export function convertImage<F extends ImageFormat>(image: Image, format: F): ImageOf<F> {
  const result = blankLike(image, format);
  const source = image.data, target = result.data;
  if (image.format === format) {
    target.set(source);
    return result;
  }
  const from = imageFormatInfo(image.format), to = imageFormatInfo(format);
  const scale = to.white / from.white;
  const store = to.white === 255 ? toByte : (value: number) => value;
  const step = from.colorChannels === 3 ? 1 : 0;
  for (let i = 0, j = 0; i < source.length; i += from.channels, j += to.channels) {
    const red = source[i], green = source[i + step], blue = source[i + 2 * step];
    if (to.colorChannels === 1) target[j] = store(luminance(red, green, blue) * scale);
    else {
      target[j] = store(red * scale);
      target[j + 1] = store(green * scale);
      target[j + 2] = store(blue * scale);
    }
    if (!to.hasAlpha) continue;
    const alpha = from.hasAlpha ? source[i + from.colorChannels] : from.white;
    target[j + to.colorChannels] = store(alpha * scale);
  }
  return result;
}

/**
 * Gives `target` the size and the pixels of `source`, converted to the format it already has.
 *
 * Its array is kept if it is of the right length, and replaced otherwise.
 *
 * @example
 * ```ts
 * import { assignImage, createImage } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const target = createImage({ width: 1, height: 1, format: "gray8" });
 * assignImage(target, createImage({ width: 2, height: 1, format: "gray32f", data: [0, 1] }));
 * assertEquals([target.width, ...target.data], [2, 0, 255]);
 * ```
 */
export function assignImage(target: Image, source: Image): void {
  const { width, height, depth, data } = convertImage(source, target.format);
  Object.assign(target, { width, height, depth });
  if (target.data.length === data.length) target.data.set(data);
  else target.data = data;
}
