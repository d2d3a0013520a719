// What a part of `bake --shard` holds beside its probes. The first shard also bakes the cube map, and
// carries all that `merge` needs to write the folder of one run.
import { fieldsOf } from "../lighting/probe_problems.ts";
import { type BakeRecord, recordProblem } from "./_bake_record.ts";
import { ENGINES, type ProbeFlags } from "./_probe_outputs.ts";
import type { Shard } from "./_run_flags.ts";
import { type Files, toBytes } from "./_write_files.ts";

/** The `shard` of a part. */
export interface ShardCargo extends Shard {
  /** The flags that bear on how probes are written. */
  flags?: ProbeFlags;
  /** Other results by name, in Base64. */
  files?: Record<string, string>;
  /** With paths from the part's folder. */
  record?: BakeRecord;
}

/** The names that a bake's results have. A part may come from anyone. */
const RESULT_NAME = /^[a-z][\w.-]*\.\w+$/;

function toBase64(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; at += 3 * 2 ** 13) {
    pieces.push(btoa(String.fromCharCode(...bytes.subarray(at, at + 3 * 2 ** 13))));
  }
  return pieces.join("");
}

function fromBase64(text: string): Uint8Array {
  const binary = atob(text), bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** The `shard` of the part that a run writes. */
export function packCargo(
  { shard, window, engine, "sh-only": shOnly }: ProbeFlags & { shard: Shard },
  { files, record }: { files: Files; record?: BakeRecord },
): ShardCargo {
  if (shard.index > 1) return shard;
  const packed = Object.entries(files).map(([name, file]) => [name, toBase64(toBytes(file))]);
  const flags = { window, engine, "sh-only": shOnly };
  return { ...shard, flags, record, files: Object.fromEntries(packed) };
}

/** The files that a part carries. */
export function unpackFiles({ files = {} }: ShardCargo): Files {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, fromBase64(text)]));
}

/** What is wrong with the `shard` of a part, if it has one. */
export function cargoProblem(part: unknown): string | undefined {
  if (fieldsOf(part).shard === undefined) return undefined;
  const { index, count, flags, files, record } = fieldsOf(fieldsOf(part).shard);
  if (![index, count].every(Number.isInteger) || Number(index) < 1 || index! > count!) {
    return "shard must have an index from 1 to its count";
  }
  const { engine = ENGINES[0] } = fieldsOf(flags);
  if (!ENGINES.some((known) => known === engine)) return `there is no engine ${engine}`;
  for (const [name, text] of Object.entries(fieldsOf(files))) {
    if (!RESULT_NAME.test(name)) return `${JSON.stringify(name)} is no name of a result`;
    const isBase64 = typeof text === "string" && text.length % 4 === 0 &&
      !/[^A-Za-z\d+/]/.test(text.replace(/==?$/, ""));
    if (!isBase64) return `${name} must be in Base64`;
  }
  return record === undefined ? undefined : recordProblem(record);
}
