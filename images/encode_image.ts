import { encodeTexture, isContainer } from "./encode_texture.ts";
import { checkPicture } from "./pixels.ts";
import type { ImageEncoderOptions, TexelEncoding } from "./codec_options.ts";
import type { ImageFileType } from "./detect_image_type.ts";
import { encodeExr } from "./encode_exr.ts";
import { encodePfm } from "./encode_pfm.ts";
import { encodePng } from "./encode_png.ts";
import { encodeRadiance } from "./encode_radiance.ts";
import type { Image } from "./image.ts";

/** The file that {@linkcode encodeImage} writes. */
export interface EncodeImageOptions extends ImageEncoderOptions {
  /** The kind of file. */
  format: Exclude<ImageFileType, "jpeg" | "webp" | "avif" | "gif" | "bmp" | "tga">;
  /**
   * How a texel is stored. KTX2, KTX and DDS have all four, by default `"half"` for floats and
   * `"byte"` for bytes. OpenEXR has `"half"`, the default, and `"float"`. The rest have no choice.
   */
  encoding?: TexelEncoding;
}

/**
 * Encodes a picture as a file of the given kind. Floats are linear light and bytes are sRGB.
 *
 * @example
 * ```ts
 * import { createImage, detectImageType, encodeImage } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const file = await encodeImage(createImage({ width: 2, height: 2 }), { format: "exr" });
 * assertEquals(detectImageType(file), "exr");
 * ```
 */
export async function encodeImage(
  image: Image,
  options: EncodeImageOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  const { format, encoding, onWarning = options.onNote } = options;
  checkPicture(image, "An image file");
  if (isContainer(format)) return encodeTexture([image], format, options);
  if (format === "exr") {
    return await encodeExr(image, { encoding: encoding as "half" | "float", onWarning });
  }
  if (!["hdr", "pfm", "png"].includes(format)) {
    throw new TypeError(
      `Unknown file format "${format}": use ktx2, ktx, dds, chdr, hdr, exr, pfm or png`,
    );
  }
  if (encoding && encoding !== { png: "byte", pfm: "float", hdr: undefined }[format]) {
    throw new TypeError(`A ${format} file cannot have the encoding "${encoding}"`);
  }
  if (format === "png") return await encodePng(image, { onWarning });
  return format === "pfm" ? encodePfm(image) : encodeRadiance(image, options);
}
