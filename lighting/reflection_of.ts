// @internal Shared between modules; no part of the public API.
import type { CubeMap } from "../images/image.ts";
import { resizeCubeMap } from "../images/resize_cube_map.ts";
import type { CpuFilterOptions, CubeFilterOptions } from "./filter_options.ts";
import { prefilterGgx } from "./prefilter_ggx.ts";

/** The largest faces that a reflection has: larger ones are too heavy for a page. */
export const REFLECTION_SIZE = 256;

/** A cube map as a page gets it: of a modest size, and prefiltered. */
export function reflectionOf(
  cube: CubeMap,
  options: CubeFilterOptions & CpuFilterOptions,
): Promise<CubeMap> {
  const fits = cube.size <= REFLECTION_SIZE;
  return prefilterGgx(fits ? cube : resizeCubeMap(cube, { size: REFLECTION_SIZE }), options);
}
