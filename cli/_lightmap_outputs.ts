// The files that `lightmap` writes.
import { encodeCompactHdr } from "../images/encode_compact_hdr.ts";
import { encodeExr } from "../images/encode_exr.ts";
import { encodePng } from "../images/encode_png.ts";
import type { FloatImage } from "../images/image.ts";
import { encodeGltf } from "../lightmaps/encode_gltf.ts";
import type { LightmapLayout } from "../lightmaps/lightmap_layout.ts";
import type { LightmapManifest } from "../lightmaps/lightmap_manifest.ts";
import type { Lightmaps } from "../lightmaps/lightmap_options.ts";
import { previewLightmaps } from "../lightmaps/preview_lightmaps.ts";
import type { Scene } from "../scene/scene.ts";
import type { LightmapFlags } from "./_lightmap_flags.ts";
import { readOwnJson } from "./_output_folder.ts";
import { note, warn } from "./_terminal.ts";
import type { Files } from "./_write_files.ts";

const SCENE = "scene.glb";
/** Half floats lose their digits under the first, and end at the second. */
const HALF_RANGE = [1e-3, 65504];

/** The files of a run, and its manifest but for the source. */
export interface Outputs {
  files: Files;
  manifest: LightmapManifest;
}

/** A `bake` in the same folder keeps its own preview. */
function previewName(folder: string): string {
  return readOwnJson(folder, "bake.json").version ? "lightmap-preview.png" : "preview.png";
}

/** The names of the files that the flags ask for. */
export function lightmapNames(
  { out, shard, "uv-only": uvOnly }: LightmapFlags,
  pages = 1,
): string[] {
  if (shard) return [`lightmaps-${shard.index}-of-${shard.count}.part`];
  const baked = Array.from(
    { length: pages },
    (_, i) => [`lightmap-${i}.exr`, `lightmap-${i}.chdr`],
  );
  return [SCENE, "lightmaps.json", ...uvOnly ? [] : [...baked.flat(), previewName(out)]];
}

function manifestOf(
  { pages, density, padding }: LightmapLayout,
  flags: LightmapFlags,
): LightmapManifest {
  const mode = flags["uv-only"] ? "uv" : flags.ao ? "ao" : flags.unlit ? "unlit" : "lightmap";
  const named = pages.map(({ width, height }, i) => (
    {
      width,
      height,
      ...mode !== "uv" && { exr: `lightmap-${i}.exr`, compact: `lightmap-${i}.chdr` },
    }
  ));
  return {
    version: 1,
    scene: SCENE,
    mode,
    indirect: !!flags.indirect,
    pages: named,
    density,
    padding,
  };
}

/** 1, unless a white surface would then be nearly black or white in most of the scene. */
function chooseExposure({ pages, covered }: Lightmaps): number {
  const lit = pages.flatMap(({ data }, i) => {
    const found: number[] = [];
    for (let at = 0; at < covered[i].length; at += 1 + (covered[i].length >> 16)) {
      if (covered[i][at]) {
        found.push((data[3 * at] + data[3 * at + 1] + data[3 * at + 2]) / 3 / Math.PI);
      }
    }
    return found.filter((value) => value > 0);
  });
  const bright = Float32Array.from(lit).sort()[Math.floor(0.75 * lit.length)] ?? 1;
  if (bright > 0.02 && bright < 4) return 1;
  const exposure = +(0.8 / bright).toPrecision(2);
  note(`The light is multiplied by ${exposure} to fit a screen; --exposure chooses another factor`);
  return exposure;
}

function encodePage(page: FloatImage): Promise<Uint8Array> {
  const peak = page.data.reduce((most, value) => Math.max(most, value), 0);
  return encodeExr(page, {
    encoding: peak > HALF_RANGE[0] && peak < HALF_RANGE[1] ? "half" : "float",
  });
}

/** What `--uv-only` writes. */
export async function layoutOutputs(
  scene: Scene,
  { layout, flags }: { layout: LightmapLayout; flags: LightmapFlags },
): Promise<Outputs> {
  return {
    files: { [SCENE]: await encodeGltf(scene, { layout, onWarning: warn }) },
    manifest: manifestOf(layout, flags),
  };
}

/** What a whole bake writes. */
export async function lightmapOutputs(
  scene: Scene,
  { baked, flags }: { baked: Lightmaps; flags: LightmapFlags },
): Promise<Outputs> {
  const { layout, pages, samples } = baked, { bounces = 64, seed = 0, matte = false } = flags;
  const exposure = flags.unlit ? flags.exposure ?? chooseExposure(baked) : undefined;
  const manifest = {
    ...manifestOf(layout, flags),
    settings: { samples, bounces, seed, denoise: !flags["no-denoise"], matte },
    exposure,
  };
  const embedded = flags.ao ? { occlusion: pages } : flags.unlit ? { unlit: pages, exposure } : {};
  const files: Files = {
    [SCENE]: await encodeGltf(scene, { layout, ...embedded, onWarning: warn }),
  };
  for (const [i, { exr, compact }] of manifest.pages.entries()) {
    files[exr!] = await encodePage(pages[i]);
    files[compact!] = encodeCompactHdr(pages[i], {
      onWarning: (message) => note(`${compact}: ${message}`),
    });
  }
  files[previewName(flags.out)] = await encodePng(
    await previewLightmaps(scene, { layout, pages, exposure }),
  );
  return { files, manifest };
}
