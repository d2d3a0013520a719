import type { Material } from "../scene/material.ts";

/** For a surface that its file gives no material: light grey, unless it has colours of its own. */
export function plainMaterial(colored: boolean): Material {
  return { baseColor: colored ? [1, 1, 1] : [0.8, 0.8, 0.8] };
}
