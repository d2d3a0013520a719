import { fieldsOf } from "../lighting/probe_problems.ts";
import { DAYLIGHT } from "./_light_flags.ts";
import { isUrl, locate, type SourceRecord } from "./_source_record.ts";
import { digestAt, type StampRecord } from "./_stamp.ts";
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
 * The inputs that are not as they were baked: by their digests or, for a manifest that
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
    // A scene or a sky that is gone is told of where it is read.
    if (!stat?.isFile && (!sha256 || named.includes(file))) continue;
    const isSame = stat?.isFile &&
      (sha256 === undefined
        ? Number(stat.mtime) <= files.timeOf(name) + ONE_RUN_MILLISECONDS
        : sha256 === await digestAt(path));
    if (!isSame) changed.push(file.match(/[^/]*$/)![0]);
  }
  return changed;
}
