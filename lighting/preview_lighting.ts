import { createImage } from "../images/create_image.ts";
import { cubeMapToPanorama } from "../images/cube_map_to_panorama.ts";
import type { ByteImage, CubeMap } from "../images/image.ts";
import { toneMap } from "../images/tone_map.ts";
import { combine, fillBasis } from "./basis.ts";
import { irradianceSh } from "./irradiance_sh.ts";
import type { Sh } from "./sh.ts";

/** Options of {@linkcode previewLighting}. */
export interface PreviewLightingOptions {
  /** The picture's height; it is three times as wide. Default 384. */
  height?: number;
  /** What the light is multiplied by. Default: what makes the typical pixel a middle grey. */
  exposure?: number;
}

const MIDDLE_GREY = 0.35;
const BACKDROP = 0.012;
const SPHERE_ALBEDO = 0.8;

/** The exposure for the geometric mean of the brighter half of the pixels that are not black. */
function autoExposure(data: Float32Array): number {
  const levels: number[] = [];
  for (let at = 0; at < data.length; at += 3 * 37) {
    const level = 0.2126 * data[at] + 0.7152 * data[at + 1] + 0.0722 * data[at + 2];
    if (level > 0) levels.push(Math.log(level));
  }
  const bright = Float64Array.from(levels).sort().subarray(levels.length >> 1);
  return MIDDLE_GREY / Math.exp(bright.reduce((a, b) => a + b, 0) / bright.length) || 1;
}

/** Draws a row of the square that holds the sphere. */
function drawSphereRow(
  line: Float32Array,
  row: number,
  { irradiance: { bands, channels, data }, backdrop }: { irradiance: Sh; backdrop: number },
): void {
  const side = line.length / 3, radius = side * 0.44, y = (side / 2 - row - 0.5) / radius;
  const basis = new Float64Array(bands ** 2);
  line.fill(backdrop);
  for (let column = 0; column < side; column++) {
    const x = (column + 0.5 - side / 2) / radius, squared = x * x + y * y;
    const cover = Math.min((1 - Math.sqrt(squared)) * radius, 1);
    if (cover <= 0) continue;
    fillBasis(basis, bands, x, y, Math.sqrt(1 - squared));
    for (let channel = 0; channel < 3; channel++) {
      const light = Math.max(combine(basis, data, channels, channel % channels), 0);
      line[3 * column + channel] = (1 - cover) * backdrop + cover * light * SPHERE_ALBEDO / Math.PI;
    }
  }
}

/**
 * Draws a cube map as a panorama, +X in the middle, beside a matte sphere that is lit by the
 * spherical harmonics and seen from +Z.
 *
 * @example
 * ```ts
 * import { bakeOnCpu, previewLighting } from "@cubelight/std/lighting";
 * import { Scene } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const picture = previewLighting(await bakeOnCpu(new Scene(), { size: 4 }), { height: 32 });
 * assertEquals([picture.width, picture.format], [96, "rgb8"]);
 * ```
 */
export function previewLighting(
  { cubeMap, sh }: { cubeMap: CubeMap; sh: Sh },
  options: PreviewLightingOptions = {},
): ByteImage {
  const { height = 384 } = options, width = height * 3;
  const picture = createImage({ width, height, format: "rgb32f" }), { data } = picture;
  const panorama = cubeMapToPanorama(cubeMap, { width: height * 2 }).data;
  const { exposure = autoExposure(panorama) } = options;
  const sphere = { irradiance: irradianceSh(sh), backdrop: BACKDROP / exposure };
  for (let row = 0; row < height; row++) {
    const line = data.subarray(3 * width * row, 3 * width * (row + 1));
    line.set(panorama.subarray(row * height * 6, (row + 1) * height * 6));
    drawSphereRow(line.subarray(6 * height), row, sphere);
  }
  return toneMap(picture, { exposure });
}
