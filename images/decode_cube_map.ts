import { decodeSurroundings } from "./decode_surroundings.ts";
import { toLight } from "./to_light.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import type { CubeLayout } from "./cube_layout.ts";
import type { CubeMap, Image } from "./image.ts";
import { panoramaToCubeMap } from "./panorama_to_cube_map.ts";

/** How {@linkcode decodeCubeMap} and {@linkcode decodeEnvironment} read their input. */
export interface DecodeCubeMapOptions extends DecodeImageOptions {
  /**
   * What a single picture shows. By default its shape decides, as in {@linkcode imageToCubeMap}.
   */
  layout?: CubeLayout;
}

/**
 * Decodes a cube map from a container, a cross, a strip, a panorama, or six files for +X −X +Y −Y
 * +Z −Z.
 *
 * Faces and mip levels come as they are stored. A panorama is resampled to linear float RGB.
 *
 * @example
 * ```ts
 * import { createImage, decodeCubeMap, encodePng } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const strip = await encodePng(createImage({ width: 24, height: 4, format: "rgb8" }));
 * const { size, levels } = await decodeCubeMap(strip);
 * assertEquals([size, levels[0].depth, levels[0].format], [4, 6, "rgb8"]);
 * ```
 */
export async function decodeCubeMap(
  source: Uint8Array | readonly Uint8Array[],
  options: DecodeCubeMapOptions = {},
): Promise<CubeMap<Image>> {
  const texture = await decodeSurroundings(source, options);
  if (texture.cube) return { size: texture.levels[0].width, levels: texture.levels };
  return panoramaToCubeMap(toLight(texture, options)[0]);
}
