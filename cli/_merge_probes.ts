import { joinTables } from "../lighting/join_tables.ts";
import { parseJsonFile } from "../lighting/parse_json_file.ts";
import { probePartProblem } from "../lighting/probe_problems.ts";
import type { ProbePart } from "../lighting/probe_set.ts";
import { type PartTable, partTableOf } from "../lighting/probe_table.ts";
import { InputError } from "../streams/input_error.ts";
import { moveRecord } from "./_bake_record.ts";
import { readFile } from "./_open_input.ts";
import { OutputFolder } from "./_output_folder.ts";
import { probeOutputs } from "./_probe_outputs.ts";
import type { Outcome } from "./_report.ts";
import { cargoProblem, type ShardCargo, unpackFiles } from "./_shard_part.ts";
import { isUrl } from "./_source_record.ts";
import { findUnlistedBake } from "./_unlisted_bake.ts";

type Part = PartTable & { shard?: ShardCargo };

/** What all the parts of one bake have in common. */
function identityOf({ bake, total, grid }: Part): string {
  return JSON.stringify([bake, total, grid?.min, grid?.max, grid?.counts]);
}

/** Reads and checks parts, which must be of one bake. */
async function readParts(files: string[]): Promise<Part[]> {
  const parts: Part[] = [], what = 'a part that "bake --shard" or "bake --range" wrote';
  const problemOf = (part: unknown) => probePartProblem(part) ?? cargoProblem(part);
  for (const file of files) {
    const read = parseJsonFile<ProbePart & Pick<Part, "shard">>(await readFile(file), {
      file,
      what,
      problemOf,
    });
    const part = { ...partTableOf(read), shard: read.shard };
    if (identityOf(part) !== identityOf(parts[0] ?? part)) {
      throw new InputError(`its scene or settings differ from those of ${files[0]}`, { file });
    }
    parts.push(part);
  }
  return parts;
}

/** Names the shard that is missing, where all the parts are shards of one split. */
function checkShards(parts: Part[]): void {
  const count = parts[0].shard?.count;
  if (!count || parts.some(({ shard }) => shard?.count !== count)) return;
  const found = new Set(parts.map(({ shard }) => shard!.index));
  if (found.size === count) return;
  let missing = 1;
  while (found.has(missing)) missing++;
  const more = count - found.size - 1;
  throw new Error(`shard ${missing}/${count} is missing${more ? `, and ${more} more` : ""}`);
}

/** Joins the parts of a bake of probes, and writes the results. */
export async function mergeProbes(
  files: string[],
  { out, force }: { out: string; force?: boolean },
): Promise<Outcome> {
  const parts = await readParts(files);
  checkShards(parts);
  const probes = joinTables(parts), first = parts.findIndex(({ shard }) => shard?.index === 1);
  const cargo = parts[first]?.shard, file = files[first] ?? "";
  const from = isUrl(file) ? out : file.replace(/[^\\/]*$/, "") || ".";
  const folder = new OutputFolder(out, {
    manifest: "bake.json",
    force,
    findUnlisted: findUnlistedBake,
  });
  for (const part of files) folder.inputs.push(part);
  const paths = await folder.write(
    { ...cargo && unpackFiles(cargo), ...probeOutputs(probes, cargo?.flags) },
    cargo?.record && moveRecord(cargo.record, { from, to: out }),
  );
  return { summary: `Merged ${probes.valid.length} probes`, files: paths };
}
