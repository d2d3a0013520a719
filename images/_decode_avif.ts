import { parseAvifHeader } from "./_avif_header.ts";
import { checkSize, warn } from "./decoding.ts";
import { decodeWithCodec, usesBrowser } from "./_decode_with_codec.ts";
import { blankLike } from "./pixels.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import { flipImage } from "./flip_image.ts";
import type { ByteImage, Image } from "./image.ts";
import { imageFormatInfo } from "./image_format.ts";

/** Decodes the main picture of an AVIF file to bytes, turned and mirrored as the file says. */
export async function decodeAvif(bytes: Uint8Array, options: DecodeImageOptions): Promise<Image> {
  const header = parseAvifHeader(bytes, options), { hasAlpha, turns, flip } = header;
  checkSize(header, options);
  let image = await decodeWithCodec(bytes, { codec: "avif", hasAlpha }, options);
  if (header.highRange && !options.ignoreColorSpace) {
    warn("the AVIF's PQ or HLG curve is not applied; its values are taken as sRGB", options);
  }
  if (usesBrowser()) return image;
  for (let turn = 0; turn < turns; turn++) image = turnLeft(image);
  return flip ? flipImage(image, flip) : image;
}

/** A picture turned by a quarter, counter-clockwise. */
function turnLeft({ width, height, format, data }: ByteImage): ByteImage {
  const turned = blankLike({ width: height, height: width, depth: 1 }, format);
  const { channels } = imageFormatInfo(format);
  for (let x = width - 1, j = 0; x >= 0; x--) {
    for (let i = x * channels; i < data.length; i += width * channels) {
      for (let channel = 0; channel < channels; channel++) turned.data[j++] = data[i + channel];
    }
  }
  return turned;
}
