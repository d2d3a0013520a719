import { writeProbeBinary } from "../lighting/probe_binary.ts";
import { toTriples } from "../lighting/triples.ts";
import { exportSh } from "../lighting/export_sh.ts";
import type { Probe, ProbeSet } from "../lighting/probe_set.ts";
import type { Sh } from "../lighting/sh.ts";
import { windowSh } from "../lighting/window_sh.ts";
import type { Files } from "./_write_files.ts";

/** The engines whose conventions probes can be written in. */
export const ENGINES = ["three", "babylon", "filament"] as const;

/** JSON with one item of each top-level list to a line, which keeps large files easy to compare. */
export function listJson(value: object): string {
  const fields = Object.entries(value).map(([key, field]) => {
    const text = Array.isArray(field)
      ? `[\n${field.map((item) => `    ${JSON.stringify(item)}`).join(",\n")}\n  ]`
      : JSON.stringify(field);
    return `  ${JSON.stringify(key)}: ${text}`;
  });
  return `{\n${fields.join(",\n")}\n}\n`;
}

/** A copy of probes with the coefficients of each one replaced. */
function mapSh(set: ProbeSet, change: (sh: Sh) => ArrayLike<number>): ProbeSet {
  const probes = set.probes.map((probe): Probe => {
    const data = Float32Array.from(probe.sh.flat());
    return { ...probe, sh: toTriples(change({ bands: 3, channels: 3, data })) };
  });
  return { ...set, probes };
}

/** The flags that bear on how probes are written. */
export interface ProbeFlags {
  window?: boolean;
  engine?: typeof ENGINES[number];
  "sh-only"?: boolean;
}

/** The files that hold probes. */
export function probeOutputs(
  baked: ProbeSet,
  flags: ProbeFlags = {},
): Files {
  const { window: windowed, engine } = flags;
  const probes = windowed ? mapSh(baked, (sh) => windowSh(sh).data) : baked;
  const files: Files = { "probes.json": listJson(probes) };
  if (!flags["sh-only"] && (probes.grid || probes.probes.length > 1)) {
    files["probes.bin"] = writeProbeBinary(probes);
  }
  if (engine) {
    const { version, ...exported } = mapSh(probes, (sh) => exportSh(sh, engine).flat());
    files[`probes.${engine}.json`] = listJson({ version, engine, ...exported });
  }
  return files;
}
