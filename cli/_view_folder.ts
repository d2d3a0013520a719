// Reads the manifests and the probes of a folder, and leaves out what is of an earlier bake.
import type { LightmapManifest } from "../lightmaps/lightmap_manifest.ts";
import { loadProbes } from "../lighting/load_probes.ts";
import { parseJsonFile } from "../lighting/parse_json_file.ts";
import { writeProbeBinary } from "../lighting/probe_binary.ts";
import { fieldsOf, versionProblem } from "../lighting/probe_problems.ts";
import type { ProbeSet } from "../lighting/probe_set.ts";
import { InputError } from "../streams/input_error.ts";
import { type BakeRecord, parseBakeRecord } from "./_bake_record.ts";
import { digestOf } from "./_output_folder.ts";
import { sourceProblem } from "./_source_record.ts";
import type { StampRecord } from "./_stamp.ts";
import { statOf, type ViewFiles } from "./_view_files.ts";
import { inFolder } from "./_write_files.ts";

/** Files that were written within this time of each other may be of one run. */
export const ONE_RUN_MILLISECONDS = 1000;

/** What a folder holds. It has probes, lightmaps or both. */
export interface BakeFolder {
  set?: ProbeSet;
  record?: BakeRecord;
  lightmaps?: LightmapManifest & { stamp?: StampRecord };
  /** Whether the folder's cube map is older than its probes. */
  isCubeStale?: boolean;
}

function manifestProblem(manifest: unknown): string | undefined {
  const { version, scene, pages, density, source } = fieldsOf(manifest);
  if (version !== 1) return versionProblem(version);
  if (typeof scene !== "string") return "scene must be the name of a file";
  if (typeof density !== "number") return "density must be a number";
  const isPage = (page: unknown): boolean => {
    const { width, height, compact = "" } = fieldsOf(page);
    return Number.isInteger(width) && Number.isInteger(height) && typeof compact === "string";
  };
  if (!Array.isArray(pages) || !pages.every(isPage)) {
    return "each page must have a width and a height";
  }
  return source === undefined ? undefined : sourceProblem(source);
}

/** Whether the probes were baked again by `--sh-only` of the first release, which left the rest. */
async function areProbesNewer(
  files: ViewFiles,
  { set, record }: Required<Pick<BakeFolder, "set" | "record">>,
): Promise<boolean> {
  if (!(files.timeOf("probes.json") > files.timeOf("bake.json") + ONE_RUN_MILLISECONDS)) {
    return false;
  }
  // Copying a folder changes its times too.
  const listed = record.files?.["probes.json"];
  if (listed) return listed !== await digestOf(await files.read("probes.json"));
  return !files.find("probes.bin") ||
    await digestOf(await files.read("probes.bin")) !== await digestOf(writeProbeBinary(set));
}

/** Of lightmaps and probes of two scenes, keeps the newer. */
function keepToOneScene(files: ViewFiles, folder: BakeFolder): BakeFolder {
  const { record, lightmaps } = folder, source = lightmaps?.source;
  if (!record || !source || record.input === lightmaps.scene) return folder;
  if (record.input === source.input) {
    const light = ({ sky, sun }: { sky?: unknown; sun?: unknown }) => JSON.stringify([sky, sun]);
    if (light(record) === light(source)) return folder;
    files.report(
      "The lightmaps and the probes were baked under different skies or suns. Bake the older again.",
    );
    return folder;
  }
  const keepsProbes = files.timeOf("bake.json") > files.timeOf("lightmaps.json");
  const [older, input] = keepsProbes ? ["lightmaps", source.input] : ["probes", record.input];
  files.report(
    `The folder's ${older} are not shown: they are of an earlier bake, of ${input}. Give each scene its own --out.`,
  );
  return keepsProbes ? { ...folder, lightmaps: undefined } : { lightmaps, isCubeStale: true };
}

/** Reads a folder. It throws if there is nothing to show, or if a manifest is damaged. */
export async function readBakeFolder(files: ViewFiles): Promise<BakeFolder> {
  const { folder } = files;
  const [json, binary, recordFile, manifestFile] = [
    "probes.json",
    "probes.bin",
    "bake.json",
    "lightmaps.json",
  ]
    .map((name) => files.find(name));
  if (!json && !binary && !manifestFile) {
    const stat = statOf(folder), problem = stat ? "this is not a folder" : "no such folder";
    const empty = "it has no probes.json, probes.bin or lightmaps.json; bake first";
    throw new InputError(stat?.isDirectory ? empty : problem, { file: folder });
  }
  const lightmaps = manifestFile === undefined ? undefined : parseJsonFile<LightmapManifest>(
    await files.read("lightmaps.json"),
    { file: manifestFile, what: "the manifest of lightmaps", problemOf: manifestProblem },
  );
  const record = recordFile
    ? parseBakeRecord(await files.read("bake.json"), recordFile)
    : undefined;
  const load = () => loadProbes((record?.probes ? binary ?? json : json ?? binary)!);
  if (!json && !binary) return { lightmaps };
  const set = lightmaps
    ? await files.optional(["The probes are not shown", "Bake again"], load)
    : await load();
  if (set && record && await areProbesNewer(files, { set, record })) {
    files.report(
      `The probes are newer than ${
        inFolder(folder, "bake.json")
      }, so its scene, sky and cube map are not shown. ` +
        "Bake again without --sh-only.",
    );
    return { set: await loadProbes(json!), lightmaps, isCubeStale: true };
  }
  return keepToOneScene(files, { set, record, lightmaps });
}
