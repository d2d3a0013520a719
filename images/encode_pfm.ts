import { bytesOf, concatBytes, fromLatin1 } from "./bytes.ts";
import { toLinearRgb } from "./cube.ts";
import { checkPicture } from "./pixels.ts";
import type { Image } from "./image.ts";
import { flipImage } from "./flip_image.ts";

/** How {@linkcode encodePfm} writes its floats. */
export interface EncodePfmOptions {
  /** Default true. */
  littleEndian?: boolean;
}

/**
 * Encodes a portable float map, which keeps floats exactly. Bytes are sRGB; alpha is dropped.
 *
 * @example
 * ```ts
 * import { createImage, decodeImage, encodePfm } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 1, height: 1, data: [0.1, -2, 1e20] });
 * assertEquals(await decodeImage(encodePfm(image)), image);
 * ```
 */
export function encodePfm(image: Image, options: EncodePfmOptions = {}): Uint8Array<ArrayBuffer> {
  checkPicture(image, "A PFM file");
  const { littleEndian = true } = options;
  const gray = image.format === "gray32f";
  const { data } = flipImage(gray ? image : toLinearRgb(image));
  if (!littleEndian) {
    const view = new DataView(data.buffer);
    for (let i = 0; i < view.byteLength; i += 4) view.setUint32(i, view.getUint32(i, true));
  }
  const header = `P${gray ? "f" : "F"}\n${image.width} ${image.height}\n${
    littleEndian ? "-" : ""
  }1.0\n`;
  return concatBytes([fromLatin1(header), bytesOf(data)]);
}
