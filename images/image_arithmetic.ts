import { blankLike, describeSize, toByte } from "./pixels.ts";
import { convertImage } from "./convert_image.ts";
import type { Image } from "./image.ts";
import { imageFormatInfo, isFloatImage } from "./image_format.ts";

/** Where an operation on an image puts its result. */
export interface ImageOutput<T extends Image> {
  /** An image of the same size and format, which may be the input itself. Default a new one. */
  out?: T;
}

/** Refuses two images of different sizes. */
function checkSameSize(first: Image, second: Image): void {
  const sizes = [first, second].map(describeSize);
  if (sizes[0] !== sizes[1]) {
    throw new RangeError(`The images differ in size: ${sizes.join(" and ")}`);
  }
}

/** The error for two formats that do not go together. */
function incompatible(first: Image, second: Image): TypeError {
  return new TypeError(
    `The images' formats are incompatible: ${first.format} and ${second.format}`,
  );
}

/** The image to write a result to. */
function outputFor<T extends Image>(image: T, out: T | undefined): T {
  if (!out) return blankLike(image, image.format) as Image as T;
  checkSameSize(image, out);
  if (out.format !== image.format) throw incompatible(image, out);
  return out;
}

/** Applies a function, for which white is 1, to every component but alpha. */
function mapColors<T extends Image>(image: T, change: (value: number) => number, out?: T): T {
  const result = outputFor(image, out), source = image.data, { data } = result;
  const { channels, colorChannels, hasAlpha } = imageFormatInfo(image.format);
  const table = isFloatImage(image)
    ? undefined
    : Uint8Array.from({ length: 256 }, (_, byte) => toByte(255 * change(byte / 255)));
  for (let pixel = 0; pixel < source.length; pixel += channels) {
    const alpha = pixel + colorChannels;
    for (let i = pixel; i < alpha; i++) data[i] = table ? table[source[i]] : change(source[i]);
    if (hasAlpha) data[alpha] = source[alpha];
  }
  return result;
}

/**
 * Turns each colour component c into 1 − c, so that black and white swap. Alpha is kept.
 *
 * @example
 * ```ts
 * import { createImage, invertImage } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 1, height: 1, format: "grayAlpha8", data: [55, 9] });
 * assertEquals([...invertImage(image).data], [200, 9]);
 * ```
 */
export function invertImage<T extends Image>(image: T, options: ImageOutput<T> = {}): T {
  return mapColors(image, (value) => 1 - value, options.out);
}

/**
 * Multiplies each colour component by a factor. Alpha is kept.
 *
 * @example
 * ```ts
 * import { createImage, scaleImageColors } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 1, height: 1, data: [1, 2, 3] });
 * scaleImageColors(image, 2, { out: image });
 * assertEquals([...image.data], [2, 4, 6]);
 * ```
 */
export function scaleImageColors<T extends Image>(
  image: T,
  factor: number,
  options: ImageOutput<T> = {},
): T {
  return mapColors(image, (value) => value * factor, options.out);
}

/**
 * Raises each colour component to a power; 1 / 2.2 is the usual gamma correction. Alpha is kept.
 *
 * A negative component that has no real power becomes 0 rather than NaN.
 *
 * @example
 * ```ts
 * import { createImage, powImageColors } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 1, height: 1, data: [4, 9, -1] });
 * assertEquals([...powImageColors(image, 0.5).data], [2, 3, 0]);
 * ```
 */
export function powImageColors<T extends Image>(
  image: T,
  exponent: number,
  options: ImageOutput<T> = {},
): T {
  const whole = Number.isInteger(exponent);
  return mapColors(image, (value) => value < 0 && !whole ? 0 : value ** exponent, options.out);
}

/** How far {@linkcode lerpImages} goes, and where it puts its result. */
export interface LerpImagesOptions<T extends Image> extends ImageOutput<T> {
  /** 0 gives the first image and 1 the second. */
  amount: number;
}

/**
 * Blends two images, alpha too, as (1 − amount) × first + amount × second, in the first's format.
 *
 * Different sizes throw a `RangeError`. Bytes with floats throw a `TypeError`, since one is as a
 * rule sRGB and the other linear.
 *
 * @example
 * ```ts
 * import { createImage, lerpImages } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const black = createImage({ width: 1, height: 1 });
 * const color = createImage({ width: 1, height: 1, data: [4, 8, 12] });
 * assertEquals([...lerpImages(black, color, { amount: 0.25 }).data], [1, 2, 3]);
 * ```
 */
export function lerpImages<T extends Image>(
  first: T,
  second: Image,
  options: LerpImagesOptions<T>,
): T {
  const { amount, out } = options, float = isFloatImage(first);
  checkSameSize(first, second);
  if (isFloatImage(second) !== float) throw incompatible(first, second);
  if (!Number.isFinite(amount)) throw new TypeError(`The amount must be a number, not ${amount}`);
  const from = first.data;
  const to = (second.format === first.format ? second : convertImage(second, first.format)).data;
  const result = outputFor(first, out), { data } = result;
  for (let i = 0; i < data.length; i++) {
    const value = (1 - amount) * from[i] + amount * to[i];
    data[i] = float ? value : toByte(value);
  }
  return result;
}
