import { parseJsonFile } from "../lighting/parse_json_file.ts";
import { probePartProblem } from "../lighting/probe_problems.ts";
import { mergeProbeParts } from "../lighting/merge_probe_parts.ts";
import type { ProbePart } from "../lighting/probe_set.ts";
import { InputError } from "../streams/input_error.ts";
import { type Command, UsageError } from "./_command.ts";
import { parseFlags, text } from "./_flags.ts";
import { readFile } from "./_open_input.ts";
import { OutputFolder } from "./_output_folder.ts";
import { probeOutputs } from "./_probe_outputs.ts";
import { print } from "./_terminal.ts";
import { findUnlistedBake } from "./_unlisted_bake.ts";

const HELP = `Usage: cubelight merge PART... [--out DIR] [--force]

Joins the files that "bake --range" wrote into the probes of the whole bake:
probes.json and probes.bin.

  --out DIR  The folder to write to (default baked)
  --force    Replace files there that Cubelight did not write

Example:
  deno task bake house.glb --grid 8,4,8 --range 0-127 --out parts
  deno task bake house.glb --grid 8,4,8 --range 128-255 --out parts
  deno task merge parts/*.part.json`;

const FLAGS = { out: text("a folder"), force: true } as const;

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
    const { flags: { out = "baked", force }, rest } = parseFlags(args, FLAGS);
    if (!rest.length) throw new UsageError("merge needs at least one PART");
    const probes = mergeProbeParts(await readParts(rest));
    const folder = new OutputFolder(out, {
      manifest: "bake.json",
      force,
      findUnlisted: findUnlistedBake,
    });
    for (const part of rest) folder.inputs.push(part);
    const paths = await folder.write(probeOutputs(probes));
    print(`Merged ${probes.probes.length} probes`);
    for (const path of paths) print(`  ${path}`);
    return 0;
  },
};
