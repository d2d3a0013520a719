// @internal Shared between modules; no part of the public API.
// What the cube map functions share.
import { checkExtent, describeSize } from "./pixels.ts";
import { convertImage } from "./convert_image.ts";
import type { CubeMap, FloatImage, Image } from "./image.ts";
import { toLinearImage } from "./srgb.ts";

/** The extent of a mip level. */
export function levelExtent(extent: number, level: number): number {
  return Math.max(1, Math.floor(extent / 2 ** level));
}

/** The number of levels from `extent` down to 1. */
export function fullLevelCount(extent: number): number {
  return 32 - Math.clz32(extent);
}

/** Refuses a cube map whose levels are not six faces each, halving in size, in one format. */
export function checkCubeMap({ size, levels }: CubeMap<Image>): void {
  checkExtent("size of a cube map", size);
  const most = fullLevelCount(size);
  if (levels.length < 1 || levels.length > most) {
    throw new RangeError(
      `A cube map of size ${size} has 1 to ${most} levels, not ${levels.length}`,
    );
  }
  for (const [index, level] of levels.entries()) {
    const extent = levelExtent(size, index);
    const found = `${describeSize(level)} ${level.format}`;
    const wanted = `${extent}×${extent}×6 ${levels[0].format}`;
    if (found !== wanted) {
      throw new RangeError(`Level ${index} of the cube map must be ${wanted}, not ${found}`);
    }
  }
}

/** A mip level that a caller asked for. */
export function levelOf<T extends Image>({ levels }: CubeMap<T>, level = 0): T {
  if (levels[level]) return levels[level];
  throw new RangeError(`There is no mip level ${level}: the last is ${levels.length - 1}`);
}

/** An image as linear float RGB; itself, if it is that already. */
export function toLinearRgb(image: Image): FloatImage {
  const linear = toLinearImage(image);
  return linear.format === "rgb32f" ? linear : convertImage(linear, "rgb32f");
}
