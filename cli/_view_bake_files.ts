import { parseJsonFile } from "../lighting/parse_json_file.ts";
import { writeProbeBinary } from "../lighting/probe_binary.ts";
import { fieldsOf, tripleProblem, versionProblem } from "../lighting/probe_problems.ts";
import type { ReflectionManifest } from "../lighting/reflection_manifest.ts";
import type { SiteFiles } from "./_view_data.ts";
import type { ViewFiles } from "./_view_files.ts";
import type { BakeFolder } from "./_view_folder.ts";
import { inFolder } from "./_write_files.ts";

function reflectionsProblem(manifest: unknown): string | undefined {
  const { version, roughness, cubes } = fieldsOf(manifest);
  if (version !== 1) return versionProblem(version);
  if (!Array.isArray(roughness) || !roughness.length || !roughness.every(Number.isFinite)) {
    return "roughness must be numbers";
  }
  if (!Array.isArray(cubes)) return "cubes must be a list";
  return cubes.map(fieldsOf).flatMap(({ file, position, box }) => [
    typeof file === "string" ? undefined : "each cube must have a file",
    position && tripleProblem("position", position),
    box && (tripleProblem("min", fieldsOf(box).min) ?? tripleProblem("max", fieldsOf(box).max)),
  ]).find((problem) => typeof problem === "string") as string | undefined;
}

/** Reads and checks the list of reflections. */
export async function readReflections(files: ViewFiles, name: string): Promise<ReflectionManifest> {
  const file = inFolder(files.folder, name), what = "a list of reflections";
  return parseJsonFile(await files.read(name), { file, what, problemOf: reflectionsProblem });
}

/** Adds `bake/`: what `engines/` reads of the folder, with no word of where its inputs lie. */
export function addBakeFiles(
  site: SiteFiles,
  { files, folder, reflections }: {
    files: ViewFiles;
    folder: BakeFolder;
    reflections?: ReflectionManifest;
  },
): void {
  const { set, record, lightmaps } = folder;
  const add = (name: string, json: object) => site.set(`bake/${name}`, () => JSON.stringify(json));
  const copy = (name?: string) =>
    name && files.find(name) && site.set(`bake/${name}`, () => files.read(name));
  if (set) {
    site.set(set.grid ? "bake/probes.bin" : "probes.bin", () => writeProbeBinary(set));
    if (!set.grid) add("probes.json", set);
    const names = {
      probes: set.grid && "probes.bin",
      reflections: reflections && "reflections.json",
    };
    add("bake.json", { version: 1, direct: record?.direct, ...names });
  }
  if (set && reflections) add("reflections.json", reflections);
  for (const { file } of reflections?.cubes ?? []) copy(file);
  if (!lightmaps) return;
  const { version, scene, mode, indirect, pages } = lightmaps;
  add("lightmaps.json", { version, scene, mode, indirect, pages });
  for (const { compact } of pages) copy(compact);
}
