// The file of a shard of `lightmap`: a line of JSON that says what was run, and then its sums.
import { concatBytes } from "../images/bytes.ts";
import { fieldsOf } from "../lighting/probe_problems.ts";
import { InputError } from "../streams/input_error.ts";
import { sourceName } from "../streams/open_raw.ts";
import { type LightmapFlags, parseLightmapFlags } from "./_lightmap_flags.ts";
import { readFile } from "./_open_input.ts";
import { isUrl, locate, mapLocations, sourceProblem, type SourceRecord } from "./_source_record.ts";
import { attempt, system } from "./_system.ts";

const KIND = "cubelight lightmap part";
/** Flags that may differ from shard to shard. */
const OWN_FLAGS = ["out", "force", "json", "threads", "checkpoint", "timeout", "shard"];

/** What the shards of one bake were run with, and what they traced. */
export interface Shards {
  flags: LightmapFlags;
  /** Where the scene and the sky are now. */
  source: SourceRecord;
  parts: Uint8Array[];
}

/** The flags that all shards share, as a command line. */
function sharedArguments(flags: LightmapFlags): string[] {
  return Object.entries(flags).filter(([name]) => !OWN_FLAGS.includes(name)).sort(([a], [b]) =>
    a < b ? -1 : 1
  )
    .map(([name, value]) => value === true ? `--${name}` : `--${name}=${value}`);
}

/** `source` is spelt from the part's folder, and `given` as on the command line. */
export function packPart(
  sums: Uint8Array,
  { flags, source, given }: { flags: LightmapFlags; source: SourceRecord; given: SourceRecord },
): Uint8Array {
  // A URL loses its password.
  const safe = (location: string) => isUrl(location) ? sourceName(location)! : location;
  const shared = sharedArguments({
    ...flags,
    ...typeof flags.sky === "string" && { sky: safe(flags.sky) },
  });
  const header = {
    kind: KIND,
    version: 1,
    shard: flags.shard,
    flags: shared,
    source,
    given: mapLocations(given, safe),
  };
  return concatBytes([new TextEncoder().encode(`${JSON.stringify(header)}\n`), sums]);
}

async function readPart(file: string) {
  const bytes = await readFile(file), start = bytes.indexOf(10) + 1;
  const header = fieldsOf(
    attempt(() => JSON.parse(new TextDecoder().decode(bytes.subarray(0, start)))),
  );
  const { kind, version, flags, source, given } = header, { index, count } = fieldsOf(header.shard);
  if (kind === KIND && version !== 1) {
    throw new InputError(`its version ${version} needs a newer Cubelight`, { file });
  }
  const parsed = Array.isArray(flags) &&
    attempt(() => parseLightmapFlags([...flags, `--shard=${index}/${count}`, "scene"]));
  if (kind !== KIND || !parsed || sourceProblem(source) || sourceProblem(given)) {
    throw new InputError('this is no part that "lightmap --shard" wrote', { file });
  }
  return {
    file,
    flags: parsed.flags,
    source: source as SourceRecord,
    given: given as SourceRecord,
    sums: bytes.subarray(start),
  };
}

/** Reads the parts of one bake. The scene is sought beside them as it was, and then as it was typed. */
export async function readShards(files: string[]): Promise<Shards> {
  const parts = await Promise.all(files.map(readPart)),
    [first] = parts,
    { count } = first.flags.shard!;
  const identityOf = ({ flags: { sky: _, backend: __, ...flags } }: typeof first) =>
    `${flags.shard!.count} ${sharedArguments(flags)}`;
  const other = parts.find((part) => identityOf(part) !== identityOf(first));
  if (other) {
    throw new InputError(`its settings differ from those of ${first.file}`, { file: other.file });
  }
  const seen = new Set(parts.map(({ flags }) => flags.shard!.index));
  for (let index = 1; index <= count; index++) {
    if (!seen.has(index)) {
      throw new Error(
        `part ${index} of ${count} is missing; run lightmap with --shard ${index}/${count}`,
      );
    }
  }
  const isThere = (location: string) => isUrl(location) || attempt(() => system.statSync(location));
  const beside = mapLocations(
    first.source,
    (location) => locate(location, first.file.replace(/[^\\/]*$/, "") || "."),
  );
  const source = [beside, first.given].find(({ input }) => isThere(input));
  if (!source) {
    throw new InputError(
      `merging needs the scene, and ${first.given.input} is not there; run merge where the shards were run`,
      { file: first.file },
    );
  }
  const { shard: _, ...flags } = first.flags;
  return { flags, source, parts: parts.map(({ sums }) => sums) };
}
