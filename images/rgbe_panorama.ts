// @internal Shared between modules; no part of the public API.
import { Overlaps } from "./_overlaps.ts";
import { viewAs } from "./_workspace.ts";
import { createImage } from "./create_image.ts";
import type { CubeMap } from "./image.ts";

/** Room for a Radiance panorama as it is stored, and the way to a cube map without its floats. */
export interface RgbePanorama {
  /** Keeps a row, counted from the top. All must be set. */
  setRow(y: number, rgbe: Uint8Array): void;
  /** Gives what `panoramaToCubeMap` would. The pixels are then of no more use. */
  toCubeMap(): CubeMap;
}

/** Makes room for a panorama that is at least as fine as a cube of some size. */
export function rgbePanorama(
  { width, height }: { width: number; height: number },
  size: number,
): RgbePanorama {
  // Rows a power of two apart would evict each other from the cache.
  const stride = 4 * width + 320, overlaps = new Overlaps(size, { width, height }, stride * height);
  const { kernel: { gatherRgbe }, areas } = overlaps.space, sums = viewAs(Float64Array, areas.sums);
  const faces = createImage({ width: size, height: size, depth: 6 }), { data } = faces;
  const seen = new Float32Array(6 * size * size);
  // The middle texels of an odd size come in parts.
  const add = (texel: number, first: number) => {
    const before = seen[texel], scale = 1 / (before + sums[first + 3]);
    for (let c = 0; c < 3; c++) {
      data[3 * texel + c] = (data[3 * texel + c] * before + sums[first + c]) * scale;
    }
    seen[texel] += sums[first + 3];
  };
  const [pixelsAt, sumsAt] = [areas.pixels.byteOffset, sums.byteOffset];
  return {
    setRow: (y, rgbe) => areas.pixels.set(rgbe, y * stride),
    toCubeMap() {
      overlaps.forEach((count, columns, upper, lower) => {
        gatherRgbe(pixelsAt, stride, height, columns.byteOffset, count, sumsAt);
        add(upper, 0);
        add(lower, 4);
      });
      return { size, levels: [faces] };
    },
  };
}
