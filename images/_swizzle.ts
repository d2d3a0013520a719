import { blankLike } from "./pixels.ts";
import type { Image, ImageFormat } from "./image.ts";
import { imageFormatInfo } from "./image_format.ts";

/**
 * Rearranges components as a GPU would. `swizzle` has one of r, g, b, a, 0 and 1 for each of red,
 * green, blue and alpha. The result is grey, or has no alpha, where that loses nothing.
 */
export function swizzleImage(image: Image, swizzle: string): Image {
  const { channels, colorChannels, hasAlpha, white } = imageFormatInfo(image.format);
  const stored = "rgb".slice(0, colorChannels) + (hasAlpha ? "a" : "");
  const picks = [...swizzle].map((name) =>
    stored.includes(name) ? name : name === "a" || name === "1" ? "1" : "0"
  );
  const opaque = picks[3] === "1";
  // No float format is grey with alpha.
  const gray = picks[0] === picks[1] && picks[1] === picks[2] && (opaque || white === 255);
  const kept = [...picks.slice(0, gray ? 1 : 3), ...opaque ? [] : [picks[3]]];
  if (kept.join("") === stored) return image;
  const kind = ["gray", "grayAlpha", "rgb", "rgba"][kept.length - 1];
  const result: Image = blankLike(image, `${kind}${white === 1 ? "32f" : "8"}` as ImageFormat);
  const source = image.data, target = result.data;
  for (const [channel, name] of kept.entries()) {
    const from = stored.indexOf(name), constant = name === "1" ? white : 0;
    for (let i = from, j = channel; j < target.length; i += channels, j += kept.length) {
      target[j] = from < 0 ? constant : source[i];
    }
  }
  return result;
}
