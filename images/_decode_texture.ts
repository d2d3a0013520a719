import { decodeDds } from "./_decode_dds.ts";
import { decodeExr } from "./_decode_exr.ts";
import { decodeJpeg } from "./_decode_jpeg.ts";
import { decodeKtx } from "./_decode_ktx.ts";
import { decodeKtx2 } from "./_decode_ktx2.ts";
import { decodePfm } from "./_decode_pfm.ts";
import { decodePng } from "./_decode_png.ts";
import { decodeRadiance } from "./_decode_radiance.ts";
import { badImage } from "./_decoding.ts";
import type { Texture } from "./_texture.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import { detectImageType } from "./detect_image_type.ts";

/** The length of the longest signature. */
const SIGNATURE_BYTES = 8;

/** Decodes all that a file of any known kind holds. */
export async function decodeTexture(
  bytes: Uint8Array,
  options: DecodeImageOptions,
): Promise<Texture> {
  if (!(bytes instanceof Uint8Array)) throw new TypeError("An image file must be a Uint8Array");
  options.signal?.throwIfAborted();
  switch (detectImageType(bytes)) {
    case "hdr":
      return { levels: [decodeRadiance(bytes, options)], finite: true };
    case "pfm":
      return { levels: [decodePfm(bytes, options)] };
    case "png":
      return { levels: [await decodePng(bytes, options)], finite: true };
    case "jpeg":
      return { levels: [await decodeJpeg(bytes, options)], finite: true };
    case "exr":
      return await decodeExr(bytes, options);
    case "ktx2":
      return await decodeKtx2(bytes, options);
    case "ktx":
      return decodeKtx(bytes, options);
    case "dds":
      return decodeDds(bytes, options);
  }
  if (bytes.length < SIGNATURE_BYTES) {
    throw badImage(`the file is ${bytes.length ? "truncated, or not an image" : "empty"}`, options);
  }
  throw badImage("not a Radiance, OpenEXR, PFM, PNG, JPEG, KTX2, KTX or DDS image", options);
}
