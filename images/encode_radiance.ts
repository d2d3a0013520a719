import { bytesOf, concatBytes, fromLatin1 } from "./bytes.ts";
import { toLinearRgb } from "./cube.ts";
import { fitRange, RGBE_RANGE } from "./fit_range.ts";
import { packSharedExponent } from "./packed_floats.ts";
import { checkPicture } from "./pixels.ts";
import type { ImageEncoderOptions } from "./codec_options.ts";
import type { Image } from "./image.ts";

/** Shorter runs cost more than the bytes they stand for. */
const SHORTEST_RUN = 4;

/**
 * Encodes a Radiance `.hdr` file with run-length rows. Bytes are taken as sRGB; alpha is dropped.
 *
 * @example
 * ```ts
 * import { createImage, decodeImage, encodeRadiance } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 1, height: 1, data: [100, 50, 25] });
 * assertEquals(await decodeImage(encodeRadiance(image)), image);
 * ```
 */
export function encodeRadiance(
  image: Image,
  options: ImageEncoderOptions = {},
): Uint8Array<ArrayBuffer> {
  checkPicture(image, "A Radiance file");
  const { width, height } = image;
  const [light] = fitRange([toLinearRgb(image).data], RGBE_RANGE, options);
  const parts = [fromLatin1(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`)];
  const row = new Uint8Array(4 + 8 * width);
  row.set([2, 2, width >> 8, width & 255]);
  for (let y = 0; y < height; y++) {
    const rgbe = bytesOf(packSharedExponent(light.subarray(3 * width * y, 3 * width * (y + 1)), 8));
    // The format has run-length rows for these widths only.
    if (width < 8 || width > 0x7fff) parts.push(rgbe);
    else {
      let end = 4;
      for (let plane = 0; plane < 4; plane++) {
        end = packPlane(rgbe.subarray(plane), width, row, end);
      }
      parts.push(row.slice(0, end));
    }
  }
  return concatBytes(parts);
}

/** Writes every fourth byte as runs and literal stretches, from `end` on. Gives the new end. */
function packPlane(bytes: Uint8Array, width: number, row: Uint8Array, end: number): number {
  // Where the count of the open literal stretch is, if one is open.
  let literal = -1;
  for (let x = 0; x < width;) {
    const value = bytes[4 * x];
    let run = 1;
    while (run < 127 && x + run < width && bytes[4 * (x + run)] === value) run++;
    if (run >= SHORTEST_RUN) {
      row[end++] = 128 + run;
      literal = -1;
      x += run;
    } else {
      if (literal < 0 || row[literal] === 128) row[literal = end++] = 0;
      row[literal]++;
      x++;
    }
    row[end++] = value;
  }
  return end;
}
