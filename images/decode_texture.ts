// @internal Shared between modules; no part of the public API.
import { badImage } from "./decoding.ts";
import type { DecodeTextureOptions, Texture } from "./texture.ts";
import { detectImageType, type ImageFileType } from "./detect_image_type.ts";
import type { Image } from "./image.ts";

/** The length of the longest signature. */
const SIGNATURE_BYTES = 12;

type Decoder = (
  bytes: Uint8Array,
  options: DecodeTextureOptions,
) => Image | Texture | Promise<Image | Texture>;

/** The decoder of a kind of file, which is imported only now. */
async function importDecoder(type: ImageFileType): Promise<Decoder> {
  switch (type) {
    case "hdr":
      return (await import("./_decode_radiance.ts")).decodeRadiance;
    case "pfm":
      return (await import("./_decode_pfm.ts")).decodePfm;
    case "png":
      return (await import("./_decode_png.ts")).decodePng;
    case "jpeg":
      return (await import("./_decode_jpeg.ts")).decodeJpeg;
    case "webp":
      return (await import("./_decode_webp.ts")).decodeWebp;
    case "avif":
      return (await import("./_decode_avif.ts")).decodeAvif;
    case "gif":
      return (await import("./_decode_gif.ts")).decodeGif;
    case "bmp":
      return (await import("./_decode_bmp.ts")).decodeBmp;
    case "tga":
      return (await import("./_decode_tga.ts")).decodeTga;
    case "exr":
      return (await import("./_decode_exr.ts")).decodeExr;
    case "ktx2":
      return (await import("./_decode_ktx2.ts")).decodeKtx2;
    case "ktx":
      return (await import("./_decode_ktx.ts")).decodeKtx;
    case "dds":
      return (await import("./_decode_dds.ts")).decodeDds;
    case "chdr":
      return (await import("./_decode_chdr.ts")).decodeChdr;
  }
}

/** Decodes all that a file of any known kind holds. */
export async function decodeTexture(
  bytes: Uint8Array,
  options: DecodeTextureOptions,
): Promise<Texture> {
  if (!(bytes instanceof Uint8Array)) throw new TypeError("An image file must be a Uint8Array");
  options.signal?.throwIfAborted();
  const type = detectImageType(bytes);
  if (type) {
    const decoded = await (await importDecoder(type))(bytes, options);
    return "levels" in decoded ? decoded : { levels: [decoded], finite: type !== "pfm" };
  }
  if (bytes.length < SIGNATURE_BYTES) {
    throw badImage(`the file is ${bytes.length ? "truncated, or not an image" : "empty"}`, options);
  }
  throw badImage(
    "not a Radiance, OpenEXR, PFM, PNG, JPEG, WebP, AVIF, GIF, BMP, TGA, KTX2, KTX, DDS or CHDR image",
    options,
  );
}
