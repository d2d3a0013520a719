// Finds the files of an earlier bake that no manifest lists: `--sh-only` and `merge` write none, and
// that of the first release has no list. Such a file is known by its content, or by one that names it.
import { isProbeBinary, writeProbeBinary } from "../lighting/probe_binary.ts";
import { fieldsOf, probePartProblem, probeSetProblem } from "../lighting/probe_problems.ts";
import type { ProbeSet } from "../lighting/probe_set.ts";
import { readOwnFile, readOwnJson, type Unlisted } from "./_output_folder.ts";
import { probeOutputs, SH_ENGINES } from "./_probe_outputs.ts";
import { attempt, system } from "./_system.ts";
import { type Files, inFolder, toBytes } from "./_write_files.ts";

/** A larger file is known by how it starts, as parsing it would take gigabytes. */
const MOST_PARSED = 2 ** 25;

/** The first bytes of a file that is too large to parse, as text. */
function startOfLarge(folder: string, name: string): string | undefined {
  const path = inFolder(folder, name), start = new Uint8Array(64);
  return attempt(() => {
    if (system.lstatSync(path).size <= MOST_PARSED) return undefined;
    const file = system.openSync(path);
    file.readSync(start);
    file.close();
    return new TextDecoder().decode(start);
  });
}

/** The files that a record without a list stands for. */
function namedByRecord(folder: string): string[] {
  const { version, input, cubeMap, files } = readOwnJson(folder, "bake.json");
  if (version !== 1 || !input || !cubeMap || files) return [];
  const names: unknown[] = ["bake.json", "preview.png", cubeMap];
  const { levels, irradiance, brdf } = readOwnJson(folder, "prefilter.json");
  if (Array.isArray(levels)) {
    names.push("prefilter.json", irradiance, brdf, ...levels.map((level) => fieldsOf(level).file));
  }
  const ours = /^((bake|prefilter)\.json|preview\.png|(cubemap(\.\d+)?|irradiance|brdf)\.\w+)$/;
  return names.map(String).filter((name) => ours.test(name));
}

/** The files that hold the same probes as `set` in another form. */
function formsOf(set: ProbeSet, folder: string): string[] {
  const holds = (name: string, make: () => Files[string]) => {
    const found = readOwnFile(folder, name), expected = found && toBytes(make());
    return !!expected && found.length === expected.length &&
      found.every((byte, i) => byte === expected[i]);
  };
  const names = SH_ENGINES.flatMap((engine) => {
    const name = `probes.${engine}.json`;
    return holds(name, () => probeOutputs(set, { engine })[name]) ? [name] : [];
  });
  if (holds("probes.bin", () => writeProbeBinary(set))) names.push("probes.bin");
  const { sh } = readOwnJson(folder, "sh.json");
  if (Array.isArray(sh) && String(sh[0]) === String(set.probes[0].sh[0])) names.push("sh.json");
  return names;
}

/** Whether a file's content shows that it is one of a bake's. */
function isSelfEvident(folder: string, name: string): boolean {
  const start = startOfLarge(folder, name);
  if (start) return /^(CLPROBES|\{\n {2}"version": 1,\n {2}"(probes|engine|bake)": )/.test(start);
  if (name === "probes.bin") return isProbeBinary(readOwnFile(folder, name) ?? new Uint8Array());
  const fields = name.endsWith(".json") ? readOwnJson(folder, name) : {};
  if (name.endsWith(".part.json")) return !probePartProblem(fields);
  return fields.version === 1 && [fields.probes, fields.sh, fields.levels].some(Array.isArray);
}

/** What earlier bakes left in a folder without listing it. */
export function findUnlistedBake(folder: string): Promise<Unlisted> {
  const set = startOfLarge(folder, "probes.json") ? {} : readOwnJson(folder, "probes.json");
  const named = namedByRecord(folder);
  const hasProbes = !probeSetProblem(set), hasList = !!readOwnJson(folder, "bake.json").files;
  // Results are often kept without their bake.json, and the first release left some of older bakes.
  const isBakeFolder = named.length > 0 || (hasProbes && !hasList);
  return Promise.resolve({
    stale: named.concat(hasProbes ? formsOf(set as unknown as ProbeSet, folder) : []),
    mayReplace: (name) => isBakeFolder || isSelfEvident(folder, name),
  });
}
