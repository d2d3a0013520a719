import type { Vec3 } from "../geometry/mesh.ts";
import type { Image } from "../images/image.ts";

/** What a texture shows outside the range 0 to 1. */
export type TextureWrap = "repeat" | "clamp" | "mirror";

/** An image and the way it is sampled. Byte colours are sRGB; floats and alpha are linear. */
export interface Texture {
  /** The pixels; textures may share them. */
  image: Image;
  /** Its name or URL in the file that it came from. */
  name?: string;
  /** Along u. Default `"repeat"`. */
  wrapU?: TextureWrap;
  /** Along v. Default `"repeat"`. */
  wrapV?: TextureWrap;
  /** Default `"linear"`. */
  filter?: "linear" | "nearest";
  /** Whether it reads the mesh's `uvs` (0, the default) or its `uvs1`. */
  uvSet?: 0 | 1;
  /** `[a, b, c, d, e, f]` turns (u, v) into (a·u + c·v + e, b·u + d·v + f). */
  transform?: [number, number, number, number, number, number];
}

/** A Lambertian surface that may glow and let light through. Colours are linear. */
export interface Material {
  /** Its name in the file that it came from. */
  name?: string;
  /** The share of light reflected, times the base texture and vertex colour. Default white. */
  baseColor?: Vec3;
  /** Multiplies the base colour and the alpha. */
  baseTexture?: Texture;
  /** The radiance that it emits, from both sides. Default black. */
  emissive?: Vec3;
  /** Multiplies the emitted radiance. */
  emissiveTexture?: Texture;
  /** Opacity, times that of the base texture and vertex colour. Default 1. */
  alpha?: number;
  /** How alpha is used. The default, `"auto"`, blends if any source of alpha is below 1. */
  alphaMode?: "auto" | "opaque" | "mask" | "blend";
  /** With `"mask"`, the surface is there where alpha reaches this. Default 0.5. */
  alphaCutoff?: number;
  /** Whether its back is meant to be seen. Default false. */
  doubleSided?: boolean;
  /** Whether it emits its textured base colour in place of reflecting light. Default false. */
  unlit?: boolean;
}
