// The parts of a glTF material that make it more than Lambertian.
import type { Vec3 } from "../geometry/mesh.ts";
import type { Image } from "../images/image.ts";
import { imageFormatInfo } from "../images/image_format.ts";
import type { Material } from "../scene/material.ts";
import { cached } from "./_cached.ts";
import type { GltfObject } from "./_gltf_object.ts";
import type { MaterialTextures } from "./_gltf_textures.ts";
import { packChannels } from "./_pack_channels.ts";

/** What a coat of the default index, 1.5, reflects head on. */
const USUAL_REFLECTANCE = 0.04;

/** Roughness maps, by the image that has the glossiness and then by its factor. */
const roughnessMaps = new WeakMap<Image, Map<number, Image>>();

/** A factor from 0 to 1. */
function share(owner: GltfObject | undefined, key: string, fallback: number): number {
  return Math.min(Math.max(owner?.number(key) ?? fallback, 0), 1);
}

function color(owner: GltfObject, key: string): Vec3 {
  return (owner.numbers(key, 3) ?? [1, 1, 1]).map((value) => Math.max(value, 0)) as Vec3;
}

/** The specular colour under which the default coat reflects so much head on. */
function reflecting(reflectance: Vec3): Vec3 {
  return reflectance.map((value) => value / USUAL_REFLECTANCE) as Vec3;
}

/** Reads KHR_materials_specular and KHR_materials_ior. */
function readCoat(source: GltfObject, material: Material, textures?: MaterialTextures): void {
  const coat = source.extension("KHR_materials_specular");
  if (coat) {
    material.specular = share(coat, "specularFactor", 1);
    material.specularColor = color(coat, "specularColorFactor");
    if (material.specular > 0) {
      textures?.want("specularTexture", coat.object("specularTexture"));
      textures?.want("specularColorTexture", coat.object("specularColorTexture"));
    }
  }
  const ior = source.extension("KHR_materials_ior")?.number("ior");
  // An index of 0 stands for an infinite one, which makes the specular colour the reflectance.
  if (ior === 0) material.specularColor = reflecting(material.specularColor ?? [1, 1, 1]);
  else if (ior !== undefined) material.ior = Math.max(ior, 1);
}

/** Reads KHR_materials_transmission and KHR_materials_volume. */
function readGlass(source: GltfObject, material: Material, textures?: MaterialTextures): void {
  const glass = source.extension("KHR_materials_transmission");
  if (glass && (material.transmission = share(glass, "transmissionFactor", 0)) > 0) {
    textures?.want("transmissionTexture", glass.object("transmissionTexture"));
  }
  const volume = source.extension("KHR_materials_volume");
  if (!volume) return;
  // The thickness texture is a rasteriser's estimate of what a ray finds out for itself.
  material.thickness = Math.max(volume.number("thicknessFactor") ?? 0, 0);
  material.attenuationColor = color(volume, "attenuationColor");
  const distance = volume.number("attenuationDistance") ?? 0;
  if (distance > 0) material.attenuationDistance = distance;
}

/** Reads the physical fields into a material, and with `textures` asks for their maps. */
export function readPhysical(
  source: GltfObject,
  material: Material,
  textures: MaterialTextures | undefined,
): void {
  const glossy = source.extension("KHR_materials_pbrSpecularGlossiness");
  if (glossy) {
    // That model is a diffuse base under a coat of any colour, which ours can say exactly.
    material.metallic = 0;
    material.roughness = 1 - share(glossy, "glossinessFactor", 1);
    material.specularColor = reflecting(color(glossy, "specularFactor"));
    textures?.want("specularColorTexture", glossy.object("specularGlossinessTexture"), 2);
  } else {
    const surface = source.object("pbrMetallicRoughness");
    material.metallic = share(surface, "metallicFactor", 1);
    material.roughness = share(surface, "roughnessFactor", 1);
    if (material.metallic > 0 || material.roughness > 0) {
      textures?.want("metallicRoughnessTexture", surface?.object("metallicRoughnessTexture"));
    }
    readCoat(source, material, textures);
  }
  const normals = source.object("normalTexture");
  if (normals) material.normalScale = normals.number("scale") ?? 1;
  textures?.want("normalTexture", normals);
  readGlass(source, material, textures);
}

/** Turns the glossiness in the alpha of a loaded specular-glossiness texture into a roughness map. */
export function convertGlossiness(source: GltfObject, material: Material): void {
  const texture = material.specularColorTexture;
  if (!texture || !source.extension("KHR_materials_pbrSpecularGlossiness")) return;
  const { image } = texture, glossiness = 1 - material.roughness!;
  if (!imageFormatInfo(image.format).hasAlpha) return;
  if (!roughnessMaps.has(image)) roughnessMaps.set(image, new Map());
  const map = cached(roughnessMaps.get(image)!, glossiness, () => {
    const table = Uint8Array.from({ length: 256 }, (_, byte) => 255.5 - glossiness * byte);
    return packChannels([undefined, { image, of: "a", table }, undefined], source.context);
  });
  material.metallicRoughnessTexture = { ...texture, image: map, colorSpace: "linear" };
  material.roughness = 1;
}
