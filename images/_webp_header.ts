import { toLatin1, viewOf } from "./bytes.ts";
import { badImage, truncated } from "./decoding.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { ImageSize } from "./image.ts";

/** What the chunks of a WebP file say. */
export interface WebpHeader extends ImageSize {
  hasAlpha: boolean;
  /** The picture, or the first of an animation: its place, and the chunks that hold it. */
  frame: ImageSize & { x: number; y: number; alpha?: Uint8Array; colors: Uint8Array };
}

const LOSSLESS_SIGNATURE = 0x2f, FRAME_HEADER_BYTES = 16;

/** Walks the chunks of a WebP file as far as its first picture. */
export function parseWebpHeader(bytes: Uint8Array, options: DecodeImageOptions): WebpHeader {
  const view = viewOf(bytes), triple = (at: number) => view.getUint32(at - 1, true) >>> 8;
  let canvas: ImageSize | undefined, alpha: Uint8Array | undefined;
  let x = 0, y = 0;
  for (let at = 12;;) {
    if (at + 8 > bytes.length) throw truncated("the WebP's chunks, before its pixels", options, at);
    const type = toLatin1(bytes.subarray(at, at + 4)), start = at + 8;
    const length = view.getUint32(at + 4, true), end = start + length + length % 2;
    if (start + length > bytes.length) throw truncated("a WebP chunk", options, bytes.length);
    const chunk = bytes.subarray(at, end);
    at = end;
    if (type === "VP8X" && length >= 10) {
      canvas = { width: triple(start + 4) + 1, height: triple(start + 7) + 1, depth: 1 };
    } else if (type === "ALPH") alpha = chunk;
    else if (type === "ANMF" && length >= FRAME_HEADER_BYTES) {
      [x, y] = [2 * triple(start), 2 * triple(start + 3)];
      at = start + FRAME_HEADER_BYTES;
    } else if (type === "VP8 " || type === "VP8L") {
      const lossless = type === "VP8L";
      if (lossless ? length < 5 || bytes[start] !== LOSSLESS_SIGNATURE : length < 10) {
        throw badImage("the header of the WebP's pixels is damaged", options, start);
      }
      const word = view.getUint32(start + (lossless ? 1 : 6), true);
      const size = lossless
        ? { width: (word & 0x3fff) + 1, height: (word >> 14 & 0x3fff) + 1, depth: 1 }
        : { width: word & 0x3fff, height: word >> 16 & 0x3fff, depth: 1 };
      canvas ??= size;
      if (x + size.width > canvas.width || y + size.height > canvas.height) {
        throw badImage("the WebP's picture is larger than its canvas", options, start);
      }
      const hasAlpha = lossless ? (word >> 28 & 1) === 1 : alpha !== undefined;
      const frame = { ...size, x, y, alpha: lossless ? undefined : alpha, colors: chunk };
      return { ...canvas, hasAlpha, frame };
    }
  }
}
