import type { Surface } from "./_prepare.ts";

/** Gives meshes lit copies of their materials, and takes them back. */
export interface Swapper<Material, Texture> {
  /** Replaces the material under a key of a mesh, or of its list of materials. */
  swap<Key extends PropertyKey>(
    holder: Record<Key, Material>,
    slot: { key: Key; surface: Surface<Texture> },
  ): void;
  undo(): void;
}

/** The material behind each copy, so that a second bake replaces the first and never adds to it. */
const ORIGINALS = /* @__PURE__ */ new WeakMap<object, object>();

/** One material may serve meshes on different pages, so there is a copy for each way it is lit. */
export function swapMaterials<Material extends object, Texture>(
  copy: (material: Material, surface: Surface<Texture>) => Material,
  free: (copy: Material) => void,
): Swapper<Material, Texture> {
  const copies = new Map<Material, Map<Surface<Texture>, Material>>();
  const restores: (() => void)[] = [];
  return {
    swap(holder, { key, surface }) {
      const original = (ORIGINALS.get(holder[key]) ?? holder[key]) as Material;
      const kinds = copies.get(original) ?? new Map<Surface<Texture>, Material>();
      const lit = kinds.get(surface) ?? copy(original, surface);
      copies.set(original, kinds.set(surface, lit));
      ORIGINALS.set(lit, original);
      holder[key] = lit;
      // A material that the application has put there since stays.
      restores.push(() => holder[key] === lit && (holder[key] = original));
    },
    undo() {
      for (const restore of restores.splice(0)) restore();
      for (const kinds of copies.values()) kinds.forEach((lit) => free(lit));
      copies.clear();
    },
  };
}
