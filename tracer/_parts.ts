// The shapes of a scene as a bake takes them.
import { isEmptyBox, transformBox } from "../geometry/box.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import type { Material } from "../scene/material.ts";
import { isPhysical, matteMaterial } from "../scene/material_model.ts";
import type { Shape } from "../scene/shape.ts";
import { BLENDED, MASKED } from "./constants.ts";

/** One shape of a bake. */
export interface Part {
  shape: Shape;
  material: Material;
  /** To the world, less the origin. */
  matrix: Float64Array;
  /** `MASKED`, `BLENDED` or 0. */
  alpha: number;
  /** Whether it may let a ray through. */
  filtered: boolean;
  /** The longest side of its box, and the largest coordinate that its file had to round. */
  size: number;
  magnitude: number;
  /** The row of its surface. */
  surface: number;
}

/** `surfaceOf` gives the row for each. */
export function partsOf(
  shapes: Shape[],
  options: { origin: Vec3; matte: boolean; surfaceOf: (index: number) => number },
): Part[] {
  const mattes = new Map<Material, Material>();
  return shapes.map((shape, index) => {
    let { material } = shape;
    if (options.matte) {
      if (!mattes.has(material)) mattes.set(material, matteMaterial(material));
      material = mattes.get(material)!;
    }
    const matrix = Float64Array.from(shape.worldMatrix), local = shape.localBounds();
    const { min, max } = transformBox(local, matrix);
    const size = isEmptyBox(local)
      ? 0
      : Math.max(max[0] - min[0], max[1] - min[1], max[2] - min[2]);
    let magnitude = 0;
    for (let axis = 0; axis < 3; axis++) {
      magnitude = Math.max(
        magnitude,
        ...[min, max].map((end) => Math.abs(end[axis] - matrix[12 + axis])),
      );
      matrix[12 + axis] -= options.origin[axis];
    }
    const blends = material.alphaMode === "blend" || shape.blending;
    const alpha = material.alphaMode === "mask" ? MASKED : blends ? BLENDED : 0;
    const isGlass = isPhysical(material) && !material.unlit && material.transmission! > 0;
    const filtered = !!alpha || isGlass || !shape.shadowCaster;
    return {
      shape,
      material,
      matrix,
      alpha,
      filtered,
      size,
      magnitude,
      surface: options.surfaceOf(index),
    };
  });
}

/** The lower median of a measure of the parts, of those that have one; 0 if none has. */
export function typical(parts: Part[], measure: (part: Part) => number): number {
  const values = Float64Array.from(parts, measure).filter((value) => value > 0 && value < Infinity);
  return values.sort()[(values.length - 1) >> 1] ?? 0;
}
