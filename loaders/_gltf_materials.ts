import type { Vec3 } from "../geometry/mesh.ts";
import type { Material, Texture, TextureWrap } from "../scene/material.ts";
import type { ViewReader } from "./_gltf_buffers.ts";
import type { GltfObject } from "./_gltf_object.ts";

const NEAREST = 9728;
const WRAPS: Record<number, TextureWrap> = { 33071: "clamp", 33648: "mirror", 10497: "repeat" };

/** A material, and the texture coordinate sets that its meshes need as `uvs` and `uvs1`. */
export interface GltfMaterial {
  material: Material;
  uvSets: number[];
}

/** The matrix of KHR_texture_transform: scale, then rotation, then offset. */
function textureMatrix(transform: GltfObject): Texture["transform"] {
  const [u, v] = transform.numbers("offset", 2) ?? [0, 0];
  const [width, height] = transform.numbers("scale", 2) ?? [1, 1];
  const angle = transform.number("rotation") ?? 0, cos = Math.cos(angle), sin = Math.sin(angle);
  return [width * cos, 0 - width * sin, height * sin, height * cos, u, v];
}

/** Loads the texture of a material's slot, and notes its coordinate set in `uvSets`. */
async function readTexture(
  slot: GltfObject | undefined,
  uvSets: number[],
  readView: ViewReader,
): Promise<Texture | undefined> {
  if (!slot) return undefined;
  const { context } = slot, texture = slot.link("index", "textures") ?? slot.missing("index");
  const transform = slot.extension("KHR_texture_transform");
  const set = transform?.integer("texCoord") ?? slot.integer("texCoord") ?? 0;
  const source = texture.link("source", "images");
  if (!source) {
    context.warn(`${texture.path} has no PNG or JPEG image`);
    return undefined;
  }
  const uri = source.string("uri"), view = source.link("bufferView", "bufferViews");
  const name = uri !== undefined && !uri.startsWith("data:")
    ? uri
    : source.string("name") ?? source.path;
  const image =
    await (view
      ? context.decodeImage(readView(view), name)
      : context.loadImage(uri ?? source.missing("uri")));
  const sampler = texture.link("sampler", "samplers");
  if (image && !uvSets.includes(set)) uvSets.push(set);
  return image && {
    image,
    name,
    wrapU: WRAPS[sampler?.integer("wrapS") ?? 0] ?? "repeat",
    wrapV: WRAPS[sampler?.integer("wrapT") ?? 0] ?? "repeat",
    filter: sampler?.integer("magFilter") === NEAREST ? "nearest" : "linear",
    uvSet: uvSets.indexOf(set) === 1 ? 1 : 0,
    transform: transform && textureMatrix(transform),
  };
}

/** Reads a material and loads the textures that matter to a Lambertian surface. */
export async function readMaterial(
  source: GltfObject,
  readView: ViewReader,
): Promise<GltfMaterial> {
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
  // Glass must let light into a room, and alpha is the only way through a Lambertian surface.
  const glass = source.extension("KHR_materials_transmission");
  const transmission = Math.min(glass?.number("transmissionFactor") ?? 0, 1);
  if (transmission > 0 && mode !== "MASK" && !unlit) {
    // The whole of a clear pane would vanish; a real one reflects about this much.
    material.alpha = (mode === "BLEND" ? alpha : 1) * (1 - 0.92 * transmission);
    material.alphaMode = "blend";
  }
  const uvSets: number[] = [];
  material.baseTexture = await readTexture(surface?.object(`${base}Texture`), uvSets, readView);
  if (emissive.some((value) => value > 0)) {
    material.emissiveTexture = await readTexture(
      source.object("emissiveTexture"),
      uvSets,
      readView,
    );
  }
  return { material, uvSets };
}
