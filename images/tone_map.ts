import { blankLike } from "./pixels.ts";
import type { ByteImage, Image } from "./image.ts";
import { imageFormatInfo } from "./image_format.ts";
import { toLinearImage, toSrgbImage } from "./srgb.ts";

/** How {@linkcode toneMap} fits light into the range of a screen. */
export interface ToneMapOptions {
  /** What the light is multiplied by first. Default 1. */
  exposure?: number;
  /**
   * `"soft"` (the default) leaves light up to 0.6 alone and rolls the rest off towards white;
   * `"reinhard"` is x / (1 + x); `"clamp"` cuts at 1.
   */
  curve?: "soft" | "reinhard" | "clamp";
}

const KNEE = 0.6;

const CURVES = {
  // A hyperbola that meets the identity at the knee with the same slope.
  soft: (x: number) => x <= KNEE ? x : 1 - (1 - KNEE) ** 2 / (x + 1 - 2 * KNEE),
  reinhard: (x: number) => x > 0 ? 1 - 1 / (1 + x) : 0,
  clamp: (x: number) => x,
};

/**
 * Turns linear light of any brightness into sRGB bytes for a screen. Alpha is kept.
 *
 * @example
 * ```ts
 * import { createImage, toneMap } from "@cubelight/std/images";
 * import { assertEquals } from "@std/assert";
 *
 * const image = createImage({ width: 1, height: 1, data: [0, 0.25, 1000] });
 * assertEquals([...toneMap(image, { exposure: 2 }).data], [0, 188, 255]);
 * ```
 */
export function toneMap(image: Image, options: ToneMapOptions = {}): ByteImage {
  const { exposure = 1, curve = "soft" } = options;
  if (!Object.hasOwn(CURVES, curve)) {
    throw new TypeError(`Unknown tone curve "${curve}": use ${Object.keys(CURVES).join(", ")}`);
  }
  const compress = CURVES[curve];
  const { data: light, format } = toLinearImage(image);
  const mapped = blankLike(image, format);
  const { data } = mapped;
  for (let i = 0; i < light.length; i++) data[i] = compress(light[i] * exposure);
  if (imageFormatInfo(format).hasAlpha) {
    for (let i = 3; i < light.length; i += 4) data[i] = light[i];
  }
  return toSrgbImage(mapped);
}
