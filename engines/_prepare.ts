import { bakeShader, ENTRIES } from "./_bake_shader.ts";
import { type Contents, contentsOf, type Place } from "./_contents.ts";
import { type Language, translate } from "./_dialect.ts";
import { packAtlas } from "./_pack_atlas.ts";
import type { ApplyBakeOptions } from "./apply_options.ts";
import { type BakeSource, loadBake } from "./load_bake.ts";

/** RGBA half floats to upload, row 0 at v = 0, filtered and clamped, with no mipmaps. */
export interface Upload {
  width: number;
  height: number;
  data: Uint16Array;
}

/** How a bake lights one mesh. Meshes that are lit alike get the same object. */
export interface Surface<Texture> {
  /** Its lightmap, of which `scale` times a texel is irradiance. Probes light it otherwise. */
  lightmap?: { texture: Texture; texCoord: number; scale: number };
  /** Whether the baked light stands in for the engine's point, spot and directional lights. */
  replacesLights: boolean;
}

/** All that the engines have in common. */
export interface Prepared<Texture> {
  /** Tells this use of a bake from any other, in an engine's cache. */
  id: number;
  /** The same for the shader's code alone, so that applying a bake again compiles nothing. */
  codeId: number;
  contents: Contents;
  atlas: Texture;
  /** The code under the entries of the shader, in the dialect. */
  helpers: string;
  /** All the shader's functions. */
  code(language: Language): string;
  /** How a mesh is lit, by its place in the lightmaps; undefined if the bake has nothing for it. */
  surface(place?: Place): Surface<Texture> | undefined;
  /** Warns if no mesh so far has had a place in the lightmaps. */
  checkMatched(): void;
  /** Frees the textures. */
  dispose(): void;
}

const CODE_IDS = /* @__PURE__ */ new Map<string, number>();
let lastId = 0;

/** Loads a bake if need be, and has an engine upload it. `upload` gets the channel of the UVs. */
export async function prepare<Texture>(
  options: ApplyBakeOptions,
  engine: { upload(image: Upload, texCoord: number): Texture; free(texture: Texture): void },
): Promise<Prepared<Texture>> {
  const from = options?.from;
  if (!from) throw new TypeError(`Say where the bake is, as in { from: "baked/" }`);
  const contents = {
    ...contentsOf(from) ?? contentsOf(await loadBake(from as BakeSource, options)),
  };
  for (const part of ["lightmaps", "probes", "reflections"] as const) {
    if (options[part] === false) delete contents[part];
  }
  const { lightmaps, probes, reflections } = contents,
    { keepLights, onWarning = options.onNote ?? console.warn } = options;
  const layout = packAtlas(contents), helpers = bakeShader(contents, layout);
  const atlas = engine.upload(layout, 0), mapped = new Map<string, Required<Surface<Texture>>>();
  const others = (probes || reflections) && { replacesLights: !keepLights && !!probes?.direct };
  return {
    id: ++lastId,
    codeId: CODE_IDS.get(helpers) ?? (CODE_IDS.set(helpers, lastId), lastId),
    contents,
    atlas,
    helpers,
    code: (language) => translate([helpers, ...Object.values(ENTRIES), ""].join("\n"), language),
    surface(place) {
      const page = place && lightmaps?.pages[place.page];
      if (!page) return others;
      const { texCoord } = place, key = `${place.page} ${texCoord}`;
      if (!mapped.has(key)) {
        const texture = engine.upload({ ...page, data: page.levels[0] }, texCoord);
        const replacesLights = !keepLights && lightmaps!.direct;
        mapped.set(key, { lightmap: { texture, texCoord, scale: page.scale }, replacesLights });
      }
      return mapped.get(key);
    },
    checkMatched() {
      if (!lightmaps || mapped.size) return;
      onWarning("No mesh has a place in the lightmaps: load the scene.glb of the bake's folder");
    },
    dispose() {
      engine.free(atlas);
      for (const { lightmap } of mapped.values()) engine.free(lightmap.texture);
    },
  };
}
