import { toByte } from "./pixels.ts";
import { convertImage } from "./convert_image.ts";
import { createImage } from "./create_image.ts";
import type { Image, ImageFormat } from "./image.ts";
import { type PixelPosition, pixelView } from "./image_views.ts";

/**
 * Red, green, blue and, if it is there, alpha. In a `Uint8Array` or `Uint8ClampedArray` white is
 * 255; in any other array it is 1.
 */
export type PixelColor = ArrayLike<number>;

/** A colour as a pixel of some format would hold it. */
function toPixel(color: PixelColor, format: ImageFormat): Image["data"] {
  if (color.length !== 3 && color.length !== 4) {
    throw new RangeError(`A colour has 3 or 4 components, not ${color.length}`);
  }
  const bytes = color instanceof Uint8Array || color instanceof Uint8ClampedArray;
  const given = `${color.length === 3 ? "rgb" : "rgba"}${bytes ? "8" : "32f"}` as const;
  return convertImage(createImage({ width: 1, height: 1, format: given, data: color }), format)
    .data;
}

/**
 * The colour of a pixel as red, green, blue and alpha, where white is 1, whatever the format.
 *
 * @example
 * ```ts
 * import { createImage, getPixelColor } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 1, height: 1, format: "gray8", data: [255] });
 * assertEquals(getPixelColor(image, { x: 0, y: 0 }), [1, 1, 1, 1]);
 * ```
 */
export function getPixelColor(
  image: Image,
  position: PixelPosition,
): [number, number, number, number] {
  const data = pixelView(image, position);
  const pixel = createImage({ width: 1, height: 1, format: image.format, data });
  const [red, green, blue, alpha] = convertImage(pixel, "rgba32f").data;
  return [red, green, blue, alpha];
}

/**
 * Sets one pixel to a colour, converted to the image's format.
 *
 * @example
 * ```ts
 * import { createImage, setPixelColor } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 1, height: 1, format: "rgb8" });
 * setPixelColor(image, { x: 0, y: 0, color: [1, 0.5, 0] });
 * assertEquals([...image.data], [255, 128, 0]);
 * ```
 */
export function setPixelColor(image: Image, pixel: PixelPosition & { color: PixelColor }): void {
  pixelView(image, pixel).set(toPixel(pixel.color, image.format));
}

/**
 * Sets every pixel to one colour, of bytes or of floats.
 *
 * @example
 * ```ts
 * import { clearImage, createImage } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 1, height: 1 });
 * clearImage(image, Uint8Array.of(255, 0, 255, 255));
 * assertEquals([...image.data], [1, 0, 1]);
 * ```
 */
export function clearImage({ data, format }: Image, color: PixelColor): void {
  const pixel = toPixel(color, format);
  data.set(pixel.subarray(0, data.length));
  for (let filled = pixel.length; filled < data.length; filled *= 2) {
    data.copyWithin(filled, 0, filled);
  }
}

/**
 * Whether every pixel is exactly what {@linkcode clearImage} would make it with this colour.
 *
 * @example
 * ```ts
 * import { createImage, isImageClear } from "@cubelight/std/images";
 * import { assert } from "@std/assert";
 *
 * assert(isImageClear(createImage({ width: 2, height: 2 }), [0, 0, 0]));
 * ```
 */
export function isImageClear({ data, format }: Image, color: PixelColor): boolean {
  const pixel = toPixel(color, format);
  for (let i = 0; i < data.length; i++) if (data[i] !== pixel[i % pixel.length]) return false;
  return true;
}

/**
 * The weighted sum of pixels of one format, such as the four under a bilinear sample.
 *
 * It is bytes, rounded and clamped, if the colours are `Uint8Array`s, and floats otherwise.
 *
 * @example
 * ```ts
 * import { mixColors } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const colors = [[4, 0, 0], [0, 4, 0], [0, 0, 4], [4, 4, 4]];
 * assertEquals([...mixColors(colors, [0.5, 0.25, 0, 0.25])], [3, 2, 1]);
 * ```
 */
export function mixColors(
  colors: readonly ArrayLike<number>[],
  weights: ArrayLike<number>,
): Uint8Array | Float32Array {
  if (colors.length === 0 || colors.length !== weights.length) {
    throw new RangeError(`Cannot mix ${colors.length} colours by ${weights.length} weights`);
  }
  const { length } = colors[0], bytes = colors[0] instanceof Uint8Array;
  if (colors.some((color) => color.length !== length || color instanceof Uint8Array !== bytes)) {
    throw new TypeError("The colours to mix must be of one format");
  }
  const sums = Array.from(
    { length },
    (_, channel) => colors.reduce((sum, color, i) => sum + weights[i] * color[channel], 0),
  );
  return bytes ? Uint8Array.from(sums, toByte) : Float32Array.from(sums);
}
