import type { CubeMap, FloatImage } from "../images/image.ts";
import { cubeFaces, floatComponents, isPanorama } from "./cube_faces.ts";
import { projectCube } from "./_project_cube.ts";
import { RowProjector } from "./_row_projector.ts";
import { finishSh, projectedBands, warnOfBadPixels } from "./sh_arrays.ts";
import type { ProjectShOptions, Sh } from "./sh.ts";

/** The RGB coefficients of a panorama, and how many pixels were not finite. */
function projectPanorama(
  panorama: FloatImage,
  bands: number,
): { sums: Float64Array; badPixels: number } {
  const { width, height, data } = panorama;
  const components = floatComponents(panorama);
  const projector = new RowProjector({ width, height, components, bands });
  projector.addPixels(0, data);
  return { sums: projector.sums(), badPixels: projector.badPixels };
}

/**
 * Projects the light in a cube map or a panorama to spherical harmonics. Every pixel counts, by
 * its exact solid angle. An image of depth 6 is taken as the faces of a cube.
 *
 * @example
 * ```ts
 * import { createImage } from "@cubelight/std/images";
 * import { projectSh } from "@cubelight/std/lighting";
 * import { assertAlmostEquals } from "@std/assert";
 *
 * const sky = createImage({ width: 64, height: 32 });
 * sky.data.fill(1);
 * assertAlmostEquals(projectSh(sky).data[0], Math.sqrt(4 * Math.PI), 1e-5);
 * ```
 */
export function projectSh(source: CubeMap | FloatImage, options: ProjectShOptions = {}): Sh {
  const bands = projectedBands(options);
  const { sums, badPixels } = isPanorama(source)
    ? projectPanorama(source, bands)
    : projectCube(cubeFaces(source), bands);
  warnOfBadPixels(badPixels, options.onWarning ?? options.onNote);
  return finishSh(sums, options);
}
