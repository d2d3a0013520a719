import { checkCubeMap, levelOf } from "./cube.ts";
import { describeSize } from "./pixels.ts";
import { convertImage } from "./convert_image.ts";
import { createImage } from "./create_image.ts";
import type { CubeMap, Image } from "./image.ts";
import { isFloatImage } from "./image_format.ts";
import { imageSlice } from "./image_views.ts";
import { toLinearImage } from "./srgb.ts";

/**
 * The six faces of a mip level, +X −X +Y −Y +Z −Z, as pictures that share the cube's memory.
 *
 * @example
 * ```ts
 * import { createImage, cubeMapToFaces } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const cube = { size: 4, levels: [createImage({ width: 4, height: 4, depth: 6 })] };
 * assertEquals(cubeMapToFaces(cube).map((face) => face.depth), [1, 1, 1, 1, 1, 1]);
 * ```
 */
export function cubeMapToFaces<T extends Image>(cube: CubeMap<T>, level = 0): T[] {
  checkCubeMap(cube);
  return Array.from({ length: 6 }, (_, face) => imageSlice(levelOf(cube, level), face));
}

/**
 * Joins six square pictures, +X −X +Y −Y +Z −Z, into a cube map. Mixed formats become RGBA.
 *
 * @example
 * ```ts
 * import { createImage, facesToCubeMap } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const face = createImage({ width: 4, height: 4 });
 * assertEquals(facesToCubeMap([face, face, face, face, face, face]).size, 4);
 * ```
 */
export function facesToCubeMap<T extends Image>(faces: readonly T[]): CubeMap<T> {
  if (faces.length !== 6) throw new RangeError(`A cube map has 6 faces, not ${faces.length}`);
  const size = faces[0].width, sizes = faces.map(describeSize);
  if (size === 0 || sizes.some((found) => found !== `${size}×${size}`)) {
    throw new RangeError(
      `The faces of a cube must be squares of one size, not ${sizes.join(", ")}`,
    );
  }
  let alike: readonly Image[] = faces;
  if (faces.some(({ format }) => format !== faces[0].format)) {
    alike = faces.some(isFloatImage)
      ? faces.map((face) => convertImage(toLinearImage(face), "rgba32f"))
      : faces.map((face) => convertImage(face, "rgba8"));
  }
  const level: Image = createImage({
    width: size,
    height: size,
    depth: 6,
    format: alike[0].format,
  });
  alike.forEach(({ data }, face) => level.data.set(data, face * data.length));
  return { size, levels: [level as T] };
}
