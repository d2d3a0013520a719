import { checkCubeMap, fullLevelCount, levelExtent, toLinearRgb } from "./cube.ts";
import { doubleFaces } from "./_double_faces.ts";
import { gridSolidAngles } from "./_grid_solid_angles.ts";
import { checkExtent } from "./pixels.ts";
import { createImage } from "./create_image.ts";
import { cubeSolidAngles } from "./cube_geometry.ts";
import type { CubeMap, FloatImage, Image } from "./image.ts";

/** The cube map that {@linkcode resizeCubeMap} makes. */
export interface ResizeCubeMapOptions {
  /** The width of a face. Default the size that it has. */
  size?: number;
  /** Add every mip level down to 1×1, each averaged from the one before. Default false. */
  mipmaps?: boolean;
}

/**
 * Resamples level 0 of a cube map as linear float RGB, keeping its energy, and can add mip levels.
 *
 * @example
 * ```ts
 * import { createImage, resizeCubeMap } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const cube = { size: 16, levels: [createImage({ width: 16, height: 16, depth: 6 })] };
 * const { levels } = resizeCubeMap(cube, { size: 4, mipmaps: true });
 * assertEquals(levels.map((level) => level.width), [4, 2, 1]);
 * ```
 */
export function resizeCubeMap(cube: CubeMap<Image>, options: ResizeCubeMapOptions = {}): CubeMap {
  checkCubeMap(cube);
  const { size = cube.size, mipmaps = false } = options;
  checkExtent("size of a cube map", size);
  let faces = toLinearRgb(cube.levels[0]);
  while (faces.width < size) faces = doubleFaces(faces);
  const levels = [shrink(faces, size)];
  for (let level = 1; mipmaps && level < fullLevelCount(size); level++) {
    levels.push(shrink(levels[level - 1], levelExtent(size, level)));
  }
  return { size, levels };
}

/** Averages texels by the solid angle that they share with each larger texel. */
function shrink(faces: FloatImage, size: number): FloatImage {
  const from = faces.width, source = faces.data;
  if (from === size) return { ...faces, data: source.slice() };
  // Cut at the borders of both grids, in whole units, every cell lies within one texel of each.
  const borders = new Set<number>();
  for (let i = 0; i <= from; i++) borders.add(i * size);
  for (let i = 0; i <= size; i++) borders.add(i * from);
  const cuts = Float64Array.from(borders).sort(), cells = cuts.length - 1;
  const cellAngles = gridSolidAngles(cuts.map((cut) => 2 * cut / (from * size) - 1));
  const sourceOf = Int32Array.from(cuts, (cut) => Math.floor(cut / size));
  const targetOf = Int32Array.from(cuts, (cut) => Math.floor(cut / from));
  const texelAngles = cubeSolidAngles(size);
  const result = createImage({ width: size, height: size, depth: 6 });
  const sums = new Float64Array(3 * size * size);
  for (let face = 0; face < 6; face++) {
    sums.fill(0);
    for (let y = 0; y < cells; y++) {
      for (let x = 0; x < cells; x++) {
        const texel = targetOf[y] * size + targetOf[x];
        const weight = cellAngles[y * cells + x] / texelAngles[texel];
        const start = 3 * ((face * from + sourceOf[y]) * from + sourceOf[x]);
        for (let i = 0; i < 3; i++) sums[3 * texel + i] += weight * source[start + i];
      }
    }
    result.data.set(sums, face * sums.length);
  }
  return result;
}
