import type { Texture } from "../scene/material.ts";
import type { LoadContext } from "./_context.ts";
import type { Channel } from "./_pack_channels.ts";

/** An option before the name of a map: a word, or up to three numbers, after its keyword. */
const OPTION =
  /^-(?:(blendu|blendv|cc|clamp|imfchan|type|colorspace)\s+(\S+)|(bm|boost|mm|texres|o|s|t)((?:\s+[-+]?[\d.,]+(?:e[-+]?\d+)?(?=\s)){1,3}))\s+/i;

const CHANNELS = new Map<string | undefined, Channel["of"]>(
  [["r", "r"], ["g", "g"], ["b", "b"], ["m", "a"], ["l", "grey"]],
);

/** A map of a material, with the options that a texture has no place for. */
export interface MtlTexture {
  texture: Texture;
  /** From `-imfchan`. */
  channel: Channel["of"] | undefined;
  /** From `-bm`. */
  strength: number;
}

/**
 * Asks for the image of what follows `map_Kd` or the like: options, then a name, spaces and all.
 * The result gives the map once the context has loaded its images.
 */
export function wantMtlTexture(
  statement: string,
  { context, colorSpace }: { context: LoadContext; colorSpace: "srgb" | "linear" },
): () => MtlTexture | undefined {
  const options = new Map<string, string>();
  for (let match; (match = OPTION.exec(statement)); statement = statement.slice(match[0].length)) {
    options.set((match[1] ?? match[3]).toLowerCase(), (match[2] ?? match[4]).trim());
  }
  const numbers = (key: string) =>
    options.get(key)?.split(/\s+/).map((word) => Number(word.replace(",", ".")) || 0) ?? [];
  const name = statement.replace(/^"(.*)"$/, "$1");
  const wanted = context.wantImage({
    sources: [name],
    colorSpace,
    alphaBlend: colorSpace === "srgb",
  });
  return () => {
    const { image } = wanted;
    if (!image) return undefined;
    const wrap = options.get("clamp") === "on" ? "clamp" : "repeat";
    const texture: Texture = { image, name, colorSpace, wrapU: wrap, wrapV: wrap };
    if (options.has("o") || options.has("s")) {
      const [u = 0, v = 0] = numbers("o"), [width = 1, height = 1] = numbers("s");
      // The options count v from the bottom of the texture, and a mesh from its top.
      texture.transform = [width, 0, 0, height, u, 1 - height - v];
    }
    const [strength = 1] = numbers("bm");
    return { texture, channel: CHANNELS.get(options.get("imfchan")), strength };
  };
}
