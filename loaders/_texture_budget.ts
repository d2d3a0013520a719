import type { LoadSceneOptions } from "./load_scene_options.ts";

/** An image as its file declares it. */
export interface ImageCost {
  width: number;
  height: number;
  /** What a texel of it takes in a tracer. */
  bytesEach: number;
}

/** The texels that an image keeps when no side may pass `size`. */
export function texelsAt({ width, height }: ImageCost, size: number): number {
  const scale = Math.min(size / Math.max(width, height), 1);
  return (Math.round(width * scale) || 1) * (Math.round(height * scale) || 1);
}

/**
 * The largest side that textures may have. One size for all takes from the largest first, and a
 * power of two lets most be averaged in whole blocks.
 */
export function largestSide(images: ImageCost[], options: LoadSceneOptions): number {
  const budget = options.textureBudget ?? Infinity;
  const fits = (size: number) =>
    images.reduce((sum, image) => sum + image.bytesEach * texelsAt(image, size), 0) <= budget;
  let size = options.textureSize ?? Infinity;
  for (let next = 2 ** 14; next >= 1 && !fits(size); next /= 2) size = Math.min(size, next);
  return size;
}
