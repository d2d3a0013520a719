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
