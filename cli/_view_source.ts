// Reads the scene and the sky that a bake was made from.
import { gltfSourceOf } from "../loaders/gltf_source.ts";
import { loadScene } from "../loaders/load_scene.ts";
import type { LoadSceneOptions } from "../loaders/load_scene_options.ts";
import { originOf } from "../loaders/scene_origin.ts";
import type { Scene } from "../scene/scene.ts";
import { type AddedLight, makeLight } from "./_light_flags.ts";
import { readFile } from "./_open_input.ts";
import { isUrl, lightOfRecord, type SourceRecord } from "./_source_record.ts";
import { attempt } from "./_system.ts";
import type { ViewFiles } from "./_view_files.ts";
import type { BakeFolder } from "./_view_folder.ts";
import { isWholeGlb, viewLight, viewScene } from "./_view_scene.ts";
import type { ViewLight, ViewScene } from "./viewer/view_data.ts";

/** The path-traced picture is small, so its textures may be. */
const TRACED_TEXTURE_BYTES = 32 * 2 ** 20;

/** What the command line adds to a folder. */
export interface ViewOptions extends LoadSceneOptions {
  scene?: string;
}

/** A scene for the page. */
export interface Drawn {
  glb: Uint8Array;
  /** The lights that are not in the glTF. */
  lights: ViewLight[];
  background?: Scene["background"];
}

/** What was baked, as far as it can still be read. */
export interface Source {
  drawn?: Drawn;
  sky?: ViewScene["sky"];
  /** Loads the scene for the path tracer. */
  traced(): Promise<ViewScene>;
}

/** A scene file as glTF: the very file if it can be, and else written from what the loaders read. */
async function draw(
  files: ViewFiles,
  { file, ...options }: LoadSceneOptions & { file: string },
): Promise<Drawn> {
  const mayBeWhole = /\.glb$/i.test(file) && !isUrl(file) && options.up !== "z";
  const bytes = mayBeWhole ? await readFile(file) : undefined;
  if (bytes && isWholeGlb(bytes)) return { glb: bytes, lights: [] };
  const scene = await loadScene(file, { ...options, keepDocument: true });
  const { localFiles, missingFiles } = originOf(scene)!;
  for (const path of [...localFiles, ...missingFiles]) files.watch(path);
  // The page comes nearer than glTF does to lights that fade in other ways.
  const lights = gltfSourceOf(scene) ? [] : scene.lights();
  for (const light of lights) light.visible = false;
  const { encodeGltf } = await import("../lightmaps/encode_gltf.ts");
  const glb = await encodeGltf(scene, { onWarning: options.onWarning });
  return { glb, lights: lights.map(viewLight), background: scene.background };
}

async function readLight(files: ViewFiles, source?: SourceRecord): Promise<AddedLight> {
  if (!source) return {};
  const load = () => lightOfRecord(source, files.reach, files.onWarning);
  return await files.optional(["The sky is not shown", "Put it back, or bake again"], load) ??
    await makeLight({ sun: source.sun });
}

/** Reads them. A scene of `--scene` that cannot be read throws; one that a manifest names does not. */
export async function readSource(
  files: ViewFiles,
  { folder: { record, lightmaps }, options: { scene: given, ...common } }: {
    folder: BakeFolder;
    options: ViewOptions;
  },
): Promise<Source> {
  const source = (lightmaps?.source ?? record) as SourceRecord | undefined, { onWarning } = files;
  const options = { ...common, up: common.up ?? source?.up, onWarning };
  const { sky, sun } = await readLight(files, source);
  const lost = ["The scene is not shown", "Put it back, bake again, or name it with --scene"] as [
    string,
    string,
  ];
  let file: string | undefined, drawn: Drawn | undefined, lit: string | undefined;
  if (given) {
    if (!isUrl(given)) files.watch(given);
    drawn = await draw(files, { ...options, file: file = given });
  } else if (lightmaps) {
    lit = files.find(lightmaps.scene);
    const load = async () => ({ glb: await files.read(lightmaps.scene), lights: [] });
    drawn = await files.optional([lost[0], "Bake again"], load);
    file = source && attempt(() => files.reach(source.input));
    if (source && !file && !isUrl(source.input)) {
      files.report(
        `${source.input} has moved since the bake, which may be out of date. Put it back, or bake again.`,
      );
    }
    if (drawn && file && !sky && !/\.gl(b|tf)$/i.test(file)) {
      drawn.background = await loadScene(file, options).then(
        (it) => it.background,
        () => undefined,
      );
    }
  } else if (record?.kind === "scene") {
    drawn = await files.optional(
      lost,
      () => draw(files, { ...options, file: file = files.reach(record.input) }),
    );
  }
  // The lit scene has the sun in it.
  if (sun && !lit) drawn?.lights.push(viewLight(sun));
  const shown = source?.sky ? sky : drawn?.background;
  async function traced(): Promise<ViewScene> {
    const textureBudget = options.textureSize ? undefined : TRACED_TEXTURE_BYTES;
    const quiet = { textureBudget, onWarning() {}, onNote() {}, up: file ? options.up : undefined };
    const scene = await loadScene(file ?? lit!, { ...options, ...quiet });
    if (sun && file) scene.add(sun);
    return viewScene(scene, shown);
  }
  return { drawn, sky: shown, traced };
}
