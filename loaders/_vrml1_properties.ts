// The property nodes of VRML 1.0, each of which holds for the shapes after it.
import type { Vec3 } from "../geometry/mesh.ts";
import type { Material } from "../scene/material.ts";
import { loseTexture } from "./_lose_texture.ts";
import { getFloats, getString, getStrings } from "./_x3d_fields.ts";
import { radiance, share, type Usage } from "./_x3d_material.ts";
import type { X3dNode } from "./_x3d_node.ts";
import { buildTexture, isMeantToShow } from "./_x3d_textures.ts";

/** The properties that the geometry of a shape depends on. */
export const GEOMETRY_PROPERTIES = [
  "Coordinate3",
  "Normal",
  "TextureCoordinate2",
  "NormalBinding",
  "MaterialBinding",
  "ShapeHints",
] as const;

/** The latest property node of each type. */
export type Properties = Partial<
  Record<
    typeof GEOMETRY_PROPERTIES[number] | "Material" | "Texture2" | "Texture2Transform",
    X3dNode
  >
>;

const palettes = new WeakMap<X3dNode, Float32Array>();

/** Whether a material's emissive colours are light computed beforehand: it has no others. */
function isPrelit({ fields }: X3dNode): boolean {
  const isEmpty = (name: string) => (fields[name] as Float32Array | undefined)?.length === 0;
  return isEmpty("diffuseColor") && isEmpty("ambientColor");
}

/** The RGBA colours of the current materials, if there are several and they are bound. */
export function palette({ Material, MaterialBinding }: Properties): Float32Array | undefined {
  if (!Material || !MaterialBinding) return undefined;
  if (!getString(MaterialBinding, "value").startsWith("PER")) return undefined;
  const colors = getFloats(Material, isPrelit(Material) ? "emissiveColor" : "diffuseColor");
  const clear = getFloats(Material, "transparency"), given = Math.floor(colors.length / 3);
  const count = Math.max(given, clear.length);
  if (count < 2) return undefined;
  if (!palettes.has(Material)) {
    const component = (_: unknown, at: number) => {
      const entry = at >> 2, k = at % 4;
      if (k === 3) return share(1 - (clear[entry % clear.length] ?? 0));
      return share(colors[3 * (entry % given) + k] ?? 0.8);
    };
    palettes.set(Material, Float32Array.from({ length: 4 * count }, component));
  }
  return palettes.get(Material);
}

/** Whether the front of a face is the side that sees its corners clockwise. */
export function isClockwise({ ShapeHints }: Properties): boolean {
  return !!ShapeHints && getString(ShapeHints, "vertexOrdering") === "CLOCKWISE";
}

/** Whether faces are known to close a solid, and which way they face. */
export function isSolid({ ShapeHints }: Properties): boolean {
  if (!ShapeHints) return false;
  // Open Inventor 1.0 says the same with a bit mask.
  const hints = getStrings(ShapeHints, "hints");
  return (hints.includes("SOLID") && hints.includes("ORDERED")) ||
    (getString(ShapeHints, "shapeType") === "SOLID" &&
      getString(ShapeHints, "vertexOrdering").endsWith("CLOCKWISE"));
}

/** The material of a shape under the current properties. */
export function buildVrml1Material(state: Properties, usage: Usage): Material {
  const node = state.Material, unlit = !!node && isPrelit(node);
  const first = (name: string, fallback: number) => {
    const list = node ? getFloats(node, name) : [];
    return radiance(list.length >= 3 ? list : [fallback, fallback, fallback]);
  };
  const emissive = first("emissiveColor", 0), painted = usage.colors !== "none";
  const own = unlit ? emissive : first("diffuseColor", 0.8).map(share) as Vec3;
  const material: Material = {
    name: node?.name,
    baseColor: painted ? [1, 1, 1] : own,
    baseTexture: buildTexture(state.Texture2, state.Texture2Transform),
    emissive: unlit ? undefined : emissive,
    alpha: painted || !node ? 1 : share(1 - (getFloats(node, "transparency")[0] ?? 0)),
    doubleSided: usage.doubleSided,
    unlit,
  };
  if (!material.baseTexture && state.Texture2 && isMeantToShow(state.Texture2)) {
    loseTexture(material, "baseTexture");
  }
  return material;
}
