import { writeProbeBinary } from "../lighting/probe_binary.ts";
import { exportSh } from "../lighting/export_sh.ts";
import type { ProbeSet } from "../lighting/probe_set.ts";
import {
  gridFields,
  type PartTable,
  probeAt,
  type ProbeTable,
  tableOf,
  tracedAt,
} from "../lighting/probe_table.ts";
import type { Sh } from "../lighting/sh.ts";
import { windowSh } from "../lighting/window_sh.ts";
import { LazyList, listFile } from "./_list_json.ts";
import type { Files } from "./_write_files.ts";

export { listJson } from "./_list_json.ts";

/** The engines whose conventions probes can be written in. */
export const SH_ENGINES = ["three", "babylon", "filament"] as const;
/** What `--engine` takes. */
export const ENGINES = [...SH_ENGINES, "playcanvas", "model-viewer"] as const;

/** The engine, if it has a convention for probes. */
export function shEngine({ engine }: ProbeFlags): typeof SH_ENGINES[number] | undefined {
  return SH_ENGINES.find((known) => known === engine);
}

/** The name of the cube map as the engine's own loader opens it, if there is such a file. */
export function environmentName({ engine }: ProbeFlags): string | undefined {
  if (!engine || engine === "filament") return undefined;
  const extension = engine === "babylon" ? "env" : engine === "playcanvas" ? "png" : "hdr";
  return `environment.${engine}.${extension}`;
}

/** A copy of probes with the coefficients of each one replaced. */
function mapSh(table: ProbeTable, change: (sh: Sh) => ArrayLike<number>): ProbeTable {
  const sh = new Float32Array(table.sh.length);
  for (let at = 0; at < sh.length; at += 27) {
    sh.set(change({ bands: 3, channels: 3, data: table.sh.slice(at, at + 27) }), at);
  }
  return { ...table, sh };
}

/** The fields of a `probes.json`, after its version. */
function fieldsOfTable(table: ProbeTable): object {
  return {
    probes: new LazyList(table.valid.length, (i) => probeAt(table, i)),
    ...gridFields(table),
  };
}

/** The fields of a part. */
export function fieldsOfPart(table: PartTable): object {
  const { bake, total, first } = table;
  const traced = new LazyList(table.valid.length, (i) => tracedAt(table, i));
  return { version: 1, bake, total, first, traced, ...gridFields(table) };
}

/** The flags that bear on how probes are written. */
export interface ProbeFlags {
  window?: boolean;
  engine?: typeof ENGINES[number];
  "sh-only"?: boolean;
}

/** The files that hold probes. */
export function probeOutputs(baked: ProbeSet | ProbeTable, flags: ProbeFlags = {}): Files {
  const given = "probes" in baked ? tableOf(baked) : baked, engine = shEngine(flags);
  const table = flags.window ? mapSh(given, (sh) => windowSh(sh).data) : given;
  const files: Files = { "probes.json": listFile({ version: 1, ...fieldsOfTable(table) }) };
  if (!flags["sh-only"] && (table.grid || table.valid.length > 1)) {
    const bytes = writeProbeBinary(table);
    // In pieces, it is digested without a copy.
    files["probes.bin"] = bytes.length > 2 ** 23 ? () => [bytes] : bytes;
  }
  if (engine) {
    const exported = fieldsOfTable(mapSh(table, (sh) => exportSh(sh, engine).flat()));
    files[`probes.${engine}.json`] = listFile({ version: 1, engine, ...exported });
  }
  return files;
}
