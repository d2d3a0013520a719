import { type Command, UsageError } from "./_command.ts";
import { parseFlags } from "./_flags.ts";
import { mergeProbes } from "./_merge_probes.ts";
import { type Outcome, report } from "./_report.ts";
import { RUN_FLAGS } from "./_run_flags.ts";
import { attempt, system } from "./_system.ts";
import { inFolder } from "./_write_files.ts";

const HELP = `Usage: cubelight merge PART... [OPTIONS]

Joins the files that --shard or --range wrote into the results of one whole run.
A folder stands for the parts in it. The parts of lightmaps need their scene and sky too.

  --out DIR  The folder to write to (default baked)
  --force    Replace files there that Cubelight did not write
  --json     Print what was written as one line of JSON

Example:
  deno task bake house.glb --grid 8,4,8 --shard 1/2 --out parts
  deno task bake house.glb --grid 8,4,8 --shard 2/2 --out parts
  deno task merge parts`;

const { out, force, json } = RUN_FLAGS;

/** The parts in a folder; anything else stands for itself. */
function partsAt(path: string): string[] {
  if (!attempt(() => system.statSync(path).isDirectory)) return [path];
  const names = [...system.readDirSync(path)].map(({ name }) => name).sort();
  const parts = names.filter((name) => /\.part(\.json)?$/.test(name));
  if (parts.length === 0) throw new Error(`${path}: this folder holds no parts`);
  return parts.map((name) => inFolder(path, name));
}

export const command: Command = {
  help: HELP,
  async run(args) {
    const given = parseFlags(args, { out, force, json }), flags = { out: "baked", ...given.flags };
    if (!given.rest.length) throw new UsageError("merge needs at least one PART");
    const rest = given.rest.flatMap(partsAt);
    // The parts of a bake and of lightmaps may share a folder, as their results may.
    const maps = rest.filter((file) => file.endsWith(".part"));
    const probes = rest.filter((file) => !file.endsWith(".part")), done: Outcome[] = [];
    if (probes.length) done.push(await mergeProbes(probes, flags));
    if (maps.length) done.push(await (await import("./_lightmap.ts")).mergeLightmaps(maps, flags));
    const summary = done.map((one) => one.summary).join(". ");
    return report({ summary, files: done.flatMap(({ files }) => files) }, flags);
  },
};
