import { toLatin1, viewOf } from "./bytes.ts";
import { badImage, checkRoom, checkSize, truncated } from "./decoding.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import { createImage } from "./create_image.ts";
import type { FloatImage } from "./image.ts";

const MAX_HEADER_BYTES = 4096;

/** Decodes a portable float map. The sign of its scale gives the byte order; the size is unused. */
export function decodePfm(bytes: Uint8Array, options: DecodeImageOptions): FloatImage {
  // Comments are blanked, not removed, so that lengths stay those of the file.
  const head = toLatin1(bytes.subarray(0, MAX_HEADER_BYTES))
    .replace(/#.*/g, (comment) => " ".repeat(comment.length));
  const header = /^P([Ff])\s+(\d+)\s+(\d+)\s+([-+.\deE]+)(?:[ \t]*\r?\n|\s)/.exec(head);
  if (!header && /^P[Ff][-+.\deE\s]*$/.test(head)) throw truncated("the PFM header", options);
  const scale = Number(header?.[4]);
  if (!header || !scale) {
    throw badImage("a PFM header needs a width, a height and a scale other than 0", options, 0);
  }
  const size = { width: Number(header[2]), height: Number(header[3]), depth: 1 };
  const color = header[1] === "F", rowLength = size.width * (color ? 3 : 1);
  const body = viewOf(bytes.subarray(header[0].length));
  checkSize(size, options);
  checkRoom(size, { needed: 4 * rowLength * size.height, found: body.byteLength }, options);
  const image = createImage({ ...size, format: color ? "rgb32f" : "gray32f" });
  for (let y = size.height - 1, offset = 0; y >= 0; y--) {
    for (let i = y * rowLength; i < (y + 1) * rowLength; i++, offset += 4) {
      image.data[i] = body.getFloat32(offset, scale < 0);
    }
  }
  return image;
}
