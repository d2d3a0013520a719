import type { Image, ImageFormat } from "./image.ts";
import { imageFormatInfo, type ImageOf } from "./image_format.ts";

/** What {@linkcode createImage} makes. */
export interface CreateImageOptions<F extends ImageFormat = ImageFormat> {
  /** Pixels in a row. */
  width: number;
  /** Rows in a slice. */
  height: number;
  /** Slices. Default 1. */
  depth?: number;
  /** Default `"rgb32f"`. */
  format?: F;
  /**
   * The components. An array of the format's own type is shared, any other copied. Default zeros.
   */
  data?: ArrayLike<number>;
}

/**
 * Makes an image, black or over the given components.
 *
 * @example
 * ```ts
 * import { createImage } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 4, height: 2 });
 * assertEquals([image.format, image.data.length], ["rgb32f", 24]);
 * ```
 */
export function createImage<F extends ImageFormat = "rgb32f">(
  options: CreateImageOptions<F>,
): ImageOf<F> {
  const { width, height, depth = 1, format = "rgb32f", data: given } = options;
  const size = `${width}×${height}×${depth}`;
  if (![width, height, depth].every((extent) => Number.isInteger(extent) && extent >= 0)) {
    throw new RangeError(`An image's size must be whole and not negative, not ${size}`);
  }
  const { channels, white } = imageFormatInfo(format);
  const length = width * height * depth * channels;
  if (given && given.length !== length) {
    throw new RangeError(`A ${size} ${format} image has ${length} components, not ${given.length}`);
  }
  let data: Image["data"];
  if (white === 1) {
    data = given instanceof Float32Array ? given : new Float32Array(length);
    if (given && given !== data) data.set(given);
  } else if (given instanceof Uint8Array) data = given;
  else data = given ? new Uint8Array(new Uint8ClampedArray(given).buffer) : new Uint8Array(length);
  return { width, height, depth, format, data } as ImageOf<F>;
}
