import { decodeTexture } from "./_decode_texture.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { Image } from "./image.ts";

/**
 * Decodes a Radiance, OpenEXR, PFM, PNG, JPEG, KTX2, KTX or DDS file, told apart by its content.
 *
 * Floats are linear light; bytes are as stored, which as a rule is sRGB. A texture container gives
 * its largest level, of depth 6 if it holds a cube map. A bad file throws an `InputError`.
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
  options: DecodeImageOptions = {},
): Promise<Image> {
  return (await decodeTexture(bytes, options)).levels[0];
}
