import { decodeJpeg } from "./_decode_jpeg.ts";
import { decodePng } from "./_decode_png.ts";
import { decodeRadiance } from "./_decode_radiance.ts";
import { badImage } from "./_decoding.ts";
import { decodePfm } from "./_decode_pfm.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import { detectImageType } from "./detect_image_type.ts";

export async function decodeLevels(bytes: Uint8Array, options: DecodeImageOptions) {
  const type = detectImageType(bytes);
  const decode = type &&
    ({ hdr: decodeRadiance, png: decodePng, jpeg: decodeJpeg, pfm: decodePfm } as const)[
      type as "png"
    ];
  if (!decode) throw badImage("not an image of a known kind", options);
  return { levels: [await decode(bytes, options)] };
}
