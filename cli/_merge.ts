import { parseJsonFile } from "../lighting/parse_json_file.ts";
import { probePartProblem } from "../lighting/probe_problems.ts";
import { mergeProbeParts } from "../lighting/merge_probe_parts.ts";
import type { ProbePart } from "../lighting/probe_set.ts";
import { InputError } from "../streams/input_error.ts";
import { type Command, UsageError } from "./_command.ts";
import { parseFlags, text } from "./_flags.ts";
import { readFile } from "./_open_input.ts";
import { probeOutputs } from "./_probe_outputs.ts";
import { print } from "./_terminal.ts";
import { prepareFolder, writeInto } from "./_write_files.ts";

const HELP = `Usage: cubelight merge PART... [--out DIR]

Joins the files that "bake --range" wrote into the probes of the whole bake:
probes.json and probes.bin.

  --out DIR  The folder to write to (default baked)

Example:
  deno task bake house.glb --grid 8,4,8 --range 0-127 --out parts
  deno task bake house.glb --grid 8,4,8 --range 128-255 --out parts
  deno task merge parts/*.part.json`;

/** What all the parts of one bake have in common. */
function identityOf({ bake, total, grid }: ProbePart): string {
  return JSON.stringify([bake, total, grid?.min, grid?.max, grid?.counts]);
}

/** Reads and checks parts, which must be of one bake. */
async function readParts(files: string[]): Promise<ProbePart[]> {
  const parts: ProbePart[] = [];
  const expected = { what: 'a part that "bake --range" wrote', problemOf: probePartProblem };
  for (const file of files) {
    const part = parseJsonFile<ProbePart>(await readFile(file), { file, ...expected });
    if (identityOf(part) !== identityOf(parts[0] ?? part)) {
      throw new InputError(`its scene or settings differ from those of ${files[0]}`, { file });
    }
    parts.push(part);
  }
  return parts;
}

export const command: Command = {
  help: HELP,
  async run(args) {
    const { flags: { out = "baked" }, rest } = parseFlags(args, { out: text("a folder") });
    if (!rest.length) throw new UsageError("merge needs at least one PART");
    const probes = mergeProbeParts(await readParts(rest));
    prepareFolder(out);
    const paths = writeInto(out, probeOutputs(probes));
    print(`Merged ${probes.probes.length} probes`);
    for (const path of paths) print(`  ${path}`);
    return 0;
  },
};
