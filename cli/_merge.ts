import { mergeProbeParts } from "../lighting/merge_probe_parts.ts";
import type { ProbePart } from "../lighting/probe_set.ts";
import { type Command, UsageError } from "./_command.ts";
import { parseFlags, text } from "./_flags.ts";
import { readFile } from "./_open_input.ts";
import { probeOutputs } from "./_probe_outputs.ts";
import { print } from "./_terminal.ts";
import { prepareFolder, writeInto } from "./_write_files.ts";

const HELP = `Usage: cubelight merge PART... [--out DIR]

Joins the files that "bake --range" wrote into the probes of the whole bake.

  --out DIR  The folder to write to (default baked)

Example:
  deno task bake house.glb --grid 8,4,8 --range 0-127 --out parts
  deno task bake house.glb --grid 8,4,8 --range 128-255 --out parts
  deno task merge parts/*.part.json`;

export const command: Command = {
  help: HELP,
  async run(args) {
    const { flags: { out = "baked" }, rest } = parseFlags(args, { out: text("a folder") });
    if (!rest.length) throw new UsageError("merge needs at least one PART");
    const parts: ProbePart[] = [];
    for (const file of rest) parts.push(JSON.parse(new TextDecoder().decode(await readFile(file))));
    const probes = mergeProbeParts(parts);
    prepareFolder(out);
    const paths = writeInto(out, probeOutputs(probes));
    print(`Merged ${probes.probes.length} probes`);
    for (const path of paths) print(`  ${path}`);
    return 0;
  },
};
