import { viewOf } from "./bytes.ts";
import { badImage, checkRoom, checkSize, damaged, truncated } from "./decoding.ts";
import { pixelCount } from "./pixels.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import { convertImage } from "./convert_image.ts";
import { createImage } from "./create_image.ts";
import type { ByteImage, ImageSize } from "./image.ts";

const END_OF_IMAGE = 0xd9;

/** What the segments of a JPEG say. */
interface Frame extends ImageSize {
  components: number;
  /** Whether three components are RGB as they stand, rather than luma and chroma. */
  plainRgb: boolean;
}

/** Decodes a baseline or progressive JPEG to grey or RGB bytes. */
export async function decodeJpeg(
  bytes: Uint8Array,
  options: DecodeImageOptions,
): Promise<ByteImage> {
  const frame = scanSegments(bytes, options);
  checkSize(frame, options);
  // Each block of 8×8 pixels takes at least one bit.
  checkRoom(frame, { needed: pixelCount(frame) / 512, found: bytes.length }, options);
  const { default: jpeg } = await import("npm:jpeg-js@0.4.4");
  try {
    const { width, height, data } = jpeg.decode(bytes, {
      useTArray: true,
      formatAsRGBA: false,
      colorTransform: frame.plainRgb ? false : undefined,
      maxResolutionInMP: Infinity,
      maxMemoryUsageInMB: 16 + 64 * pixelCount(frame) / 2 ** 20,
    });
    const image = createImage({ width, height, format: "rgb8", data });
    return frame.components === 1 ? convertImage(image, "gray8") : image;
  } catch (cause) {
    throw damaged("the JPEG", options, cause);
  }
}

/** Walks to the end marker, which the library does not insist on, and gives the frame header. */
function scanSegments(bytes: Uint8Array, options: DecodeImageOptions): Frame {
  const view = viewOf(bytes);
  let frame: Frame | undefined;
  for (let at = 2; (at = bytes.indexOf(0xff, at)) >= 0 && at + 1 < bytes.length;) {
    const marker = bytes[++at];
    if (marker === END_OF_IMAGE) {
      if (!frame) throw badImage("the JPEG has no frame", options);
      return frame;
    }
    // Stuffed bytes, padding and restart markers have no length.
    if (marker < 0xc0 || marker === 0xff || (marker >= 0xd0 && marker <= 0xd8)) continue;
    if (at + 3 > bytes.length) break;
    const end = at + 1 + view.getUint16(at + 1);
    if (end > bytes.length) break;
    if (marker <= 0xcf && marker !== 0xc4 && marker !== 0xcc && end >= at + 9) {
      if (marker > 0xc2 || bytes[at + 3] !== 8 || frame) {
        throw badImage(
          "only 8-bit baseline and progressive JPEG with one frame is read",
          options,
          at,
        );
      }
      frame = {
        height: view.getUint16(at + 4),
        width: view.getUint16(at + 6),
        depth: 1,
        components: bytes[at + 8],
        plainRgb: String.fromCharCode(bytes[at + 9], bytes[at + 12], bytes[at + 15]) === "RGB",
      };
    }
    at = end;
  }
  throw truncated("the JPEG's data, before its end marker", options, bytes.length);
}
