// @internal Shared between modules; no part of the public API.
import type { Material } from "./material.ts";
import { matteMaterial } from "./material_model.ts";
import type { Shape } from "./shape.ts";

/** A shape's material, and whether it needs blending, for what draws only Lambertian surfaces. */
export function matteLook(shape: Shape): { material: Material; blending: boolean } {
  const material = shape.material.transmission ? matteMaterial(shape.material) : shape.material;
  return { material, blending: material.alphaMode === "blend" || shape.blending };
}
