// Our materials as glTF's. A texture's transform goes into coordinates of its own, since
// KHR_texture_transform cannot hold every matrix.
import type { Vec3 } from "../geometry/mesh.ts";
import { convertImage } from "../images/convert_image.ts";
import { encodePng } from "../images/encode_png.ts";
import type { Image } from "../images/image.ts";
import { isFloatImage } from "../images/image_format.ts";
import type { Material, Texture } from "../scene/material.ts";
import { isPhysical, isSrgb, TEXTURE_SLOTS, type TextureSlot } from "../scene/material_model.ts";
import { cached } from "./_cached.ts";
import type { Draft, GltfMaterial, GltfTexture, TextureInfo } from "./_gltf_transform.ts";

const WRAPS = { repeat: 10497, clamp: 33071, mirror: 33648 } as const;
const NEAREST = 9728;

/** A set of texture coordinates: one of the mesh's, transformed. */
export type Coordinates = Pick<Texture, "uvSet" | "transform">;

/** Tells sets of coordinates apart. */
export function coordinatesKey({ uvSet = 0, transform }: Coordinates): string {
  return `${uvSet} ${transform ?? [1, 0, 0, 1, 0, 0]}`;
}

/** The sets of coordinates that a material reads, in the order of their numbers in glTF. */
export function coordinatesOf(material: Material): Coordinates[] {
  const textures = TEXTURE_SLOTS.flatMap((slot) => material[slot] ?? []);
  return [...new Map(textures.map((one) => [coordinatesKey(one), one])).values()];
}

function share(value: number): number {
  return value > 0 ? Math.min(value, 1) : 0;
}

/** Makes each material and each image once. */
export class MaterialConverter {
  #materials = new Map<Material, Map<boolean, GltfMaterial>>();
  #images = new Map<Image, Map<string, GltfTexture>>();
  #waiting: { texture: GltfTexture; pixels(): Image }[] = [];

  constructor(private readonly draft: Draft) {}

  convert(material: Material, blends: boolean): GltfMaterial {
    const forms = cached(this.#materials, material, () => new Map());
    return cached(forms, blends, () => this.#make(material, blends));
  }

  /** Encodes the images of all the materials so far. */
  async encodeImages(): Promise<void> {
    for (const { texture, pixels } of this.#waiting.splice(0)) {
      texture.setImage(await encodePng(pixels())).setMimeType("image/png");
    }
  }

  #make(source: Material, blends: boolean): GltfMaterial {
    const { document, extensions } = this.draft;
    const { baseColor = [1, 1, 1], alpha = 1, emissive = [0, 0, 0], transmission = 0 } = source;
    const strength = Math.max(...emissive, 1), masks = source.alphaMode === "mask";
    const made = document.createMaterial(source.name)
      .setBaseColorFactor([...baseColor.map(share) as Vec3, share(alpha)])
      .setEmissiveFactor(emissive.map((value) => share(value / strength)) as Vec3)
      .setMetallicFactor(share(source.metallic ?? 0))
      .setRoughnessFactor(share(source.roughness ?? 1))
      .setNormalScale(source.normalScale ?? 1)
      .setAlphaMode(masks ? "MASK" : blends ? "BLEND" : "OPAQUE")
      .setAlphaCutoff(source.alphaCutoff ?? 0.5)
      .setDoubleSided(source.doubleSided ?? false);
    const link = (slot: TextureSlot, set: (texture: GltfTexture) => TextureInfo | null) =>
      source[slot] && this.#describe(set(this.#image(source, slot))!, { source, slot });
    const extend = <T extends Parameters<GltfMaterial["setExtension"]>[1] & object>(
      property: T,
    ) => {
      made.setExtension(property.extensionName, property);
      return property;
    };
    link("baseTexture", (one) => made.setBaseColorTexture(one).getBaseColorTextureInfo());
    if (source.unlit) {
      extend(document.createExtension(extensions.KHRMaterialsUnlit).createUnlit());
      return made;
    }
    link("emissiveTexture", (one) => made.setEmissiveTexture(one).getEmissiveTextureInfo());
    link("normalTexture", (one) => made.setNormalTexture(one).getNormalTextureInfo());
    link(
      "metallicRoughnessTexture",
      (one) => made.setMetallicRoughnessTexture(one).getMetallicRoughnessTextureInfo(),
    );
    if (strength > 1) {
      const extension = document.createExtension(extensions.KHRMaterialsEmissiveStrength);
      extend(extension.createEmissiveStrength().setEmissiveStrength(strength));
    }
    if ((source.ior ?? 1.5) !== 1.5) {
      const extension = document.createExtension(extensions.KHRMaterialsIOR);
      extend(extension.createIOR().setIOR(source.ior! && Math.max(source.ior!, 1)));
    }
    const { specular = isPhysical(source) ? 1 : 0, specularColor } = source;
    if (specular !== 1 || specularColor || source.specularTexture || source.specularColorTexture) {
      const coat = extend(
        document.createExtension(extensions.KHRMaterialsSpecular).createSpecular(),
      )
        .setSpecularFactor(share(specular)).setSpecularColorFactor(specularColor ?? [1, 1, 1]);
      link("specularTexture", (one) => coat.setSpecularTexture(one).getSpecularTextureInfo());
      link(
        "specularColorTexture",
        (one) => coat.setSpecularColorTexture(one).getSpecularColorTextureInfo(),
      );
    }
    if (transmission > 0) {
      const extension = document.createExtension(extensions.KHRMaterialsTransmission);
      const glass = extend(
        extension.createTransmission().setTransmissionFactor(share(transmission)),
      );
      link(
        "transmissionTexture",
        (one) => glass.setTransmissionTexture(one).getTransmissionTextureInfo(),
      );
      if (source.thickness) {
        extend(document.createExtension(extensions.KHRMaterialsVolume).createVolume())
          .setThicknessFactor(source.thickness)
          .setAttenuationColor(source.attenuationColor ?? [1, 1, 1])
          .setAttenuationDistance(source.attenuationDistance ?? Infinity);
      }
    }
    return made;
  }

  #describe(info: TextureInfo, { source, slot }: { source: Material; slot: TextureSlot }): void {
    const texture = source[slot]!, { wrapU = "repeat", wrapV = "repeat", filter } = texture;
    info.setTexCoord(coordinatesOf(source).map(coordinatesKey).indexOf(coordinatesKey(texture)))
      .setWrapS(WRAPS[wrapU]).setWrapT(WRAPS[wrapV])
      .setMagFilter(filter === "nearest" ? NEAREST : null);
  }

  #image(material: Material, slot: TextureSlot): GltfTexture {
    const { image, name } = material[slot]!, holdsColor = isSrgb({}, slot);
    // A PNG is made of bytes as they are, and of floats as sRGB.
    const isLinear = isFloatImage(image) || !isSrgb(material, slot);
    const format = !holdsColor ? isFloatImage(image) && "rgba8" : isLinear && "rgba32f";
    return cached(cached(this.#images, image, () => new Map()), `${format}`, () => {
      const texture = this.draft.document.createTexture(name?.startsWith("data:") ? "" : name);
      this.#waiting.push({ texture, pixels: () => format ? convertImage(image, format) : image });
      return texture;
    });
  }
}
