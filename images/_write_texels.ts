import { bytesOf } from "./bytes.ts";
import { toLinearRgb } from "./cube.ts";
import { fitRange, fitToScreen, FLOAT_RANGE, HALF_RANGE, RGB9E5_RANGE } from "./fit_range.ts";
import { packSharedExponent, toHalves } from "./packed_floats.ts";
import type { ImageEncoderOptions, TexelEncoding } from "./codec_options.ts";
import { convertImage } from "./convert_image.ts";
import type { Image } from "./image.ts";
import { toLinearImage, toSrgbImage } from "./srgb.ts";

/** A texture ready for a container. Texels are RGBA, which every GPU samples, unless RGB9E5. */
export interface PackedTexture {
  width: number;
  height: number;
  faces: 1 | 6;
  encoding: TexelEncoding;
  /** Each level's faces, one after the other, in arrays that the writer may change. */
  levels: Uint8Array[];
}

/** The bytes in a packed texel, and in the unit whose byte order matters. */
export const TEXEL_SIZES: Record<TexelEncoding, { texel: number; word: number }> = {
  byte: { texel: 4, word: 1 },
  half: { texel: 8, word: 2 },
  float: { texel: 16, word: 4 },
  rgb9e5: { texel: 4, word: 4 },
};

/** Packs the levels of a texture, with one warning for all that does not fit. */
export function writeTexels(
  levels: Image[],
  encoding: TexelEncoding,
  options: ImageEncoderOptions,
): Uint8Array[] {
  if (encoding === "byte") {
    return fitToScreen(levels, options).map((level) =>
      convertImage(toSrgbImage(level), "rgba8").data
    );
  }
  if (encoding === "rgb9e5") {
    return fitRange(levels.map((level) => toLinearRgb(level).data), RGB9E5_RANGE, options)
      .map((rgb) => bytesOf(packSharedExponent(rgb, 9)));
  }
  if (encoding === "half" && levels.every(({ format }) => format === "rgb32f")) {
    return fitRange(levels.map(({ data }) => data as Float32Array), HALF_RANGE, options)
      .map((rgb) => bytesOf(withAlpha(toHalves(rgb))));
  }
  const rgba = levels.map((level) => convertImage(toLinearImage(level), "rgba32f").data);
  return encoding === "half"
    ? fitRange(rgba, HALF_RANGE, options).map((values) => bytesOf(toHalves(values)))
    : fitRange(rgba, FLOAT_RANGE, options).map(bytesOf);
}

/** Halves of RGB as opaque RGBA, which is quicker than adding alpha to the floats. */
function withAlpha(rgb: Uint16Array): Uint16Array {
  const rgba = new Uint32Array(rgb.length / 3 * 2), one = 0x3c00;
  for (let i = 0, j = 0; i < rgb.length; i += 3) {
    rgba[j++] = rgb[i] | rgb[i + 1] << 16;
    rgba[j++] = rgb[i + 2] | one << 16;
  }
  return new Uint16Array(rgba.buffer);
}
