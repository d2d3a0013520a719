import type { FloatImage } from "../images/image.ts";

const SWEEPS = 8;
/** How much of a difference may stay, so that seams that cannot be met do not pull texels far. */
const SLACK = 0.02;

/**
 * Changes the texels along seams as little as will make bilinear filtering read the same light on
 * both sides: regularised least squares, by Kaczmarz's method. A texel yields in proportion to its
 * light, and the more the less of it is on the surface.
 */
export function stitchSeams(
  pages: FloatImage[],
  { stitches, coverageAt }: {
    stitches: Float32Array;
    coverageAt(page: number, pixel: number): number;
  },
): void {
  const count = stitches.length / 6, pixels = new Uint32Array(8 * count);
  const weights = new Float32Array(8 * count), yields = new Float32Array(8 * count);
  for (let side = 0; side < 2 * count; side++) {
    const page = stitches[3 * side], { width, height, data } = pages[page];
    const x = stitches[3 * side + 1] - 0.5,
      y = stitches[3 * side + 2] - 0.5,
      left = Math.floor(x),
      top = Math.floor(y);
    for (let corner = 0, at = 4 * side; corner < 4; corner++, at++) {
      const i = corner & 1, j = corner >> 1;
      const pixel = Math.min(Math.max(top + j, 0), height - 1) * width +
        Math.min(Math.max(left + i, 0), width - 1);
      const light = data[3 * pixel] + data[3 * pixel + 1] + data[3 * pixel + 2];
      pixels[at] = 3 * pixel;
      weights[at] = (i ? x - left : 1 - x + left) * (j ? y - top : 1 - y + top) *
        (side & 1 ? -1 : 1);
      yields[at] = light / (Math.min(coverageAt(page, pixel), 1) + 0.25);
    }
  }
  const left = new Float32Array(3 * count);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let stitch = 0; stitch < count; stitch++) {
      const first = 8 * stitch,
        near = pages[stitches[6 * stitch]].data,
        far = pages[stitches[6 * stitch + 3]].data;
      let give = 0;
      for (let at = first; at < first + 8; at++) give += weights[at] ** 2 * yields[at];
      if (!give) continue;
      for (let k = 0; k < 3; k++) {
        let gap = -left[3 * stitch + k];
        for (let at = first; at < first + 8; at++) {
          gap += weights[at] * (at & 4 ? far : near)[pixels[at] + k];
        }
        const step = gap / (give * (1 + SLACK));
        left[3 * stitch + k] += step * give * SLACK;
        for (let at = first; at < first + 8; at++) {
          const data = at & 4 ? far : near, to = pixels[at] + k;
          data[to] = Math.max(data[to] - step * weights[at] * yields[at], 0);
        }
      }
    }
  }
}
