import { writeProbeBinary } from "../lighting/probe_binary.ts";
import { toTriples } from "../lighting/triples.ts";
import { exportSh } from "../lighting/export_sh.ts";
import type { Probe, ProbeSet } from "../lighting/probe_set.ts";
import type { Sh } from "../lighting/sh.ts";
import { windowSh } from "../lighting/window_sh.ts";
import type { Files } from "./_write_files.ts";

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
  const { window: windowed } = flags, engine = shEngine(flags);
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
