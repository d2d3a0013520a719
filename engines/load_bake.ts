import { decodeCompactHdr } from "../images/decode_compact_hdr.ts";
import { readProbeGrid } from "../lighting/read_probe_grid.ts";
import { checkManifest, type Contents, type Manifests, withContents } from "./_contents.ts";
import { gridFromJson } from "./_grid_from_json.ts";
import { endOfGlbJson, type Folder, openFolder } from "./_open_folder.ts";

/** The URL of a bake's folder, or a function that gives a file of it, or undefined for none. */
export type BakeSource = string | URL | ((file: string) => Promise<Uint8Array | undefined>);

/** Options for {@linkcode loadBake}. */
export interface LoadBakeOptions {
  /** False leaves the lightmaps out, so that probes light everything. */
  lightmaps?: boolean;
  /** False leaves the probes out, so that the reflections light what has no lightmap. */
  probes?: boolean;
  /** False leaves the reflections out, so that the engine's own environment gives them. */
  reflections?: boolean;
  /** Stops the downloads. */
  signal?: AbortSignal;
  /** Hears what could not be applied. By default it goes to the console. */
  onWarning?: (message: string) => void;
  /** Another name for `onWarning`, used where that is not given. */
  onNote?: (message: string) => void;
}

/** A bake in memory, ready for any engine. It tells which parts the folder held. */
export interface LoadedBake {
  /** Whether it has lightmaps. */
  readonly lightmaps: boolean;
  /** Whether it has light probes. */
  readonly probes: boolean;
  /** Whether it has cube maps for reflections. */
  readonly reflections: boolean;
}

const parseJson = (bytes: Uint8Array) => JSON.parse(new TextDecoder().decode(bytes));

function manifest<K extends keyof Manifests>(kind: K): (bytes: Uint8Array) => Manifests[K] {
  return (bytes) => checkManifest(parseJson(bytes), kind);
}

async function loadLightmaps(
  folder: Folder,
  { pages, indirect, scene }: Manifests["lightmaps"],
): Promise<Contents["lightmaps"]> {
  return {
    pages: await Promise.all(pages.map(({ compact }) => folder.read(compact, decodeCompactHdr))),
    direct: !indirect,
    readGltf: () => folder.read(scene, (glb) => parseJson(glb.subarray(20, endOfGlbJson(glb)))),
  };
}

async function loadProbes(folder: Folder, record?: Manifests["bake"]): Promise<Contents["probes"]> {
  const grid = record?.probes && await folder.read(record.probes, readProbeGrid) ||
    await folder.find("probes.json", (bytes) => gridFromJson(manifest("probes")(bytes)));
  return grid && { ...grid, direct: !!record?.direct };
}

async function loadReflections(folder: Folder, file: string): Promise<Contents["reflections"]> {
  const { cubes } = await folder.read(file, manifest("reflections"));
  let shape: string;
  const decode = (bytes: Uint8Array) => {
    const map = decodeCompactHdr(bytes), own = `${map.width} ${map.levels.length}`;
    if (map.faces !== 6) throw new Error("it is no cube map");
    if ((shape ??= own) !== own) throw new Error("its size differs from the other cube maps'");
    return map;
  };
  return await Promise.all(
    cubes.map(async (cube) => ({ ...cube, ...await folder.read(cube.file, decode) })),
  );
}

/**
 * Reads what `lightmap` and `bake` wrote into a folder. The calls that apply a bake do so
 * themselves; this is for loading it beside the model, or applying it more than once.
 *
 * @example
 * ```ts
 * import { loadBake } from "@cubelight/std/engines";
 * import { bakeProbesOnCpu } from "@cubelight/std/lighting";
 * import { Scene } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const { probes } = await bakeProbesOnCpu(new Scene(), { sky: [1, 1, 1], directions: 64 });
 * const files = new Map([["probes.json", new TextEncoder().encode(JSON.stringify(probes))]]);
 * const bake = await loadBake((file) => Promise.resolve(files.get(file)));
 * assertEquals(bake, { lightmaps: false, probes: true, reflections: false });
 * ```
 *
 * @throws {Error} If the folder holds no bake, or a file is missing or bad. It names the file.
 */
export async function loadBake(
  source: BakeSource,
  options: LoadBakeOptions = {},
): Promise<LoadedBake> {
  const { signal, onWarning = options.onNote ?? console.warn } = options,
    folder = openFolder(source, signal);
  const wanted = (part: keyof LoadedBake) => options[part] !== false || undefined;
  const [maps, record] = await Promise.all([
    folder.find("lightmaps.json", manifest("lightmaps")),
    folder.find("bake.json", manifest("bake")),
  ]);
  const usable = maps?.mode === "lightmap" ? maps : undefined, cubes = record?.reflections;
  const [lightmaps, probes, reflections] = await Promise.all([
    usable && wanted("lightmaps") && loadLightmaps(folder, usable),
    wanted("probes") && loadProbes(folder, record),
    cubes ? wanted("reflections") && loadReflections(folder, cubes) : undefined,
  ]);
  if (!maps && !record && !probes) {
    throw new Error(`${folder.name} has no lightmaps.json, bake.json or probes.json`);
  }
  if (maps && !usable) onWarning(`Lightmaps of the mode "${maps.mode}" are not for applying`);
  if (record && !cubes) onWarning("This bake has no reflections for engines: bake it again");
  return withContents({ lightmaps, probes, reflections });
}
