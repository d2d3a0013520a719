// bake.json: what `view` needs to know of a bake, and cannot tell from its results.
import { relative, resolve, sep } from "node:path";
import type { Vec3 } from "../geometry/mesh.ts";
import { parseJsonFile } from "../lighting/parse_json_file.ts";
import { fieldsOf, tripleProblem, versionProblem } from "../lighting/probe_problems.ts";
import { sourceName } from "../streams/open_raw.ts";
import type { BakeFlags } from "./_bake_flags.ts";

/** The contents of `bake.json`. Paths are relative to its folder, with forward slashes. */
export interface BakeRecord {
  version: 1;
  /** A path or a URL. */
  input: string;
  kind: "scene" | "image";
  /** The name of a file in the same folder. */
  cubeMap: string;
  /** Where the cube map was taken, in a scene. */
  position?: Vec3;
  /** What `--sky` gave: a colour, a path or a URL. */
  sky?: Vec3 | string;
  /** Whether the probes hold the direct light of the scene's lights. */
  direct?: boolean;
  /** The SHA-256 of each other file of the bake, by name. The first release has none. */
  files?: Record<string, string>;
}

/** Whether a location is a URL. A single letter before the colon is a drive. */
export function isUrl(location: string): boolean {
  return /^(https?|file|data|blob):/i.test(location);
}

/** A path with its links followed, as `..` is when a file is opened. */
function realPath(path: string): string {
  try {
    return Deno.realPathSync(path);
  } catch {
    return resolve(path);
  }
}

/** A location as a record in `folder` spells it. A URL loses its password. */
function fromFolder(location: string, folder: string): string {
  if (isUrl(location)) return sourceName(location)!;
  // The file itself may be a link, and the files that it names are found beside the link.
  const [, parent, name] = location.match(/^(.*[\\/])?(.*)$/s)!;
  const path = relative(realPath(folder), resolve(realPath(parent ?? "."), name));
  return path.split(sep).join("/").replace(/^(?=\w\w+:)/, "./");
}

/** Where a location of the record in `folder` is. */
export function locate(location: string, folder: string): string {
  return isUrl(location) ? location : resolve(realPath(folder), location);
}

/** The record of a bake whose folder exists. */
export function bakeRecord(
  { file, kind, position }: Pick<BakeRecord, "kind" | "position"> & { file: string },
  { out, format, sky, direct }: BakeFlags,
): BakeRecord {
  return {
    version: 1,
    input: fromFolder(file, out),
    kind,
    cubeMap: `cubemap.${format}`,
    ...position && { position },
    ...sky && { sky: typeof sky === "string" ? fromFolder(sky, out) : sky },
    ...direct && { direct },
  };
}

function recordProblem(record: unknown): string | undefined {
  const { version, input, kind, cubeMap, position, sky = "", direct = false } = fieldsOf(record);
  if (version !== 1) return versionProblem(version);
  if (typeof input !== "string") return "input must be a path or a URL";
  if (kind !== "scene" && kind !== "image") return 'kind must be "scene" or "image"';
  if (typeof cubeMap !== "string" || !/^[^\\/:]+$/.test(cubeMap)) {
    return "cubeMap must be the name of a file in the same folder";
  }
  if (typeof direct !== "boolean") return "direct must be true or false";
  return (position === undefined ? undefined : tripleProblem("position", position)) ??
    (typeof sky === "string" ? undefined : tripleProblem("sky", sky));
}

/** Reads and checks a record. */
export function parseBakeRecord(bytes: Uint8Array, file: string): BakeRecord {
  return parseJsonFile(bytes, { file, what: "the record of a bake", problemOf: recordProblem });
}
