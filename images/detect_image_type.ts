import { toLatin1 } from "./bytes.ts";

/** The kinds of image file that can be decoded. */
export type ImageFileType =
  | "hdr"
  | "exr"
  | "pfm"
  | "png"
  | "jpeg"
  | "webp"
  | "avif"
  | "gif"
  | "bmp"
  | "tga"
  | "ktx2"
  | "ktx"
  | "dds"
  | "chdr";

/** The lengths that the versions of BMP give their second header. */
const BMP_HEADERS = [12, 40, 52, 56, 108, 124];

/** TGA has no signature, but few other files start with a header that makes sense as one. */
function isTga(bytes: Uint8Array): boolean {
  const [, hasMap, type, , , low, high, mapBits] = bytes, entries = low | high;
  const isMapSound = hasMap === 1
    ? entries > 0 && [15, 16, 24, 32].includes(mapBits)
    : hasMap === 0 && entries === 0 && type % 8 !== 1;
  return [1, 2, 3, 9, 10, 11].includes(type) && isMapSound && (bytes[12] | bytes[13]) > 0 &&
    (bytes[14] | bytes[15]) > 0;
}

/**
 * The kind of image file that bytes start, or undefined. The first 16 bytes are enough.
 *
 * @example
 * ```ts
 * import { detectImageType } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(detectImageType(new TextEncoder().encode("#?RADIANCE\n")), "hdr");
 * assertEquals(detectImageType(new TextEncoder().encode("#VRML V2.0 utf8")), undefined);
 * ```
 */
export function detectImageType(bytes: Uint8Array): ImageFileType | undefined {
  const head = toLatin1(bytes.subarray(0, 16));
  if (/^#\?[A-Za-z]/.test(head)) return "hdr";
  if (head.startsWith("v/1\x01")) return "exr";
  if (/^P[Ff]\s/.test(head)) return "pfm";
  if (head.startsWith("\x89PNG\r\n\x1a\n")) return "png";
  if (head.startsWith("\xff\xd8\xff")) return "jpeg";
  if (/^RIFF.{4}WEBP/s.test(head)) return "webp";
  if (/^.{4}ftyp(avif|avis)/s.test(head)) return "avif";
  if (head.startsWith("\xabKTX 20\xbb")) return "ktx2";
  if (head.startsWith("\xabKTX 11\xbb")) return "ktx";
  if (head.startsWith("DDS ")) return "dds";
  if (head.startsWith("CHDR")) return "chdr";
  if (/^GIF8[79]a/.test(head)) return "gif";
  if (head.startsWith("BM") && BMP_HEADERS.includes(bytes[14]) && bytes[15] === 0) return "bmp";
  if (isTga(bytes)) return "tga";
}
