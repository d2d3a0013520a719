import type { ByteImage } from "../images/image.ts";
import { toneMap } from "../images/tone_map.ts";
import { checkInteger, checkPoint } from "../lighting/check_bake_options.ts";
import type { Scene } from "../scene/scene.ts";
import { chooseView } from "./_choose_view.ts";
import { drawScene } from "./_draw_scene.ts";
import { surfaceLook } from "./_surface_look.ts";
import type { PreviewLightmapsOptions } from "./preview_lightmaps.ts";

/** What is shown as the median of the lit pixels, and where nothing is seen. */
const MIDDLE_GREY = 0.14, BACKDROP = [0.3, 0.36, 0.45];

/** The radiance, summed over its channels, that is too dark to look at, for a typical irradiance of 1. */
const DIM = 0.02;

/** A brightness that the given share of the lit pixels stays under; 1 if none is lit. */
function brightnessAt(rgb: Float32Array, share: number): number {
  const step = 3 * Math.ceil(rgb.length / 3e5), found: number[] = [];
  for (let at = 0; at < rgb.length; at += step) {
    const brightness = (rgb[at] + rgb[at + 1] + rgb[at + 2]) / 3;
    if (brightness > 0) found.push(brightness);
  }
  return Float32Array.from(found).sort()[Math.floor(found.length * share)] ?? 1;
}

/** Does the work of `previewLightmaps`, which imports it on first use. */
export function preview(scene: Scene, options: PreviewLightmapsOptions): ByteImage {
  const { layout, pages, width = 960, height = 540, fieldOfView = 1.05, direction = [0, 0, -1] } =
    options;
  checkInteger("width", width, [1, 4096]);
  checkInteger("height", height, [1, 4096]);
  checkPoint("direction", direction);
  if (options.position) checkPoint("position", options.position);
  const places = new Map(layout.shapes.map((lit) => [lit.shape, lit])),
    irradiance = brightnessAt(pages[0].data, 0.5);
  const drawn = scene.shapes({ active: true, visible: true }).flatMap((shape) => {
    const lit = places.get(shape), page = lit && pages[lit.page];
    const isGlass = !lit && !!shape.material.transmission;
    return isGlass
      ? []
      : [{ shape, look: surfaceLook(shape, { lit, page, irradiance, tinted: true }) }];
  });
  const looks = new Map(drawn.map(({ shape, look }) => [shape, look]));
  const view = options.position
    ? { position: options.position, direction }
    : chooseView(scene, ({ shape, triangle, u, v }) => {
      const [red, green, blue] = looks.get(shape)?.({ corner: 3 * triangle, u, v }) ??
        [irradiance, 0, 0];
      return Math.min((red + green + blue) / (DIM * irradiance), 1);
    });
  const fine = drawScene(drawn, { ...view, fieldOfView, width: 2 * width, height: 2 * height });
  const exposure = options.exposure ??
    Math.min(MIDDLE_GREY / brightnessAt(fine, 0.5), 0.8 / brightnessAt(fine, 0.9));
  const data = new Float32Array(3 * width * height);
  for (let y = 0, at = 0; y < 2 * height; y++) {
    for (let x = 0; x < 2 * width; x++) {
      const to = 3 * ((y >> 1) * width + (x >> 1));
      // Capped, a lamp does not swallow the pixels at its edge.
      for (let k = 0; k < 3; k++, at++) {
        data[to + k] += (Number.isNaN(fine[at]) ? BACKDROP[k] : Math.min(fine[at] * exposure, 4)) /
          4;
      }
    }
  }
  return toneMap({ width, height, depth: 1, format: "rgb32f", data });
}
