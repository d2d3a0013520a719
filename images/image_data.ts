import { checkPicture } from "./pixels.ts";
import { convertImage } from "./convert_image.ts";
import { createImage } from "./create_image.ts";
import type { ByteImage, Image } from "./image.ts";
import { toSrgbImage } from "./srgb.ts";

/**
 * A copy of a picture for a canvas. Floats are encoded as sRGB and cut off at 1.
 *
 * Where there is no `ImageData` class, as in Node, it is a plain object with the same fields.
 *
 * @example
 * ```ts
 * import { createImage, toImageData } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 1, height: 1, data: [0, 0.5, 1] });
 * assertEquals([...toImageData(image).data], [0, 188, 255, 255]);
 * ```
 */
export function toImageData(image: Image): ImageData {
  checkPicture(image, "ImageData");
  const { width, height } = image;
  const data = new Uint8ClampedArray(
    convertImage(toSrgbImage(image), "rgba8").data.buffer as ArrayBuffer,
  );
  if (typeof ImageData === "function") return new ImageData(data, width, height);
  return { width, height, data, colorSpace: "srgb" } as ImageData;
}

/**
 * A copy of a canvas's 8-bit pixels as an `rgba8` image.
 *
 * @example
 * ```ts
 * import { fromImageData } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(fromImageData(new ImageData(4, 2)).format, "rgba8");
 * ```
 */
export function fromImageData(
  imageData: { width: number; height: number; data: ArrayLike<number> },
): ByteImage {
  const { width, height, data } = imageData;
  if (!(data instanceof Uint8ClampedArray || data instanceof Uint8Array)) {
    throw new TypeError("The ImageData must hold bytes");
  }
  return createImage({ width, height, format: "rgba8", data: new Uint8Array(data) });
}
