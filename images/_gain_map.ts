// An Ultra HDR file is a JPEG for ordinary screens, and after it one that says how much brighter
// each pixel really is.
import { InputError } from "../streams/input_error.ts";
import { warn } from "./decoding.ts";
import { type GainCurve, readGainCurves } from "./_gain_curves.ts";
import { blankLike } from "./pixels.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { ByteImage, FloatImage, Image } from "./image.ts";
import { imageFormatInfo } from "./image_format.ts";
import { srgbToLinear } from "./srgb.ts";

/** Cameras also append previews and depth maps. */
const MAX_PICTURES = 16;
/** The steps of a gain table for each level of the map, as levels are interpolated. */
const FINE = 16;

/** The light of a picture, if a gain map lies in the `rest` of its file; else the picture. */
export function applyGainMap(
  picture: ByteImage,
  { rest, decode }: { rest: Uint8Array; decode: (file: Uint8Array) => ByteImage },
  options: DecodeImageOptions,
): Image {
  for (let at = -1, count = 0; count < MAX_PICTURES && (at = rest.indexOf(0xff, at + 1)) >= 0;) {
    if (rest[at + 1] !== 0xd8 || rest[at + 2] !== 0xff) continue;
    count++;
    try {
      const curves = readGainCurves(rest.subarray(at), options);
      if (curves) return brighten(picture, decode(rest.subarray(at)), curves);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(`the gain map is left out, and so is all light above white: ${error.reason}`, options);
      break;
    }
  }
  return picture;
}

/** Where each of `count` pixels lies between two of a map's `size`. */
function placesIn(size: number, count: number): Float64Array {
  const place = (i: number) => Math.max(0, Math.min(size - 1, (i + 0.5) * size / count - 0.5));
  return Float64Array.from({ length: count }, (_, i) => place(i));
}

/** Applies the whole gain. The map may be smaller than the picture, and may be grey. */
function brighten(picture: ByteImage, map: ByteImage, curves: GainCurve[]): FloatImage {
  const { width, height } = picture, light = blankLike(picture, "rgb32f");
  const [step, mapStep] = [picture, map].map(({ format }) => imageFormatInfo(format).channels);
  const columns = placesIn(map.width, width), rows = placesIn(map.height, height);
  const levels = new Float32Array(map.width + 1);
  for (const [c, { min, max, gamma, baseOffset, lightOffset }] of curves.entries()) {
    const bases = Float64Array.from({ length: 256 }, (_, i) => srgbToLinear(i / 255) + baseOffset);
    const gains = Float64Array.from(
      { length: 255 * FINE + 1 },
      (_, i) => 2 ** (min + (max - min) * (i / 255 / FINE) ** (1 / gamma)),
    );
    for (let y = 0; y < height; y++) {
      const top = Math.floor(rows[y]), down = rows[y] - top;
      const [upper, lower] = [top, Math.ceil(rows[y])].map((row) => row * map.width * mapStep);
      for (let x = 0, i = c % mapStep; x < map.width; x++, i += mapStep) {
        levels[x] = FINE * (map.data[upper + i] * (1 - down) + map.data[lower + i] * down);
      }
      for (let x = 0, i = y * width; x < width; x++, i++) {
        const left = columns[x] | 0, across = columns[x] - left;
        const gain = gains[levels[left] * (1 - across) + levels[left + 1] * across + 0.5 | 0];
        const base = bases[picture.data[i * step + c % step]];
        light.data[3 * i + c] = Math.max(0, base * gain - lightOffset);
      }
    }
  }
  return light;
}
