import type { Material, Texture, TextureWrap } from "../scene/material.ts";
import { isSrgb, type TextureSlot } from "../scene/material_model.ts";
import type { ImageSource, WantedImage } from "./_context.ts";
import type { ViewReader } from "./_gltf_buffers.ts";
import type { GltfObject } from "./_gltf_object.ts";
import { loseTexture } from "./_lose_texture.ts";

const NEAREST = 9728;
const WRAPS: Record<number, TextureWrap> = { 33071: "clamp", 33648: "mirror", 10497: "repeat" };

/** The extensions that give a texture another image, the quickest to decode first. */
const IMAGE_EXTENSIONS = ["EXT_texture_webp", "KHR_texture_basisu", "EXT_texture_avif"];

/** The matrix of KHR_texture_transform: scale, then rotation, then offset. */
function textureMatrix(transform: GltfObject): Texture["transform"] {
  const [u, v] = transform.numbers("offset", 2) ?? [0, 0];
  const [width, height] = transform.numbers("scale", 2) ?? [1, 1];
  const angle = transform.number("rotation") ?? 0, cos = Math.cos(angle), sin = Math.sin(angle);
  return [width * cos, 0 - width * sin, height * sin, height * cos, u, v];
}

/** What a texture is called: the URI of its image, or else the image's name. */
function nameOf(image: GltfObject): string {
  const uri = image.string("uri");
  return uri !== undefined && !uri.startsWith("data:") ? uri : image.string("name") ?? image.path;
}

/** A texture whose image has been asked for. */
interface Pending {
  slot: TextureSlot;
  /** The textureInfo. */
  info: GltfObject;
  texture: GltfObject;
  images: GltfObject[];
  wanted: WantedImage;
}

/** The textures of one material. */
export class MaterialTextures {
  #pending: Pending[] = [];

  constructor(private readonly material: Material, private readonly readView: ViewReader) {}

  /** Asks for the image of a textureInfo, if there is one: an extension's, or else its own. */
  want(slot: TextureSlot, info: GltfObject | undefined, copies = 1): void {
    if (!info) return;
    const { material } = this, { context } = info;
    const texture = info.link("index", "textures") ?? info.missing("index");
    const images = [...IMAGE_EXTENSIONS.map((name) => texture.extension(name)), texture]
      .flatMap((holder) => holder?.link("source", "images") ?? []);
    if (images.length === 0) context.warn(`${texture.path} has no image that can be read`);
    const sources = images.map((image): ImageSource => {
      const view = image.link("bufferView", "bufferViews");
      return view
        ? { bytes: this.readView(view), name: nameOf(image) }
        : image.string("uri") ?? image.missing("uri");
    });
    const mode = slot === "baseTexture" ? material.alphaMode : "opaque";
    const wanted = context.wantImage({
      sources,
      colorSpace: isSrgb(material, slot) ? "srgb" : "linear",
      alphaCutoff: mode === "mask" ? material.alphaCutoff! / material.alpha! : undefined,
      alphaBlend: mode === "blend" || undefined,
      ignoreColorSpace: true,
      copies,
    });
    this.#pending.push({ slot, info, texture, images, wanted });
  }

  /** Puts the loaded textures in. Gives the coordinate sets that meshes need as `uvs` and `uvs1`. */
  finish(): number[] {
    const { material } = this, uvSets: number[] = [];
    for (const { slot, info, texture, images, wanted: { image, source } } of this.#pending) {
      const transform = info.extension("KHR_texture_transform");
      const set = transform?.integer("texCoord") ?? info.integer("texCoord") ?? 0;
      if (image && !uvSets.includes(set)) {
        if (uvSets.length < 2) uvSets.push(set);
        else info.context.warn(`${info.path} is skipped: it needs a third set of coordinates`);
      }
      if (!image || !uvSets.includes(set)) {
        loseTexture(material, slot);
        continue;
      }
      const sampler = texture.link("sampler", "samplers");
      material[slot] = {
        image,
        name: nameOf(images[source]),
        colorSpace: isSrgb(material, slot) ? "srgb" : "linear",
        wrapU: WRAPS[sampler?.integer("wrapS") ?? 0] ?? "repeat",
        wrapV: WRAPS[sampler?.integer("wrapT") ?? 0] ?? "repeat",
        filter: sampler?.integer("magFilter") === NEAREST ? "nearest" : "linear",
        uvSet: uvSets.indexOf(set) === 1 ? 1 : 0,
        transform: transform && textureMatrix(transform),
      };
    }
    return uvSets;
  }
}
