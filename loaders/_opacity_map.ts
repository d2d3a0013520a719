import { convertImage } from "../images/convert_image.ts";
import type { ByteImage, Image, ImageSize } from "../images/image.ts";
import type { Texture } from "../scene/material.ts";
import { cached } from "./_cached.ts";
import type { LoadContext } from "./_context.ts";

/** By opacity map and then by diffuse map, since many materials may name the same pair. */
const merged = new WeakMap<Image, Map<Image | undefined, Image>>();

/** An image with the colours of `diffuse`, or white, and the alpha or else the grey of `opacity`. */
function merge(diffuse: Image | undefined, opacity: Image, context: LoadContext): ByteImage {
  const width = Math.max(opacity.width, diffuse?.width ?? 1),
    height = Math.max(opacity.height, diffuse?.height ?? 1);
  // Only what the result has beyond its sources is new.
  const pixels = (image?: ImageSize) => image ? image.width * image.height : 0;
  context.spendBytes(4 * (width * height - Math.max(pixels(diffuse), pixels(opacity))));
  const mask = convertImage(opacity, "grayAlpha8"),
    colors = diffuse && convertImage(diffuse, "rgb8");
  const channel = mask.data.some((value, at) => at % 2 === 1 && value < 255) ? 1 : 0;
  const data = new Uint8Array(4 * width * height).fill(255);
  const nearest = (image: ImageSize, x: number, y: number) =>
    Math.floor(y * image.height / height) * image.width + Math.floor(x * image.width / width);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      data[at + 3] = mask.data[2 * nearest(mask, x, y) + channel];
      if (!colors) continue;
      for (let k = 0, from = 3 * nearest(colors, x, y); k < 3; k++) {
        data[at + k] = colors.data[from + k];
      }
    }
  }
  return { width, height, depth: 1, format: "rgba8", data };
}

/** Makes one base texture of a diffuse map, if there is one, and an opacity map. */
export function withOpacityMap(
  diffuse: Texture | undefined,
  opacity: Texture,
  context: LoadContext,
): Texture {
  if (!merged.has(opacity.image)) merged.set(opacity.image, new Map());
  const image = cached(
    merged.get(opacity.image)!,
    diffuse?.image,
    () => merge(diffuse?.image, opacity.image, context),
  );
  return { ...diffuse ?? opacity, image };
}
