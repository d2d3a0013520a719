// What GIF, BMP and TGA share: a pixel is a number, which a palette or bit masks make a colour.
// A colour is one word, with red in its lowest byte and alpha in its highest.
import { ByteReader } from "../streams/byte_reader.ts";
import { UnexpectedEndError } from "../streams/unexpected_end_error.ts";
import { bytesOf } from "./bytes.ts";
import { truncated } from "./decoding.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import { convertImage } from "./convert_image.ts";
import { createImage } from "./create_image.ts";
import type { ByteImage, ImageSize } from "./image.ts";

/** The bits of red, green, blue and alpha in a pixel. Without bits for alpha it is opaque. */
export type Masks = readonly [number, number, number, number];

export const RGB: Masks = [0xff, 0xff00, 0xff0000, 0];
export const BGR: Masks = [0xff0000, 0xff00, 0xff, 0];
export const BGR_555: Masks = [0x7c00, 0x3e0, 0x1f, 0];
const OPAQUE = 0xff000000;

/** Makes a decoder of a function that reads, whose running out of bytes means a truncated file. */
export function bitmapDecoder(
  kind: string,
  read: (reader: ByteReader, options: DecodeImageOptions) => ByteImage,
): (bytes: Uint8Array, options: DecodeImageOptions) => ByteImage {
  return (bytes, options) => {
    try {
      return read(new ByteReader(bytes, { file: options.file }), options);
    } catch (error) {
      if (!(error instanceof UnexpectedEndError)) throw error;
      throw truncated(`the ${kind}'s data`, options, bytes.length);
    }
  };
}

/** Fills `numbers` with little-endian ones of `size` bytes each, and gives it back. */
export function readNumbers(reader: ByteReader, size: number, numbers: Uint32Array): Uint32Array {
  const bytes = reader.readBytes(size * numbers.length);
  for (let i = 0; i < numbers.length; i++) {
    let number = 0;
    for (let k = size - 1; k >= 0; k--) number = number << 8 | bytes[size * i + k];
    numbers[i] = number;
  }
  return numbers;
}

/** Turns pixels into colours by their bits, in place. */
export function applyMasks(pixels: Uint32Array, masks: Masks): Uint32Array {
  const shifts = masks.map((mask) => 31 - Math.clz32(mask & -mask));
  const scales = masks.map((mask, channel) => mask && 255 / (mask >>> shifts[channel]));
  for (let i = 0; i < pixels.length; i++) {
    let color = masks[3] ? 0 : OPAQUE;
    for (let channel = 0; channel < 4; channel++) {
      const level = ((pixels[i] & masks[channel]) >>> shifts[channel]) * scales[channel];
      color |= level + 0.5 << 8 * channel;
    }
    pixels[i] = color;
  }
  return pixels;
}

/** Turns pixels into the colours that they number, in place. One past the palette is black. */
export function applyPalette(pixels: Uint32Array, palette: Uint32Array, first = 0): void {
  for (let i = 0; i < pixels.length; i++) pixels[i] = palette[pixels[i] - first] ?? OPAQUE;
}

/** Makes colours opaque if none has any alpha: many programs declare it and then leave it 0. */
export function dropUnusedAlpha(colors: Uint32Array): void {
  if (colors.some((color) => color & OPAQUE)) return;
  for (let i = 0; i < colors.length; i++) colors[i] |= OPAQUE;
}

/** The image of some colours, with alpha only if one of them needs it. */
export function imageOfColors(colors: Uint32Array, size: ImageSize): ByteImage {
  const image = createImage({ ...size, format: "rgba8", data: bytesOf(colors) });
  return colors.every((color) => color >= OPAQUE) ? convertImage(image, "rgb8") : image;
}
