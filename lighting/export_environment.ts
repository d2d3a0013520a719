import { checkCubeMap, toLinearRgb } from "../images/cube.ts";
import type { CubeMap, FloatImage, Image } from "../images/image.ts";
import { scaleImageColors } from "../images/image_arithmetic.ts";
import { finiteFaces } from "./cube_faces.ts";
import type { CpuFilterOptions, CubeFilterOptions } from "./filter_options.ts";
import { projectSh } from "./project_sh.ts";

/** An engine whose own loader opens a file of {@linkcode exportEnvironment}. */
export type EnvironmentEngine = "three" | "babylon" | "playcanvas" | "model-viewer";

/** Options of {@linkcode exportEnvironment}. */
export interface ExportEnvironmentOptions extends CubeFilterOptions, CpuFilterOptions {
  /** Whose format, axes and levels of roughness to write. */
  engine: EnvironmentEngine;
}

/** A file of surroundings for one engine. */
export interface ExportedEnvironment {
  /** The whole file. */
  bytes: Uint8Array<ArrayBuffer>;
  /** What its name must end in, after a dot. */
  extension: "hdr" | "env" | "png";
  /** What the engine must multiply it by. It is 1 unless the light is too bright for the format. */
  intensity: number;
}

/** Each engine's file, and the brightest light that it gets from one. */
const ENVIRONMENT_FORMATS = {
  "three": { extension: "hdr", brightest: 65000 },
  "babylon": { extension: "env", brightest: 255 },
  "playcanvas": { extension: "png", brightest: 64 },
  "model-viewer": { extension: "hdr", brightest: 65000 },
} as const;

/** The mean light is kept this many times below the brightest that a format holds. */
const HEADROOM = 8;

/**
 * Writes a cube map as the file that an engine's stock loader opens: a Radiance panorama for
 * three.js and `<model-viewer>`, an `.env` for Babylon.js, or an RGBP atlas for PlayCanvas.
 *
 * @example
 * ```ts
 * import { createImage } from "@cubelight/std/images";
 * import { exportEnvironment } from "@cubelight/std/lighting";
 * import { assertEquals } from "@std/assert";
 *
 * const cube = { size: 16, levels: [createImage({ width: 16, height: 16, depth: 6 })] };
 * const { extension, intensity } = await exportEnvironment(cube, { engine: "babylon" });
 * assertEquals([extension, intensity], ["env", 1]);
 * ```
 */
export async function exportEnvironment(
  cube: CubeMap<Image>,
  options: ExportEnvironmentOptions,
): Promise<ExportedEnvironment> {
  const { engine, onWarning } = options;
  if (!Object.hasOwn(ENVIRONMENT_FORMATS, engine)) {
    const known = Object.keys(ENVIRONMENT_FORMATS).join(", ");
    throw new RangeError(`engine must be one of ${known}, not ${engine}`);
  }
  checkCubeMap(cube);
  const { extension, brightest } = ENVIRONMENT_FORMATS[engine], { size } = cube;
  const light = finiteFaces(toLinearRgb(cube.levels[0]), onWarning);
  const mean = Math.max(...projectSh({ size, levels: [light] }, { bands: 1 }).data) /
    Math.sqrt(4 * Math.PI);
  const peak = light.data.reduce((most, value) => Math.max(most, value), 0);
  // An engine that blurs the panorama itself would lose a clipped sun in all its light. The other
  // files are blurred here, before they are clipped.
  const needed = extension === "hdr" ? peak : Math.min(peak, HEADROOM * mean);
  const intensity = 2 ** Math.max(0, Math.ceil(Math.log2(needed / brightest)));
  if (peak > brightest * intensity) {
    onWarning?.(
      `sharp reflections are clipped at ${brightest * intensity}, the most that it holds`,
    );
  }
  const faces = scaleImageColors(light, 1 / intensity) as FloatImage;
  faces.data.forEach((value, i) => faces.data[i] = Math.max(0, value));
  const bytes = extension === "env"
    ? await (await import("./_babylon_env.ts")).encodeBabylonEnv(faces, options)
    : extension === "png"
    ? await (await import("./_play_canvas_atlas.ts")).encodePlayCanvasAtlas(faces, options)
    : await encodePanorama(faces);
  return { bytes, extension, intensity };
}

/** three.js needs some width to make its blurred levels from. */
async function encodePanorama(faces: FloatImage): Promise<Uint8Array<ArrayBuffer>> {
  const { cubeMapToPanorama } = await import("../images/cube_map_to_panorama.ts");
  const { encodeRadiance } = await import("../images/encode_radiance.ts");
  // It rounds the size of its cube down to a power of two.
  const width = 4 * Math.max(64, 2 ** Math.ceil(Math.log2(faces.width)));
  return encodeRadiance(cubeMapToPanorama({ size: faces.width, levels: [faces] }, { width }));
}
