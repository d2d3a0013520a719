import { blankLike, toByte } from "./pixels.ts";
import { byteCurve, decodeCurve, encodeCurve } from "./_srgb_curve.ts";
import { convertImage } from "./convert_image.ts";
import type { ByteImage, FloatImage, Image } from "./image.ts";
import { imageFormatInfo, isFloatImage } from "./image_format.ts";

const BYTE_FORMATS = { gray32f: "gray8", rgb32f: "rgb8", rgba32f: "rgba8" } as const;

/**
 * Decodes an sRGB component, from 0 to 1, to linear light.
 *
 * @example
 * ```ts
 * import { srgbToLinear } from "@cubelight/std/images";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * assertAlmostEquals(srgbToLinear(0.5), 0.214, 1e-3);
 * ```
 */
export function srgbToLinear(value: number): number {
  return decodeCurve(value);
}

/**
 * Encodes linear light, from 0 to 1, as an sRGB component.
 *
 * @example
 * ```ts
 * import { linearToSrgb } from "@cubelight/std/images";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * assertAlmostEquals(linearToSrgb(0.214), 0.5, 1e-3);
 * ```
 */
export function linearToSrgb(value: number): number {
  return encodeCurve(value);
}

/**
 * An image as linear light: bytes are decoded from sRGB, and a float image is returned itself.
 *
 * @example
 * ```ts
 * import { createImage, toLinearImage } from "@cubelight/std/images";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const image = createImage({ width: 1, height: 1, format: "gray8", data: [188] });
 * assertAlmostEquals(toLinearImage(image).data[0], 0.5, 0.005);
 * ```
 */
export function toLinearImage(image: Image): FloatImage {
  if (isFloatImage(image)) return image;
  // No float format is grey with alpha.
  const { data: bytes, format } = image.format === "grayAlpha8"
    ? convertImage(image, "rgba8")
    : image;
  const result = blankLike(
    image,
    format === "gray8" ? "gray32f" : format === "rgb8" ? "rgb32f" : "rgba32f",
  );
  const table = byteCurve("srgb").lights;
  const { data } = result;
  for (let i = 0; i < bytes.length; i++) data[i] = table[bytes[i]];
  if (format === "rgba8") { for (let i = 3; i < bytes.length; i += 4) data[i] = bytes[i] / 255; }
  return result;
}

/**
 * An image as sRGB bytes: floats are encoded and clamped, and a byte image is returned itself.
 *
 * @example
 * ```ts
 * import { createImage, toSrgbImage } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 1, height: 1, data: [0, 0.5, 9] });
 * assertEquals([...toSrgbImage(image).data], [0, 188, 255]);
 * ```
 */
export function toSrgbImage(image: Image): ByteImage {
  if (!isFloatImage(image)) return image;
  const result = blankLike(image, BYTE_FORMATS[image.format]);
  const { lowest, ceilings } = byteCurve("srgb"), light = image.data, bytes = result.data;
  for (let i = 0; i < light.length; i++) {
    const value = light[i];
    if (value >= 1) bytes[i] = 255;
    else if (value > 0) {
      const byte = lowest[Math.floor(value * lowest.length)];
      bytes[i] = value < ceilings[byte] ? byte : byte + 1;
    }
  }
  if (imageFormatInfo(image.format).hasAlpha) {
    for (let i = 3; i < light.length; i += 4) bytes[i] = toByte(255 * light[i]);
  }
  return result;
}
