import { checkCubeMap, levelOf, toLinearRgb } from "./cube.ts";
import { doubleFaces } from "./_double_faces.ts";
import { Overlaps } from "./_overlaps.ts";
import { checkExtent } from "./pixels.ts";
import { createImage } from "./create_image.ts";
import type { CubeMap, FloatImage, Image } from "./image.ts";

/** The panorama that {@linkcode cubeMapToPanorama} makes. */
export interface CubeMapToPanoramaOptions {
  /** Default four times the size of the level. */
  width?: number;
  /** Default half the width. */
  height?: number;
  /** The mip level to read. Default 0. */
  level?: number;
}

/**
 * Resamples a cube map into an equirectangular panorama of linear float RGB, keeping its energy.
 *
 * @example
 * ```ts
 * import { createImage, cubeMapToPanorama } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const cube = { size: 8, levels: [createImage({ width: 8, height: 8, depth: 6 })] };
 * const { width, height } = cubeMapToPanorama(cube);
 * assertEquals([width, height], [32, 16]);
 * ```
 */
export function cubeMapToPanorama(
  cube: CubeMap<Image>,
  options: CubeMapToPanoramaOptions = {},
): FloatImage {
  checkCubeMap(cube);
  const faces = levelOf(cube, options.level);
  const size = faces.width;
  const { width = 4 * size, height = Math.ceil(width / 2) } = options;
  checkExtent("width", width);
  checkExtent("height", height);
  let fine = toLinearRgb(faces);
  // Texels much larger than pixels would show as blocks.
  while (6 * fine.width < Math.min(width, 2 * height)) fine = doubleFaces(fine);
  return spread(fine, width, height);
}

/** Gives each pixel the mean of the texels over it. */
function spread(faces: FloatImage, width: number, height: number): FloatImage {
  const panorama = createImage({ width, height });
  const pixels = panorama.data, texels = faces.data;
  const seen = new Float32Array(width * height);
  const add = (pixel: number, texel: number, solidAngle: number) => {
    pixels[3 * pixel] += solidAngle * texels[3 * texel];
    pixels[3 * pixel + 1] += solidAngle * texels[3 * texel + 1];
    pixels[3 * pixel + 2] += solidAngle * texels[3 * texel + 2];
    seen[pixel] += solidAngle;
  };
  const overlaps = new Overlaps(faces.width, panorama), { places, solidAngles } = overlaps;
  overlaps.forEach((count, columnOf, upperTexel, lowerTexel) => {
    for (let i = 0; i < count; i++) {
      const x = columnOf[places[4 * i]], y = places[4 * i + 1];
      add(y * width + x, upperTexel, solidAngles[2 * i + 1]);
      add((height - 1 - y) * width + x, lowerTexel, solidAngles[2 * i + 1]);
    }
  });
  for (let pixel = 0; pixel < seen.length; pixel++) {
    for (let i = 3 * pixel; i < 3 * pixel + 3; i++) pixels[i] /= seen[pixel];
  }
  return panorama;
}
