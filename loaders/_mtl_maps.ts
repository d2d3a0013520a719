// Joins the separate maps of an MTL material into the textures that our materials have.
import type { Image } from "../images/image.ts";
import { imageFormatInfo } from "../images/image_format.ts";
import type { Texture } from "../scene/material.ts";
import { cached } from "./_cached.ts";
import type { LoadContext } from "./_context.ts";
import type { MtlTexture } from "./_mtl_texture.ts";
import { type Channel, packChannels } from "./_pack_channels.ts";

/** Many materials may name the same maps, so each packed image is kept by what went into it. */
const packed = new WeakMap<Image, Map<Image | undefined, Map<string, Image>>>();

function packOnce(channels: (Channel | undefined)[], context: LoadContext): Image {
  const [one, other] = new Set(channels.flatMap((channel) => channel?.image ?? []));
  if (!packed.has(one)) packed.set(one, new Map());
  return cached(
    cached(packed.get(one)!, other, () => new Map<string, Image>()),
    channels.map((channel) => channel?.of).join(),
    () => packChannels(channels, context),
  );
}

/** Whether any pixel is less than opaque. */
function usesAlpha({ format, data }: Image): boolean {
  const { hasAlpha, channels, white } = imageFormatInfo(format);
  if (!hasAlpha) return false;
  for (let at = channels - 1; at < data.length; at += channels) if (data[at] < white) return true;
  return false;
}

/** One base texture of a diffuse map, if there is one, and the alpha or else the grey of a map. */
export function withOpacityMap(
  diffuse: Texture | undefined,
  { texture, channel }: MtlTexture,
  context: LoadContext,
): Texture {
  const { image } = texture, of = channel ?? (usesAlpha(image) ? "a" : "grey");
  const colors = (["r", "g", "b"] as const).map((of) => diffuse && { image: diffuse.image, of });
  return {
    ...diffuse ?? texture,
    colorSpace: "srgb",
    image: packOnce([...colors, { image, of }], context),
  };
}

/** One texture with roughness in its green and metalness in its blue. */
export function metallicRoughnessMap(
  [rough, metal]: (MtlTexture | undefined)[],
  context: LoadContext,
): Texture | undefined {
  const { texture } = rough ?? metal ?? {};
  // One file for both is either grey or already laid out in this way.
  const isPacked = rough?.texture.image === metal?.texture.image &&
    !(rough?.channel ?? metal?.channel);
  if (!texture || isPacked) return texture;
  const channels = [undefined, rough, metal].map((map): Channel | undefined =>
    map && { image: map.texture.image, of: map.channel ?? "grey" }
  );
  return { ...texture, image: packOnce(channels, context) };
}

/** Whether a bump map holds normals, as Blender's do, and not heights: blue is its strongest. */
export function holdsNormals({ format, data }: Image): boolean {
  const { channels, colorChannels } = imageFormatInfo(format), sums = [0, 0, 0];
  if (colorChannels < 3) return false;
  for (let at = 0; at < data.length; at += channels) {
    for (let k = 0; k < 3; k++) sums[k] += data[at + k];
  }
  return sums[2] > 1.25 * Math.max(sums[0], sums[1]);
}
