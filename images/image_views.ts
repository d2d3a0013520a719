import { describeSize } from "./pixels.ts";
import type { Image } from "./image.ts";
import { imageFormatInfo } from "./image_format.ts";

/** A pixel of an image, counted from the top left. */
export interface PixelPosition {
  /** The column. */
  x: number;
  /** The row. */
  y: number;
  /** The slice. Default 0. */
  z?: number;
}

/** The components of some pixels from a position on, which must be within the image. */
function view<T extends Image>(
  image: T,
  { x, y, z = 0 }: PixelPosition,
  pixels: number,
): T["data"] {
  const { width, height, depth } = image;
  const within = (at: number, extent: number) => Number.isInteger(at) && at >= 0 && at < extent;
  if (!within(x, width) || !within(y, height) || !within(z, depth)) {
    throw new RangeError(`A ${describeSize(image)} image has no pixel at ${x}, ${y}, ${z}`);
  }
  const { channels } = imageFormatInfo(image.format), first = (z * height + y) * width + x;
  return image.data.subarray(first * channels, (first + pixels) * channels);
}

/**
 * The components of one pixel, sharing the image's memory.
 *
 * @example
 * ```ts
 * import { createImage, pixelView } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 2, height: 1 });
 * pixelView(image, { x: 1, y: 0 }).set([1, 2, 3]);
 * assertEquals([...image.data], [0, 0, 0, 1, 2, 3]);
 * ```
 */
export function pixelView<T extends Image>(image: T, position: PixelPosition): T["data"] {
  return view(image, position, 1);
}

/**
 * The components of one row, sharing the image's memory.
 *
 * @example
 * ```ts
 * import { createImage, rowView } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 2, height: 2, format: "gray8", data: [1, 2, 3, 4] });
 * assertEquals([...rowView(image, { y: 1 })], [3, 4]);
 * ```
 */
export function rowView<T extends Image>(image: T, row: Omit<PixelPosition, "x">): T["data"] {
  return view(image, { ...row, x: 0 }, image.width);
}

/**
 * One slice as a picture of its own, sharing the image's memory.
 *
 * @example
 * ```ts
 * import { createImage, imageSlice } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 1, height: 1, depth: 2, format: "gray8", data: [1, 2] });
 * assertEquals([...imageSlice(image, 1).data], [2]);
 * ```
 */
export function imageSlice<T extends Image>(image: T, z: number): T {
  return { ...image, depth: 1, data: view(image, { x: 0, y: 0, z }, image.width * image.height) };
}
