import type { Vec3 } from "../geometry/mesh.ts";
import type { Image } from "../images/image.ts";

/** What a texture shows outside the range 0 to 1. */
export type TextureWrap = "repeat" | "clamp" | "mirror";

/** An image and the way it is sampled. Floats and alpha are always linear. */
export interface Texture {
  /** The pixels; textures may share them. */
  image: Image;
  /** Its name or URL in the file that it came from. */
  name?: string;
  /** What its bytes hold. Default: `"srgb"` where a material wants a colour, else `"linear"`. */
  colorSpace?: "srgb" | "linear";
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

/**
 * A surface in glTF's metallic-roughness model. Colours are linear.
 *
 * It is Lambertian unless it has `metallic`, `roughness`, `specular`, `ior` or `transmission`.
 */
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
  /** How much of it is metal, from 0 to 1. Default 0. */
  metallic?: number;
  /** From 0, a mirror, to 1. Default 1. */
  roughness?: number;
  /** Its green multiplies the roughness, and its blue `metallic`. */
  metallicRoughnessTexture?: Texture;
  /** Normals in tangent space, as in glTF. A mesh without tangents gets MikkTSpace's. */
  normalTexture?: Texture;
  /** Multiplies the x and y of the normal texture. Default 1. */
  normalScale?: number;
  /** The index of refraction of what is not metal. Default 1.5. */
  ior?: number;
  /** The strength of the clear coat on what is not metal; 0 leaves it matte. Default 1. */
  specular?: number;
  /** Its alpha multiplies `specular`. */
  specularTexture?: Texture;
  /** Multiplies what the coat reflects head on. Default white. */
  specularColor?: Vec3;
  /** Multiplies `specularColor`. */
  specularColorTexture?: Texture;
  /** How much of the base is glass, tinted by the base colour, from 0 to 1. Default 0. */
  transmission?: number;
  /** Its red multiplies `transmission`. */
  transmissionTexture?: Texture;
  /** Above 0, the mesh encloses solid glass, which refracts and absorbs. Default 0: a thin pane. */
  thickness?: number;
  /** What is left of white light after `attenuationDistance` of solid glass. Default white. */
  attenuationColor?: Vec3;
  /** A distance in the world. Default `Infinity`. */
  attenuationDistance?: number;
}
