import type { FloatFormat, FloatImage, Image, ImageFormat } from "./image.ts";

const CHANNELS: Record<ImageFormat, number> = {
  gray8: 1,
  grayAlpha8: 2,
  rgb8: 3,
  rgba8: 4,
  gray32f: 1,
  rgb32f: 3,
  rgba32f: 4,
};

/** What a pixel of some format is made of. */
export interface ImageFormatInfo {
  /** Components in a pixel, alpha included. */
  channels: number;
  /** Components in a pixel, alpha left out: 1 or 3. */
  colorChannels: number;
  /** Whether the last component is alpha. */
  hasAlpha: boolean;
  /** The size of a pixel. */
  bytesPerPixel: number;
  /** The stored value that stands for full intensity: 1 or 255. */
  white: number;
}

/**
 * Describes a format: its component count, its pixel size and whether it has alpha.
 *
 * @example
 * ```ts
 * import { imageFormatInfo } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(imageFormatInfo("rgb32f").bytesPerPixel, 12);
 * assertEquals(imageFormatInfo("grayAlpha8").channels, 2);
 * ```
 */
export function imageFormatInfo(format: ImageFormat): ImageFormatInfo {
  if (!Object.hasOwn(CHANNELS, format)) {
    throw new TypeError(
      `Unknown image format "${format}": use ${Object.keys(CHANNELS).join(", ")}`,
    );
  }
  const channels = CHANNELS[format];
  const hasAlpha = channels % 2 === 0;
  const float = format.endsWith("32f");
  return {
    channels,
    colorChannels: hasAlpha ? channels - 1 : channels,
    hasAlpha,
    bytesPerPixel: float ? 4 * channels : channels,
    white: float ? 1 : 255,
  };
}

/**
 * Whether an image holds floats rather than bytes.
 *
 * @example
 * ```ts
 * import { createImage, isFloatImage } from "@cubelight/std/images";
 * import { assert } from "@std/assert";
 *
 * assert(isFloatImage(createImage({ width: 1, height: 1 })));
 * ```
 */
export function isFloatImage(image: Image): image is FloatImage {
  return image.format.endsWith("32f");
}

/** The kind of image that has a given format. */
export type ImageOf<F extends ImageFormat> = F extends FloatFormat ? FloatImage
  : Exclude<Image, FloatImage>;
