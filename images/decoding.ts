// @internal Shared between modules; no part of the public API.
// The checks and messages that all decoders share.
import { InputError } from "../streams/input_error.ts";
import { describeSize, pixelCount } from "./pixels.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { Image, ImageFormat, ImageSize } from "./image.ts";
import type { ImageOf } from "./image_format.ts";

const MAX_PIXELS = 2 ** 27;

/** An error about the file being decoded. */
export function badImage(reason: string, options: DecodeImageOptions, offset?: number): InputError {
  return new InputError(reason, { file: options.file, offset });
}

/** The error for a file that ends early. */
export function truncated(place: string, options: DecodeImageOptions, offset?: number): InputError {
  return badImage(`the file is truncated: it ends in ${place}`, options, offset);
}

/** The error for a fault that a library or the platform found. */
export function damaged(what: string, options: DecodeImageOptions, cause: unknown): InputError {
  const detail = cause instanceof Error ? cause.message : String(cause);
  return new InputError(`cannot decode ${what}: ${detail}`, { file: options.file, cause });
}

/** Passes on a warning, with the name of the file. */
export function warn(
  message: string,
  { file, onNote, onWarning = onNote }: DecodeImageOptions,
): void {
  onWarning?.(file === undefined ? message : `${file}: ${message}`);
}

/** Refuses a declared size that is empty or past the limit. */
export function checkSize(size: ImageSize, options: DecodeImageOptions): void {
  const { maxPixels = MAX_PIXELS } = options;
  const declared = `the header declares ${describeSize(size)} pixels`;
  if (!(size.width > 0 && size.height > 0 && size.depth > 0)) throw badImage(declared, options);
  if (pixelCount(size) > maxPixels) {
    throw badImage(`${declared}, more than the limit of ${maxPixels} (maxPixels)`, options);
  }
}

/** Gives the caller's image back if it has the size and format that the file decodes to. */
export function checkOut<F extends ImageFormat>(
  out: Image,
  decoded: ImageSize & { format: F },
  { file = "The file" }: DecodeImageOptions,
): ImageOf<F> {
  const [given, needed] = [out, decoded].map((image) => `${describeSize(image)} ${image.format}`);
  if (given !== needed) throw new RangeError(`${file} is ${needed}, but \`out\` is ${given}`);
  return out as ImageOf<F>;
}

/** Refuses a declared size that needs more bytes than there are. */
export function checkRoom(
  size: ImageSize,
  { needed, found }: { needed: number; found: number },
  options: DecodeImageOptions,
): void {
  if (needed <= found) return;
  throw badImage(
    `the file is truncated: ${describeSize(size)} pixels need at least ${
      Math.ceil(needed)
    } bytes, ` +
      `and it has ${Math.max(0, found)}`,
    options,
  );
}
