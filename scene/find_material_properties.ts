import type { Shape } from "./shape.ts";

/** A program's own facts about surfaces, such as their footstep sound or their friction. */
export interface MaterialPropertyTable<T> {
  /** By the name of a texture: whole, or without folder and extension. */
  textures?: Readonly<Record<string, T>>;
  /** By the name of a material. */
  materials?: Readonly<Record<string, T>>;
}

/**
 * Looks a shape up in a table by the names of its textures, and then by that of its material.
 *
 * @example
 * ```ts
 * import { findMaterialProperties, Shape } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const floor = new Shape({ geometry: { type: "box", size: [9, 1, 9] }, material: { name: "Ice" } });
 * const table = { textures: { gravel: { friction: 0.9 } }, materials: { Ice: { friction: 0.1 } } };
 * assertEquals(findMaterialProperties(floor, table), { friction: 0.1 });
 * ```
 */
export function findMaterialProperties<T>(
  shape: Shape,
  { textures = {}, materials = {} }: MaterialPropertyTable<T>,
): T | undefined {
  for (const { name } of shape.textures()) {
    if (name === undefined) continue;
    const file = name.split(/[?#]/, 1)[0].split(/[\\/]/).pop()!;
    for (const key of [name, file, file.replace(/\.[^.]*$/, "")]) {
      if (Object.hasOwn(textures, key)) return textures[key];
    }
  }
  const { name } = shape.material;
  return name !== undefined && Object.hasOwn(materials, name) ? materials[name] : undefined;
}
