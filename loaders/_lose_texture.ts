import type { Material } from "../scene/material.ts";
import type { TextureSlot } from "../scene/material_model.ts";

/**
 * Makes a material do without a texture that cannot be read. A texture that gives light is mostly
 * black as a rule, so its factor alone would turn a whole mesh into a lamp.
 */
export function loseTexture(material: Material, slot: TextureSlot): void {
  if (slot === "emissiveTexture") material.emissive = [0, 0, 0];
  if (slot === "baseTexture" && material.unlit) material.unlit = false;
}
