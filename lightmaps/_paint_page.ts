import type { ByteImage, FloatImage } from "../images/image.ts";
import { linearToSrgb } from "../images/srgb.ts";
import { dilate } from "./_dilate.ts";
import { surfaceLook } from "./_surface_look.ts";
import type { LightmappedShape } from "./lightmap_layout.ts";

/** A pixel is the mean of these points, which lie on a turned grid. */
const SPOTS = [[0.375, 0.125], [0.875, 0.375], [0.125, 0.625], [0.625, 0.875]];
/** The side past which a picture is no finer than its page. */
const MOST_SIDE = 4096;

/** Paints colour × light of the shapes on a page, twice as fine as the page if they have textures. */
export function paintPage(
  shapes: LightmappedShape[],
  { page, exposure }: { page: FloatImage; exposure: number },
): ByteImage {
  const textured = shapes.some(({ shape: { material } }) =>
    material.baseTexture ?? material.emissiveTexture
  );
  const scale = textured && 2 * Math.max(page.width, page.height) <= MOST_SIDE ? 2 : 1;
  const width = page.width * scale, height = page.height * scale;
  const sums = new Float32Array(3 * width * height), weights = new Float32Array(width * height);
  const point = { corner: 0, u: 0, v: 0 };
  for (const lit of shapes) {
    const { uvs, charts: { indices } } = lit,
      look = surfaceLook(lit.shape, { lit, page, tinted: false });
    const add = (pixel: number, weight: number) => {
      const light = look(point);
      for (let k = 0; k < 3; k++) sums[3 * pixel + k] += light[k] * weight;
      weights[pixel] += weight;
    };
    for (point.corner = 0; point.corner < indices.length; point.corner += 3) {
      const [ax, ay, bx, by, cx, cy] = [0, 1, 2, 3, 4, 5].map((i) =>
        uvs[2 * indices[point.corner + (i >> 1)] + (i & 1)] * (i & 1 ? height : width)
      );
      const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
      if (!area) continue;
      // A triangle that misses every spot still colours the pixel of its middle.
      point.u = point.v = 1 / 3;
      add(Math.floor((ay + by + cy) / 3) * width + Math.floor((ax + bx + cx) / 3), 1e-3);
      const right = Math.min(Math.max(ax, bx, cx), width),
        bottom = Math.min(Math.max(ay, by, cy), height);
      for (let y = Math.floor(Math.min(ay, by, cy)); y < bottom; y++) {
        for (let x = Math.floor(Math.min(ax, bx, cx)); x < right; x++) {
          for (const spot of SPOTS) {
            const dx = x + spot[0] - ax, dy = y + spot[1] - ay;
            point.u = (dx * (cy - ay) - dy * (cx - ax)) / area;
            point.v = (dy * (bx - ax) - dx * (by - ay)) / area;
            if (point.u >= 0 && point.v >= 0 && point.u + point.v <= 1) add(y * width + x, 1);
          }
        }
      }
    }
  }
  for (let at = 0; at < sums.length; at++) sums[at] *= exposure / (weights[at / 3 | 0] || 1);
  const filled = Uint8Array.from(weights, (weight) => +(weight > 0));
  dilate({ width, height, data: sums }, { filled, rings: 4 * scale });
  const data = new Uint8Array(sums.length);
  for (let at = 0; at < sums.length; at++) {
    data[at] = Math.round(255 * linearToSrgb(Math.min(sums[at], 1)));
  }
  return { width, height, depth: 1, format: "rgb8", data };
}
