import { convertImage } from "../images/convert_image.ts";
import type { CubeMap, Image } from "../images/image.ts";
import { toLinearImage } from "../images/srgb.ts";
import { clampedHalves } from "./_clamped_halves.ts";
import type { ThreeTextureOptions } from "./three_probe_grid.ts";

/**
 * The six faces of a three.js `CubeTexture`, as linear RGBA half floats. They are mirrored in x,
 * because three.js mirrors every such texture when it reads it.
 *
 * @example
 * ```ts
 * import { createImage } from "@cubelight/std/images";
 * import { threeCubeFaces } from "@cubelight/std/lighting";
 * import { assertEquals } from "@std/assert";
 *
 * const faces = createImage({ width: 1, height: 1, depth: 6 });
 * faces.data[0] = 1; // red light from +X
 * assertEquals([...threeCubeFaces({ size: 1, levels: [faces] })[1]], [0x3c00, 0, 0, 0x3c00]);
 * ```
 */
export function threeCubeFaces(
  cube: CubeMap<Image>,
  { scale = 1 }: ThreeTextureOptions = {},
): Uint16Array[] {
  const { size, levels: [level] } = cube, halfOfOne = 0x3c00;
  if (level?.width !== size || level.height !== size || level.depth !== 6) {
    throw new RangeError(`A cube map of size ${size} needs six faces of ${size} × ${size}`);
  }
  const halves = clampedHalves(convertImage(toLinearImage(level), "rgb32f").data, scale);
  return [1, 0, 2, 3, 4, 5].map((source) => {
    const face = new Uint16Array(size * size * 4).fill(halfOfOne);
    for (let y = 0; y < size; y++) {
      for (let x = 0; x < size; x++) {
        const from = ((source * size + y) * size + size - 1 - x) * 3, to = (y * size + x) * 4;
        for (let channel = 0; channel < 3; channel++) face[to + channel] = halves[from + channel];
      }
    }
    return face;
  });
}
