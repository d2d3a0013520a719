// @internal Shared between modules; no part of the public API.
// Small things that the pixel operations share.
import { createImage } from "./create_image.ts";
import type { Image, ImageFormat, ImageSize } from "./image.ts";
import type { ImageOf } from "./image_format.ts";

/** Rounds and clamps to 0..255. NaN gives 0. */
export function toByte(value: number): number {
  return value >= 255 ? 255 : value > 0 ? Math.floor(value + 0.5) : 0;
}

/** Rec. 709 luminance. A grey keeps its value exactly. */
export function luminance(red: number, green: number, blue: number): number {
  return red === green && green === blue ? green : 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** A black image of the same size as another. */
export function blankLike<F extends ImageFormat>(size: ImageSize, format: F): ImageOf<F> {
  return createImage({ width: size.width, height: size.height, depth: size.depth, format });
}

/** The number of pixels in all slices. */
export function pixelCount({ width, height, depth }: ImageSize): number {
  return width * height * depth;
}

/** A size as messages show it. */
export function describeSize({ width, height, depth }: ImageSize): string {
  return depth === 1 ? `${width}×${height}` : `${width}×${height}×${depth}`;
}

/** Refuses a value that is not a whole number from 1 up. */
export function checkExtent(name: string, value: number): void {
  if (!Number.isInteger(value) || value < 1) {
    throw new RangeError(`The ${name} must be a whole number from 1 up, not ${value}`);
  }
}

/** Refuses what is not one slice with at least one pixel. */
export function checkPicture(image: Image, user: string): void {
  if (image.depth !== 1 || pixelCount(image) === 0) {
    throw new RangeError(`${user} needs one slice that is not empty, not ${describeSize(image)}`);
  }
}

/** A count with its noun: "1 pixel", "2 pixels". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
