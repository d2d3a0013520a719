import { toLatin1 } from "./bytes.ts";
import type { Texture } from "./texture.ts";
import { flipImage } from "./flip_image.ts";

/**
 * Puts row 0 on top if a KTX file's key-value data says "up". Cube maps have one orientation only.
 */
export function upright(texture: Texture, keys: Uint8Array): Texture {
  const text = toLatin1(keys.subarray(0, 1 << 16));
  if (texture.cube || !/KTXorientation\0(S=r,T=u|ru)/.test(text)) return texture;
  return { ...texture, levels: texture.levels.map((level) => flipImage(level)) };
}
