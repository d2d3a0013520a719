// Puts baked light into a document's own materials, where any viewer shows it.
import { encodePng } from "../images/encode_png.ts";
import type { FloatImage, Image } from "../images/image.ts";
import { disposeIfUnused, type LitPrimitive } from "./_add_lightmap_uvs.ts";
import { cached } from "./_cached.ts";
import {
  accessorOf,
  copyOf,
  type Draft,
  type GltfMaterial,
  type GltfTexture,
  type TextureInfo,
} from "./_gltf_transform.ts";
import { paintPage } from "./_paint_page.ts";
import { pageSampler } from "./_sample_image.ts";

const CLAMP = 33071, LINEAR = 9729;

/** The lit primitives of a document, and their pages of irradiance. */
interface Lighting {
  primitives: LitPrimitive[];
  pages: FloatImage[];
}

async function addTexture(
  image: Image,
  { draft, name }: { draft: Draft; name: string },
): Promise<GltfTexture> {
  return draft.document.createTexture(name).setImage(await encodePng(image)).setMimeType(
    "image/png",
  );
}

/** Mip levels would mix the charts. */
function readAsPage(info: TextureInfo, texCoord: number): void {
  info.setTexCoord(texCoord).setWrapS(CLAMP).setWrapT(CLAMP).setMinFilter(LINEAR).setMagFilter(
    LINEAR,
  )
    .setExtension("KHR_texture_transform", null);
}

/** Changes each material once for each page that it is on. It is copied where others still need it. */
function changeMaterials(
  draft: Draft,
  { primitives, change }: {
    primitives: LitPrimitive[];
    change(material: GltfMaterial, one: LitPrimitive): void;
  },
): void {
  const groups = new Map<GltfMaterial | null, Map<string, LitPrimitive[]>>();
  for (const one of primitives) {
    const forms = cached(groups, one.primitive.getMaterial(), () => new Map());
    cached(forms, `${one.lit.page} ${one.texCoord}`, () => []).push(one);
  }
  for (const [shared, forms] of groups) {
    for (const users of forms.values()) {
      const others = shared?.listParents().filter(({ propertyType }) => propertyType !== "Root");
      const material = !shared
        ? draft.document.createMaterial()
        : others!.length > users.length
        ? copyOf(shared, draft)
        : shared;
      for (const { primitive } of users) primitive.setMaterial(material);
      change(material, users[0]);
    }
  }
}

/** Makes the pages, which hold irradiance under a white sky, the materials' occlusion textures. */
export async function embedOcclusion(draft: Draft, { primitives, pages }: Lighting): Promise<void> {
  const textures = await Promise.all(pages.map(({ width, height, data: light }, page) => {
    const data = new Uint8Array(width * height).map((_, i) =>
      Math.round(255 * Math.min(light[3 * i] / Math.PI, 1))
    );
    return addTexture({ width, height, depth: 1, format: "gray8", data }, {
      draft,
      name: `occlusion-${page}`,
    });
  }));
  changeMaterials(draft, {
    primitives,
    change(material, { lit, texCoord }) {
      const earlier = material.getOcclusionTexture();
      if (earlier) {
        draft.warn("the baked occlusion replaces the occlusion textures that materials had");
      }
      material.setOcclusionTexture(textures[lit.page]).setOcclusionStrength(1);
      readAsPage(material.getOcclusionTextureInfo()!, texCoord);
    },
  });
}

/** Multiplies a primitive's vertex colours by the light at its vertices. */
function lightVertices(
  { primitive, lit }: LitPrimitive,
  { draft, page, exposure }: { draft: Draft; page: FloatImage; exposure: number },
): void {
  const read = pageSampler(page),
    light = new Float32Array(4),
    earlier = primitive.getAttribute("COLOR_0");
  const colors = new Float32Array(2 * lit.uvs.length);
  for (let vertex = 0; 4 * vertex < colors.length; vertex++) {
    const color = earlier?.getElement(vertex, [1, 1, 1, 1]) ?? [1, 1, 1, 1];
    read(lit.uvs[2 * vertex], lit.uvs[2 * vertex + 1], light);
    colors.set(
      color.map((value, k) => k < 3 ? Math.min(value * light[k] * exposure / Math.PI, 1) : value),
      4 * vertex,
    );
  }
  primitive.setAttribute("COLOR_0", accessorOf(colors, { document: draft.document, width: 4 }));
  if (earlier) disposeIfUnused(earlier);
}

/** Cut-out leaves need every texel of their own texture, so their light goes on their vertices. */
function keepsTexture({ lit: { shape } }: LitPrimitive): boolean {
  return !!shape.material.baseTexture && (shape.material.alphaMode === "mask" || shape.blending);
}

/** Makes the materials unlit, with colour × light as their base colour. */
export async function embedUnlit(
  draft: Draft,
  { primitives, pages, exposure }: Lighting & { exposure: number },
): Promise<void> {
  const { document, extensions } = draft, root = document.getRoot(), textures: GltfTexture[] = [];
  const earlier = root.listTextures();
  for (const [i, page] of pages.entries()) {
    const here = primitives.filter(({ lit }) => lit.page === i);
    for (const one of here.filter(keepsTexture)) lightVertices(one, { draft, page, exposure });
    const painted = here.filter((one) => !keepsTexture(one)).map(({ lit }) => lit);
    if (!painted.length) continue;
    textures[i] = await addTexture(paintPage(painted, { page, exposure }), {
      draft,
      name: `unlit-${i}`,
    });
  }
  const unlit = document.createExtension(extensions.KHRMaterialsUnlit);
  changeMaterials(draft, {
    primitives,
    change(material, one) {
      for (const property of material.listExtensions()) {
        material.setExtension(property.extensionName, null);
        disposeIfUnused(property);
      }
      draft.origins.delete(material);
      material.setExtension("KHR_materials_unlit", unlit.createUnlit())
        .setMetallicFactor(0).setRoughnessFactor(1).setMetallicRoughnessTexture(null)
        .setNormalTexture(null).setOcclusionTexture(null)
        .setEmissiveFactor([0, 0, 0]).setEmissiveTexture(null);
      if (keepsTexture(one)) return;
      material.setBaseColorFactor([1, 1, 1, one.lit.shape.material.alpha ?? 1])
        .setBaseColorTexture(textures[one.lit.page]);
      readAsPage(material.getBaseColorTextureInfo()!, one.texCoord);
    },
  });
  earlier.forEach(disposeIfUnused);
}
