// bake.json: what `view` needs to know of a bake, and cannot tell from its results.
import type { Vec3 } from "../geometry/mesh.ts";
import { parseJsonFile } from "../lighting/parse_json_file.ts";
import { fieldsOf, tripleProblem, versionProblem } from "../lighting/probe_problems.ts";
import type { BakeFlags } from "./_bake_flags.ts";
import {
  fromFolder,
  locate,
  mapLocations,
  sourceProblem,
  type SourceRecord,
  sourceRecord,
} from "./_source_record.ts";
import type { StampRecord } from "./_stamp.ts";

export { isUrl, locate } from "./_source_record.ts";

/** The contents of `bake.json`. Paths are relative to its folder, with forward slashes. */
export interface BakeRecord extends SourceRecord {
  version: 1;
  kind: "scene" | "image";
  /** The name of a file in the same folder. */
  cubeMap: string;
  /** The name of the binary file of probes, if they are a grid. */
  probes?: string;
  /** The name of the manifest of reflections. The first release has none. */
  reflections?: string;
  /** Where the cube map was taken, in a scene. */
  position?: Vec3;
  /** Whether the probes hold the direct light of the scene's lights. */
  direct?: boolean;
  /** Whether all materials were taken for matte. */
  matte?: boolean;
  /** What tells that another bake would be the same. */
  stamp?: StampRecord;
  /** The SHA-256 of each other file of the bake, by name. The first release has none. */
  files?: Record<string, string>;
}

/** The record of a bake. */
export function bakeRecord(
  { kind, position, stamp, ...source }:
    & SourceRecord
    & Pick<BakeRecord, "kind" | "position" | "stamp">,
  { out, format, direct, matte, grid, spacing }: BakeFlags,
): BakeRecord {
  return {
    version: 1,
    ...sourceRecord(source, out),
    kind,
    cubeMap: `cubemap.${format}`,
    ...(grid || spacing) && { probes: "probes.bin" },
    reflections: "reflections.json",
    ...position && { position },
    ...direct && { direct },
    ...matte && { matte },
    ...stamp && { stamp },
  };
}

/** A record of one folder, as another would hold it. */
export function moveRecord(
  record: BakeRecord,
  { from, to }: { from: string; to: string },
): BakeRecord {
  const move = (location: string) => fromFolder(locate(location, from), to), { stamp } = record;
  const inputs = stamp?.inputs?.map?.((input) => ({ ...input, file: move(String(input?.file)) }));
  return { ...mapLocations(record, move), ...stamp && inputs && { stamp: { ...stamp, inputs } } };
}

/** What is wrong with a record, if anything. */
export function recordProblem(record: unknown): string | undefined {
  const { version, kind, cubeMap, position, direct = false } = fieldsOf(record);
  if (version !== 1) return versionProblem(version);
  const problem = sourceProblem(record);
  if (problem) return problem;
  if (kind !== "scene" && kind !== "image") return 'kind must be "scene" or "image"';
  if (typeof cubeMap !== "string" || !/^[^\\/:]+$/.test(cubeMap)) {
    return "cubeMap must be the name of a file in the same folder";
  }
  if (typeof direct !== "boolean") return "direct must be true or false";
  return position === undefined ? undefined : tripleProblem("position", position);
}

/** Reads and checks a record. */
export function parseBakeRecord(bytes: Uint8Array, file: string): BakeRecord {
  return parseJsonFile(bytes, { file, what: "the record of a bake", problemOf: recordProblem });
}
