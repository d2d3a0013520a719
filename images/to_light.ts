// @internal Shared between modules; no part of the public API.
import { toLinearRgb } from "./cube.ts";
import { warn } from "./decoding.ts";
import { counted } from "./pixels.ts";
import type { Texture } from "./texture.ts";
import type { DecodeImageOptions } from "./codec_options.ts";
import { convertImage } from "./convert_image.ts";
import type { FloatImage } from "./image.ts";
import { replaceNonFinite } from "./replace_non_finite.ts";

/** The levels of a texture just decoded, as finite linear RGB. It may reuse their memory. */
export function toLight(texture: Texture, options: DecodeImageOptions): FloatImage[] {
  const levels = texture.levels.map((level) =>
    texture.linearBytes ? convertImage(level, "rgb32f") : toLinearRgb(level)
  );
  if (!texture.finite) repairLevels(levels, options);
  return levels;
}

/** Replaces NaN and infinite pixels in place, with one warning for all. */
export function repairLevels(levels: FloatImage[], options: DecodeImageOptions): void {
  const count = levels.reduce((sum, level) => sum + replaceNonFinite(level), 0);
  if (count > 0) {
    warn(`replaced ${counted(count, "NaN or infinite pixel")} with the light around`, options);
  }
}
