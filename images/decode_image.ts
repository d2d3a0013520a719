import { decodeTexture } from "./decode_texture.ts";
import { checkOut } from "./decoding.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { Image } from "./image.ts";

/**
 * Decodes a Radiance, OpenEXR, PFM, PNG, JPEG, WebP, AVIF, GIF, BMP, TGA, KTX2, KTX or DDS file.
 *
 * Floats are linear light; bytes are as stored, which as a rule is sRGB. A texture container gives
 * its largest level, of depth 6 if it holds a cube map. A bad file throws an `InputError`.
 *
 * `out` is an image of the file's size and format to fill and return, as for the frames of a
 * sequence. A Radiance file then needs no new memory. A file that does not fit throws a `RangeError`,
 * and a bad one may leave `out` partly filled.
 *
 * @example
 * ```ts
 * import { decodeImage } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const header = new TextEncoder().encode("#?RADIANCE\n\n-Y 1 +X 1\n");
 * const image = await decodeImage(Uint8Array.of(...header, 128, 64, 32, 131));
 * assertEquals([image.format, ...image.data], ["rgb32f", 4, 2, 1]);
 * ```
 */
export async function decodeImage(
  bytes: Uint8Array,
  options: DecodeImageOptions & { out?: Image } = {},
): Promise<Image> {
  const { out, window = "data" } = options;
  const [image] = (await decodeTexture(bytes, { ...options, window, levels: 1 })).levels;
  if (!out || out === image) return image;
  checkOut(out, image, options).data.set(image.data);
  return out;
}
