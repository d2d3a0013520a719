import type { CubeMap } from "../images/image.ts";
import { cubeFaces } from "./cube_faces.ts";
import { irradianceLevels } from "./filter_plan.ts";
import type { CpuFilterOptions, CubeFilterOptions } from "./filter_options.ts";

/** Options of {@linkcode irradianceMap} and its GPU form. */
export interface IrradianceMapOptions extends CubeFilterOptions {
  /** The width of a face of the result, up to 1024. Default: 32. */
  size?: number;
}

/**
 * The diffuse lighting of an environment as a cube map: for each normal, the irradiance over π,
 * which is the radiance of a white matte surface. Unlike spherical harmonics, it does not ring.
 *
 * @example
 * ```ts
 * import { createImage } from "@cubelight/std/images";
 * import { irradianceMap } from "@cubelight/std/lighting";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const faces = createImage({ width: 16, height: 16, depth: 6 });
 * faces.data.fill(2);
 * const diffuse = await irradianceMap({ size: 16, levels: [faces] }, { size: 8 });
 * assertAlmostEquals(diffuse.levels[0].data[0], 2, 1e-4);
 * ```
 */
export async function irradianceMap(
  cube: CubeMap,
  options: IrradianceMapOptions & CpuFilterOptions = {},
): Promise<CubeMap> {
  const { filterCube } = await import("./filter_cube.ts");
  const levels = await filterCube(cubeFaces(cube), irradianceLevels(options), options);
  return { size: levels[0].width, levels };
}
