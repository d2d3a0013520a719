import { toLinearRgb } from "./cube.ts";
import { Overlaps } from "./_overlaps.ts";
import { checkExtent, checkPicture } from "./pixels.ts";
import { createImage } from "./create_image.ts";
import type { CubeMap, FloatImage, Image } from "./image.ts";
import { resizeImage } from "./resize_image.ts";

/** The cube map that {@linkcode panoramaToCubeMap} makes. */
export interface PanoramaToCubeMapOptions {
  /** The width of a face. Default a quarter of the panorama's width. */
  size?: number;
}

/**
 * Resamples an equirectangular panorama into a cube map of linear float RGB with one level.
 *
 * Each texel is the mean of the light over its exact outline, so even a sun of one pixel keeps its
 * energy and hue at any size. A panorama coarser than the cube is interpolated. Bytes are sRGB.
 *
 * @example
 * ```ts
 * import { createImage, panoramaToCubeMap } from "@cubelight/std/images";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const sky = createImage({ width: 64, height: 32 });
 * sky.data.fill(2);
 * assertAlmostEquals(panoramaToCubeMap(sky, { size: 8 }).levels[0].data[0], 2);
 * ```
 */
export function panoramaToCubeMap(
  panorama: Image,
  options: PanoramaToCubeMapOptions = {},
): CubeMap {
  checkPicture(panorama, "A panorama");
  const { size = Math.max(1, Math.round(panorama.width / 4)) } = options;
  checkExtent("size of a cube map", size);
  const source = asFineAsCube(toLinearRgb(panorama), size);
  const pixels = source.data, stride = 3 * source.width, lastRow = (source.height - 1) * stride;
  const level = createImage({ width: size, height: size, depth: 6 });
  const texels = level.data;
  const seen = new Float32Array(6 * size * size);

  // Folds the light from one part of a texel into its mean.
  const add = (texel: number, red: number, green: number, blue: number, solidAngle: number) => {
    const before = seen[texel], scale = 1 / (before + solidAngle);
    texels[3 * texel] = (texels[3 * texel] * before + red) * scale;
    texels[3 * texel + 1] = (texels[3 * texel + 1] * before + green) * scale;
    texels[3 * texel + 2] = (texels[3 * texel + 2] * before + blue) * scale;
    seen[texel] += solidAngle;
  };
  const overlaps = new Overlaps(size, source), { places, solidAngles } = overlaps;
  overlaps.forEach((count, columnOf, upperTexel, lowerTexel) => {
    let total = 0, upperR = 0, upperG = 0, upperB = 0, lowerR = 0, lowerG = 0, lowerB = 0;
    for (let i = 0; i < count; i++) {
      const weight = solidAngles[2 * i + 1];
      const x = 3 * columnOf[places[4 * i]], y = places[4 * i + 1] * stride;
      const upper = y + x, lower = lastRow - y + x;
      total += weight;
      upperR += weight * pixels[upper];
      upperG += weight * pixels[upper + 1];
      upperB += weight * pixels[upper + 2];
      lowerR += weight * pixels[lower];
      lowerG += weight * pixels[lower + 1];
      lowerB += weight * pixels[lower + 2];
    }
    add(upperTexel, upperR, upperG, upperB, total);
    add(lowerTexel, lowerR, lowerG, lowerB, total);
  });
  return { size, levels: [level] };
}

/** Enlarges a panorama whose pixels would show as blocks on a cube of this size. */
function asFineAsCube(panorama: FloatImage, size: number): FloatImage {
  const width = panorama.width * Math.max(1, Math.round(5 * size / panorama.width));
  const height = panorama.height * Math.max(1, Math.round(2.5 * size / panorama.height));
  if (width === panorama.width && height === panorama.height) return panorama;
  return resizeImage(panorama, { width, height, panorama: true });
}
