// @internal Shared between modules; no part of the public API.
import { counted } from "./pixels.ts";
import type { ImageEncoderOptions } from "./codec_options.ts";
import type { FloatImage, Image } from "./image.ts";
import { isFloatImage } from "./image_format.ts";

/** The values that a way of storing floats can hold. */
export interface FloatRange {
  name: string;
  min: number;
  max: number;
}

/** The largest finite 32-bit float. */
const FLOAT_MAX = 3.4028234663852886e38;

export const FLOAT_RANGE: FloatRange = { name: "a float", min: -FLOAT_MAX, max: FLOAT_MAX };
export const HALF_RANGE: FloatRange = { name: "half float", min: -65504, max: 65504 };
export const RGB9E5_RANGE: FloatRange = { name: "RGB9E5", min: 0, max: 65408 };
export const RGBE_RANGE: FloatRange = { name: "RGBE", min: 0, max: 255 * 2 ** 119 };

/**
 * Clamps arrays to a range and turns NaN to 0, with one warning for all. Copies only if it must.
 */
export function fitRange(
  arrays: Float32Array[],
  { name, min, max }: FloatRange,
  { onNote, onWarning = onNote }: ImageEncoderOptions,
): Float32Array[] {
  let clamped = 0, nans = 0;
  const fitted = arrays.map((values) => {
    let result = values;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value >= min && value <= max) continue;
      if (result === values) result = values.slice();
      result[i] = value > max ? max : value < min ? min : 0;
      if (Number.isNaN(value)) nans++;
      // Filtering leaves a value at the limit a rounding error past it, which is no loss.
      else if (value < min || value > max * (1 + 1e-5)) clamped++;
    }
    return result;
  });
  if (clamped > 0) {
    const range = [min, max].map((limit) => Number(limit.toPrecision(5))).join(" to ");
    onWarning?.(`clamped ${counted(clamped, "value")} to the range of ${name}, ${range}`);
  }
  if (nans > 0) onWarning?.(`wrote ${counted(nans, "NaN value")} as 0`);
  return fitted;
}

/** Clamps images of one format to what sRGB can show, with one warning for all. */
export function fitToScreen(images: Image[], options: ImageEncoderOptions): Image[] {
  if (!isFloatImage(images[0])) return images;
  const floats = images as FloatImage[];
  return fitRange(floats.map(({ data }) => data), { name: "sRGB", min: 0, max: 1 }, options)
    .map((data, index) => ({ ...floats[index], data }));
}
