// Appearance and its materials, in VRML97 and X3D.
import type { Vec3 } from "../geometry/mesh.ts";
import type { Material, Texture } from "../scene/material.ts";
import { loseTexture } from "./_lose_texture.ts";
import { getFloat, getNode, getNodes, getString, getVec3, withRole } from "./_x3d_fields.ts";
import type { X3dNode } from "./_x3d_node.ts";
import { buildTexture, isMeantToShow } from "./_x3d_textures.ts";

const ALPHA_MODES = new Map<string, Material["alphaMode"]>([
  ["OPAQUE", "opaque"],
  ["NONE", "opaque"],
  ["MASK", "mask"],
  ["TEST", "mask"],
  ["SIMPLE_YES_NO", "mask"],
  ["BLEND", "blend"],
  ["BLENDING", "blend"],
  ["FULL_RANGE", "blend"],
]);

const WHITE: Vec3 = [1, 1, 1], GREY: Vec3 = [0.8, 0.8, 0.8], BLACK: Vec3 = [0, 0, 0];

/** What a material depends on beside its Appearance. */
export interface Usage {
  doubleSided: boolean;
  /** The colours of the geometry's own vertices, which replace the material's. */
  colors: "none" | "rgb" | "rgba";
  /** Whether the geometry is lines or points, which are never lit. */
  lines: boolean;
}

/** A share of light, within 0 and 1. */
export function share(value: number): number {
  return Math.min(Math.max(value, 0), 1);
}

/** An emitted colour, which may pass 1. */
export function radiance(color: ArrayLike<number>): Vec3 {
  return [Math.max(color[0], 0), Math.max(color[1], 0), Math.max(color[2], 0)];
}

/** The texture in one of a material's fields. */
function slotTexture(appearance: X3dNode, owner: X3dNode, field: string) {
  const texture = getNode(owner, field, "texture");
  return texture && mappedTexture(appearance, texture, getString(owner, `${field}Mapping`));
}

/** Whether a field names a texture that ought to have had pixels. */
function namesTexture(owner: X3dNode | undefined, field: string): boolean {
  const texture = owner && (getNodes(owner, field)[0] ?? getNode(owner, field));
  return !!texture && isMeantToShow(texture);
}

/** What a PhysicalMaterial has beyond its colours. */
function physicalFields(appearance: X3dNode, node: X3dNode): Material {
  const dataMap = (field: string): Texture | undefined => {
    const texture = slotTexture(appearance, node, field);
    return texture && { ...texture, colorSpace: "linear" };
  };
  const normalTexture = dataMap("normalTexture");
  return {
    metallic: share(getFloat(node, "metallic", 1)),
    roughness: share(getFloat(node, "roughness", 1)),
    metallicRoughnessTexture: dataMap("metallicRoughnessTexture"),
    ...normalTexture && { normalTexture, normalScale: getFloat(node, "normalScale", 1) },
  };
}

/** A texture under the appearance's transform of that name, or else its first. */
function mappedTexture(appearance: X3dNode, texture: X3dNode, mapping: string) {
  const single = getNode(appearance, "textureTransform");
  const several = single ? getNodes(single, "textureTransform") : [];
  const named = several.find((node) => mapping && getString(node, "mapping") === mapping);
  return buildTexture(texture, named ?? several[0] ?? single);
}

/** The colours and textures of a material node, or of a shader that stands in for one. */
function surface(appearance: X3dNode, node: X3dNode, doubleSided: boolean): Material {
  const kind = node.type.name, name = node.name ?? appearance.name;
  const alpha = share(getFloat(node, "alphaFactor", 1 - getFloat(node, "transparency", 0)));
  const emissiveTexture = slotTexture(appearance, node, "emissiveTexture");
  if (kind === "UnlitMaterial") {
    const baseColor = radiance(getVec3(node, "emissiveColor", [1, 1, 1]));
    return { name, alpha, doubleSided, baseColor, baseTexture: emissiveTexture, unlit: true };
  }
  const physical = kind === "PhysicalMaterial";
  const color = getVec3(node, "diffuseColor", physical ? WHITE : GREY);
  const glow = getVec3(node, "emissiveColor", BLACK);
  return {
    name,
    alpha,
    doubleSided,
    baseColor: [share(color[0]), share(color[1]), share(color[2])],
    baseTexture: slotTexture(appearance, node, physical ? "baseTexture" : "diffuseTexture"),
    emissive: glow[0] > 0 || glow[1] > 0 || glow[2] > 0 ? radiance(glow) : undefined,
    emissiveTexture,
    ...physical && !node.document.context.matte && physicalFields(appearance, node),
  };
}

/** The material of a shape. Without a material node it is white and unlit. */
export function buildMaterial(appearance: X3dNode | undefined, usage: Usage): Material {
  const { doubleSided } = usage;
  if (!appearance) return { unlit: true, doubleSided };
  const node = withRole(getNodes(appearance, "shaders"), "shaders") ??
    getNode(appearance, "material");
  const material = node
    ? surface(appearance, node, doubleSided)
    : { name: appearance.name, unlit: true, doubleSided };
  const texture = getNode(appearance, "texture");
  const mode = getString(appearance, "alphaMode") || getString(appearance, "alphaChannel") ||
    (texture ? getString(texture, "alphaChannel") : "");
  if (ALPHA_MODES.has(mode)) material.alphaMode = ALPHA_MODES.get(mode);
  if (material.alphaMode === "mask") {
    material.alphaCutoff = getFloat(appearance, "alphaCutoff", 0.5);
  }
  if (usage.lines && !material.unlit) {
    const baseColor = material.emissive ?? [...BLACK];
    Object.assign(material, { baseColor, emissive: undefined, unlit: true });
  }
  if (texture && !material.baseTexture) {
    material.baseTexture = slotTexture(appearance, appearance, "texture");
    // Before X3D 4, a texture's colour and alpha replace the material's, and only grey scales it.
    const replaces = appearance.document.version < 4 && node?.type.name !== "PhysicalMaterial" &&
      node?.type.name !== "UnlitMaterial";
    const format = replaces ? material.baseTexture?.image.format ?? "" : "";
    if (format.startsWith("rgb")) material.baseColor = [1, 1, 1];
    if (/^rgba|Alpha/.test(format)) material.alpha = 1;
  }
  const lostGlow = !material.emissiveTexture && namesTexture(node, "emissiveTexture");
  if (lostGlow && !material.unlit) loseTexture(material, "emissiveTexture");
  else if (!material.baseTexture && (lostGlow || namesTexture(appearance, "texture"))) {
    loseTexture(material, "baseTexture");
  }
  if (usage.colors !== "none") material.baseColor = [1, 1, 1];
  if (usage.colors === "rgba") material.alpha = 1;
  return material;
}
