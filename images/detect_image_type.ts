import { toLatin1 } from "./_bytes.ts";
import { PNG_SIGNATURE } from "./_png_chunks.ts";

/** The kinds of image file that can be decoded. */
export type ImageFileType = "hdr" | "exr" | "pfm" | "png" | "jpeg" | "ktx2" | "ktx" | "dds";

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
  if (head.startsWith(PNG_SIGNATURE)) return "png";
  if (head.startsWith("\xff\xd8\xff")) return "jpeg";
  if (head.startsWith("\xabKTX 20\xbb")) return "ktx2";
  if (head.startsWith("\xabKTX 11\xbb")) return "ktx";
  if (head.startsWith("DDS ")) return "dds";
}
