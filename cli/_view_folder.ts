// Reads what a bake left in its folder, and the scene and sky that it names.
import type { Vec3 } from "../geometry/mesh.ts";
import { decodeCubeMap } from "../images/decode_cube_map.ts";
import type { CubeMap, FloatImage, Image } from "../images/image.ts";
import { loadProbes } from "../lighting/load_probes.ts";
import type { ProbeSet } from "../lighting/probe_set.ts";
import { loadScene } from "../loaders/load_scene.ts";
import type { LoadSceneOptions } from "../loaders/load_scene_options.ts";
import type { Scene } from "../scene/scene.ts";
import { InputError } from "../streams/input_error.ts";
import { type BakeRecord, isUrl, locate, parseBakeRecord } from "./_bake_record.ts";
import { readFile } from "./_open_input.ts";
import { lightOfRecord } from "./_source_record.ts";
import { type FileInfo, system } from "./_system.ts";
import { messageOf, warn } from "./_terminal.ts";
import { inFolder } from "./_write_files.ts";

const PROBE_FILES = ["probes.json", "probes.bin"];
const CUBE_FILES = ["ktx2", "ktx", "dds", "chdr", "hdr", "exr", "png"].map((type) =>
  `cubemap.${type}`
);

/** What the command line adds to a folder. */
export interface ViewOptions extends LoadSceneOptions {
  scene?: string;
}

/** A bake and its surroundings. Only the probes are always there. */
export interface BakeFolder {
  title: string;
  set: ProbeSet;
  record?: BakeRecord;
  cubeMap?: CubeMap<Image>;
  scene?: Scene;
  sky?: Vec3 | FloatImage | CubeMap;
  warnings: string[];
  /** Prints a warning, and adds it to the list. */
  onWarning(message: string): void;
}

function statOf(path: string | URL): FileInfo | undefined {
  try {
    return system.statSync(path);
  } catch (error) {
    if ((error as Error).name === "NotCapable") throw error;
  }
}

/** Text that changes whenever a bake writes to the folder. */
export function folderStamp(folder: string): string {
  const stats = ["bake.json", ...PROBE_FILES, ...CUBE_FILES]
    .map((name) => statOf(inFolder(folder, name)));
  return JSON.stringify(stats.map((stat) => [stat?.mtime, stat?.size, stat?.ino]));
}

/** The first of some files that a folder has. */
function findFile(folder: string, names: string[]): string | undefined {
  return names.map((name) => inFolder(folder, name)).find((path) => statOf(path)?.isFile);
}

/** Where something that the record names can be read. A record may come from anyone. */
function reach(location: string, folder: string, { allowNetwork }: ViewOptions): string {
  const file = locate(location, folder);
  if (isUrl(file) && !/^file:\/\/\//i.test(file)) {
    if (!allowNetwork) throw new InputError("reading it needs --allow-network", { file });
  } else if (!statOf(isUrl(file) ? new URL(file) : file)?.isFile) {
    // A device or a pipe, such as the standard input of the bake, might never end.
    throw new InputError("no such file", { file });
  }
  return file;
}

/** Reads a folder. What is wrong with the bake throws; a lost scene or sky is only a warning. */
export async function readBakeFolder(folder: string, options: ViewOptions): Promise<BakeFolder> {
  const probesFile = findFile(folder, PROBE_FILES), recordFile = findFile(folder, ["bake.json"]);
  if (!probesFile) {
    const stat = statOf(folder), problem = stat ? "this is not a folder" : "no such folder";
    const reason = stat?.isDirectory ? "it has no probes.json or probes.bin; bake first" : problem;
    throw new InputError(reason, { file: folder });
  }
  const warnings: string[] = [], { scene: given, ...common } = options;
  const onWarning = (message: string): void => {
    warnings.push(message);
    warn(message);
  };
  async function optional<T>(lack: string, load: () => Promise<T>): Promise<T | undefined> {
    try {
      return await load();
    } catch (error) {
      onWarning(`${messageOf(error)}; ${lack}`);
    }
  }

  const set = await loadProbes(probesFile);
  const record = recordFile ? parseBakeRecord(await readFile(recordFile), recordFile) : undefined;
  const file = findFile(folder, record ? [record.cubeMap] : CUBE_FILES);
  const cubeMap = file ? await decodeCubeMap(await readFile(file), { file, onWarning }) : undefined;
  if (record && !file) onWarning(`${inFolder(folder, record.cubeMap)}: no such file`);

  const noScene = "to see the scene, name it with --scene";
  const loading = {
    ...common,
    up: common.up ?? record?.up,
    onWarning,
    materials: "matte",
  } as const;
  let scene: Scene | undefined;
  if (given) scene = await loadScene(given, loading);
  else if (!record) onWarning(`${folder} has no bake.json; ${noScene}`);
  else if (record.kind === "scene") {
    scene = await optional(
      noScene,
      () => loadScene(reach(record.input, folder, options), loading),
    );
  }
  const light = record && await optional(
    "the sky is not shown",
    () => lightOfRecord(record, (location) => reach(location, folder, options), onWarning),
  );
  if (light?.sun) scene?.add(light.sun);
  const sky = record?.sky ? light?.sky : scene?.background;
  const title = (options.scene ?? record?.input ?? folder).match(/([^\\/]*)[\\/]*$/)![1];
  return { title, set, record, cubeMap, scene, sky, warnings, onWarning };
}
