import { checkCubeMap, levelOf } from "./cube.ts";
import { encodeTexture, isContainer } from "./encode_texture.ts";
import { counted } from "./pixels.ts";
import { type CubeLayout, cubeMapToImage } from "./cube_layout.ts";
import { encodeImage, type EncodeImageOptions } from "./encode_image.ts";
import type { CubeMap, Image } from "./image.ts";

/** The file that {@linkcode encodeCubeMap} writes. */
export interface EncodeCubeMapOptions extends EncodeImageOptions {
  /** How a format without faces shows the cube. Default `"panorama"`, four faces wide. */
  layout?: CubeLayout;
  /** Write this mip level alone. Default all in a container, and level 0 in a picture. */
  level?: number;
}

/**
 * Encodes a cube map: with its mip levels as KTX2, KTX or DDS, or else as one picture.
 *
 * @example
 * ```ts
 * import { createImage, decodeCubeMap, encodeCubeMap } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const cube = { size: 4, levels: [createImage({ width: 4, height: 4, depth: 6 })] };
 * const file = await encodeCubeMap(cube, { format: "ktx2", encoding: "rgb9e5" });
 * assertEquals(await decodeCubeMap(file), cube);
 * ```
 */
export async function encodeCubeMap(
  cube: CubeMap<Image>,
  options: EncodeCubeMapOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  checkCubeMap(cube);
  const { format, layout, level, onWarning = options.onNote } = options;
  if (isContainer(format)) {
    if (layout) throw new TypeError(`A ${format} file holds faces, so it takes no layout`);
    return encodeTexture(
      level === undefined ? cube.levels : [levelOf(cube, level)],
      format,
      options,
    );
  }
  if (level === undefined && cube.levels.length > 1) {
    onWarning?.(
      `left out ${counted(cube.levels.length - 1, "mip level")}: ${format} holds only one`,
    );
  }
  return await encodeImage(cubeMapToImage(cube, { layout, level }), options);
}
