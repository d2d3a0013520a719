import { blankLike } from "./pixels.ts";
import type { Image } from "./image.ts";
import { imageFormatInfo } from "./image_format.ts";

/**
 * A mirrored copy of each slice: upside down, left to right, or both, which is a half turn.
 *
 * @example
 * ```ts
 * import { createImage, flipImage } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 2, height: 2, format: "gray8", data: [1, 2, 3, 4] });
 * assertEquals([...flipImage(image).data], [3, 4, 1, 2]);
 * assertEquals([...flipImage(image, "horizontal").data], [2, 1, 4, 3]);
 * ```
 */
export function flipImage<T extends Image>(
  image: T,
  direction: "vertical" | "horizontal" | "both" = "vertical",
): T {
  if (!["vertical", "horizontal", "both"].includes(direction)) {
    throw new TypeError(`Unknown direction "${direction}": use vertical, horizontal or both`);
  }
  const { width, height, depth, format, data: source } = image;
  const { channels } = imageFormatInfo(format);
  const result: Image = blankLike(image, format);
  const { data } = result, stride = width * channels;
  for (let row = 0; row < height * depth; row++) {
    const from = row * stride;
    const to = direction === "horizontal"
      ? from
      : from + (height - 1 - 2 * (row % height)) * stride;
    if (direction === "vertical") data.set(source.subarray(from, from + stride), to);
    else {
      for (let x = 0; x < stride; x += channels) {
        for (let i = 0; i < channels; i++) {
          data[to + stride - channels - x + i] = source[from + x + i];
        }
      }
    }
  }
  return result as T;
}
