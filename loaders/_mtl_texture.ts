import type { ByteImage } from "../images/image.ts";
import type { Texture } from "../scene/material.ts";
import type { LoadContext } from "./_context.ts";

/** An option before the name of a map: a word, or up to three numbers, after its keyword. */
const OPTION =
  /^-(?:(blendu|blendv|cc|clamp|imfchan|type|colorspace)\s+(\S+)|(bm|boost|mm|texres|o|s|t)((?:\s+[-+]?[\d.]+(?:e[-+]?\d+)?(?=\s)){1,3}))\s+/i;

/** Loads the texture of what follows `map_Kd` or the like: options, then a name, spaces and all. */
export async function loadMtlTexture(
  statement: string | undefined,
  context: LoadContext,
): Promise<Texture | undefined> {
  if (!statement) return undefined;
  const options = new Map<string, string>();
  for (let match; (match = OPTION.exec(statement)); statement = statement.slice(match[0].length)) {
    options.set((match[1] ?? match[3]).toLowerCase(), (match[2] ?? match[4]).trim());
  }
  const name = statement.replace(/^"(.*)"$/, "$1");
  const image = await context.loadImage(name);
  if (!image) return undefined;
  const wrap = options.get("clamp") === "on" ? "clamp" : "repeat";
  const texture: Texture = { image, name, wrapU: wrap, wrapV: wrap };
  if (options.has("o") || options.has("s")) {
    const numbers = (key: string) =>
      options.get(key)?.split(/\s+/).map((word) => Number(word) || 0) ?? [];
    const [u = 0, v = 0] = numbers("o"), [width = 1, height = 1] = numbers("s");
    // The options count v from the bottom of the texture, and a mesh from its top.
    texture.transform = [width, 0, 0, height, u, 1 - height - v];
  }
  return texture;
}

/** A texture with the colours of `diffuse`, or white, and the alpha or else the grey of `opacity`. */
export async function withOpacityMap(
  diffuse: Texture | undefined,
  opacity: Texture,
  context: LoadContext,
): Promise<Texture> {
  // Exporters name the diffuse map again to say that its alpha counts.
  if (diffuse?.image === opacity.image) return diffuse;
  const { convertImage } = await import("../images/convert_image.ts");
  const mask = convertImage(opacity.image, "grayAlpha8");
  const channel = mask.data.some((value, at) => at % 2 === 1 && value < 255) ? 1 : 0;
  const colors = diffuse && convertImage(diffuse.image, "rgb8");
  const width = Math.max(mask.width, colors?.width ?? 1),
    height = Math.max(mask.height, colors?.height ?? 1);
  context.spendBytes(width * height);
  const data = new Uint8Array(4 * width * height).fill(255);
  const pixel = (image: { width: number; height: number }, x: number, y: number) =>
    Math.floor(y * image.height / height) * image.width + Math.floor(x * image.width / width);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      if (colors) {
        for (let k = 0, from = 3 * pixel(colors, x, y); k < 3; k++) {
          data[at + k] = colors.data[from + k];
        }
      }
      data[at + 3] = mask.data[2 * pixel(mask, x, y) + channel];
    }
  }
  const image: ByteImage = { width, height, depth: 1, format: "rgba8", data };
  return { ...diffuse ?? opacity, image };
}
