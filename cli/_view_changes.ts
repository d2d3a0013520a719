import { fieldsOf } from "../lighting/probe_problems.ts";
import { DAYLIGHT } from "./_light_flags.ts";
import { digestOf } from "./_output_folder.ts";
import { isUrl, locate, type SourceRecord } from "./_source_record.ts";
import type { StampRecord } from "./_stamp.ts";
import { system } from "./_system.ts";
import type { ViewFiles } from "./_view_files.ts";
import { ONE_RUN_MILLISECONDS } from "./_view_folder.ts";

/** What a manifest says of its inputs. */
export interface Inputs {
  /** The manifest's name. */
  name: string;
  source: SourceRecord;
  stamp?: StampRecord;
}

/**
 * The inputs that are there but not as they were baked: by their digests or, for a manifest that
 * has none, by their times.
 */
export async function changedInputs(
  files: ViewFiles,
  { name, source, stamp }: Inputs,
): Promise<string[]> {
  const { input, sky } = source, changed: string[] = [];
  const named = typeof sky === "string" && sky !== DAYLIGHT ? [input, sky] : [input];
  const inputs = Array.isArray(stamp?.inputs) ? stamp.inputs : named.map((file) => ({ file }));
  for (const { file, sha256 } of inputs.map(fieldsOf)) {
    if (typeof file !== "string" || isUrl(file)) continue;
    const path = locate(file, files.folder), stat = files.watch(path);
    if (!stat?.isFile) continue;
    const isSame = sha256 === undefined
      ? Number(stat.mtime) <= files.timeOf(name) + ONE_RUN_MILLISECONDS
      : sha256 === await digestOf(system.readFileSync(path));
    if (!isSame) changed.push(file.match(/[^/]*$/)![0]);
  }
  return changed;
}
