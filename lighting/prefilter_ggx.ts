import type { CubeMap } from "../images/image.ts";
import { cubeFaces } from "./cube_faces.ts";
import { ggxLevels } from "./filter_plan.ts";
import type { CpuFilterOptions, CubeFilterOptions } from "./filter_options.ts";

/** Options of {@linkcode prefilterGgx} and its GPU forms. */
export interface PrefilterGgxOptions extends CubeFilterOptions {
  /**
   * The perceptual roughness of each level, up to 1; its square is GGX's α. Only the first may be
   * 0, which copies the source. Default: `prefilterRoughness(size)`.
   */
  roughness?: readonly number[];
}

/**
 * Blurs a cube map into a mip chain for glossy reflections: each level is the environment under
 * the GGX lobe of one roughness, seen along the normal. All of the light is summed, none sampled,
 * so a small sun leaves no fireflies. Negative values count as 0.
 *
 * @example
 * ```ts
 * import { createImage } from "@cubelight/std/images";
 * import { prefilterGgx } from "@cubelight/std/lighting";
 * import { assertEquals } from "@std/assert";
 *
 * const faces = createImage({ width: 32, height: 32, depth: 6 });
 * const { levels } = await prefilterGgx({ size: 32, levels: [faces] });
 * assertEquals(levels.map((level) => level.width), [32, 16, 8]);
 * ```
 */
export async function prefilterGgx(
  cube: CubeMap,
  options: PrefilterGgxOptions & CpuFilterOptions = {},
): Promise<CubeMap> {
  const faces = cubeFaces(cube), size = faces.width;
  const { filterCube } = await import("./filter_cube.ts");
  return { size, levels: await filterCube(faces, ggxLevels(size, options), options) };
}
