import { decodeSurroundings } from "./decode_surroundings.ts";
import { toLight } from "./to_light.ts";
import type { DecodeCubeMapOptions } from "./decode_cube_map.ts";
import type { CubeMap, FloatImage } from "./image.ts";

/**
 * Decodes any picture of the light around a point, ready to filter and without resampling it.
 *
 * A panorama stays one; a container, cross, strip or six files give a cube map. Either is linear
 * float RGB. NaN and infinite pixels are replaced, and counted in a warning.
 *
 * @example
 * ```ts
 * import { createImage, decodeEnvironment, encodeRadiance } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const sky = await decodeEnvironment(encodeRadiance(createImage({ width: 8, height: 4 })));
 * assertEquals("levels" in sky ? "cube map" : "panorama", "panorama");
 * ```
 */
export async function decodeEnvironment(
  source: Uint8Array | readonly Uint8Array[],
  options: DecodeCubeMapOptions = {},
): Promise<FloatImage | CubeMap> {
  const texture = await decodeSurroundings(source, options);
  const levels = toLight(texture, options);
  return texture.cube ? { size: levels[0].width, levels } : levels[0];
}
