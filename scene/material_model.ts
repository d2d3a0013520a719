// @internal Shared between modules; no part of the public API.
// What the fields of a material mean together.
import type { Material } from "./material.ts";

/** The fields of a material that hold a texture. */
export const TEXTURE_SLOTS = [
  "baseTexture",
  "emissiveTexture",
  "metallicRoughnessTexture",
  "normalTexture",
  "specularTexture",
  "specularColorTexture",
  "transmissionTexture",
] as const;

/** A field of a material that holds a texture. */
export type TextureSlot = typeof TEXTURE_SLOTS[number];

/** Whether the bytes of the texture in a slot are sRGB. */
export function isSrgb(material: Material, slot: TextureSlot): boolean {
  const holdsColor = slot === "baseTexture" || slot === "emissiveTexture" ||
    slot === "specularColorTexture";
  return (material[slot]?.colorSpace ?? (holdsColor ? "srgb" : "linear")) === "srgb";
}

/** Whether a material is more than Lambertian. */
export function isPhysical(
  { metallic, roughness, specular, ior, transmission }: Material,
): boolean {
  return (metallic ?? roughness ?? specular ?? ior ?? transmission) !== undefined;
}

/** A pane of clear glass reflects about this much. */
const PANE_REFLECTANCE = 0.08;

/** The Lambertian stand-in for a material. Glass becomes alpha, the only way through one. */
export function matteMaterial(material: Material): Material {
  const { name, baseColor, baseTexture, emissive, emissiveTexture, alphaCutoff } = material;
  const { doubleSided, unlit, transmission = 0 } = material;
  let { alpha, alphaMode } = material;
  if (transmission > 0 && alphaMode !== "mask" && !unlit) {
    const passed = (1 - PANE_REFLECTANCE) * Math.min(transmission, 1);
    alpha = (alphaMode === "opaque" ? 1 : alpha ?? 1) * (1 - passed);
    alphaMode = "blend";
  }
  const colors = { baseColor, baseTexture, emissive, emissiveTexture };
  return { name, ...colors, alpha, alphaMode, alphaCutoff, doubleSided, unlit };
}
