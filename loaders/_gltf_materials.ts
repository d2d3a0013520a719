import type { Vec3 } from "../geometry/mesh.ts";
import type { Material } from "../scene/material.ts";
import { matteMaterial } from "../scene/material_model.ts";
import type { LoadContext } from "./_context.ts";
import type { ViewReader } from "./_gltf_buffers.ts";
import { warnIfIgnored } from "./_gltf_extensions.ts";
import type { GltfObject } from "./_gltf_object.ts";
import { convertGlossiness, readPhysical } from "./_gltf_physical.ts";
import { MaterialTextures } from "./_gltf_textures.ts";

/** A material, and the texture coordinate sets that its meshes need as `uvs` and `uvs1`. */
export interface GltfMaterial {
  material: Material;
  uvSets: number[];
}

/** The material of a primitive that names none. */
export function defaultMaterial({ matte }: LoadContext): GltfMaterial {
  return {
    material: { alphaMode: "opaque", ...!matte && { metallic: 1, roughness: 1 } },
    uvSets: [],
  };
}

/** Reads a material and asks for its images. The result gives it once those are loaded. */
export function wantMaterial(source: GltfObject, readView: ViewReader): () => GltfMaterial {
  const { context } = source;
  for (const name of source.object("extensions")?.keys() ?? []) warnIfIgnored(name, context);
  const glossy = source.extension("KHR_materials_pbrSpecularGlossiness");
  const surface = glossy ?? source.object("pbrMetallicRoughness"),
    base = glossy ? "diffuse" : "baseColor";
  const [red, green, blue, alpha] = surface?.numbers(`${base}Factor`, 4) ?? [1, 1, 1, 1];
  const unlit = source.extension("KHR_materials_unlit") !== undefined;
  const strength =
    source.extension("KHR_materials_emissive_strength")?.number("emissiveStrength") ?? 1;
  const emissive = (!unlit && source.numbers("emissiveFactor", 3)) || [0, 0, 0];
  const mode = source.string("alphaMode");
  const material: Material = {
    name: source.string("name"),
    baseColor: [red, green, blue],
    emissive: emissive.map((value) => value * strength) as Vec3,
    alpha,
    alphaMode: mode === "MASK" ? "mask" : mode === "BLEND" ? "blend" : "opaque",
    alphaCutoff: source.number("alphaCutoff") ?? 0.5,
    doubleSided: source.boolean("doubleSided") ?? false,
    unlit,
  };
  const textures = new MaterialTextures(material, readView);
  textures.want("baseTexture", surface?.object(`${base}Texture`));
  if (emissive.some((value) => value > 0)) {
    textures.want("emissiveTexture", source.object("emissiveTexture"));
  }
  if (!unlit) readPhysical(source, material, context.matte ? undefined : textures);
  return () => {
    const uvSets = textures.finish();
    convertGlossiness(source, material);
    return { material: context.matte ? matteMaterial(material) : material, uvSets };
  };
}
