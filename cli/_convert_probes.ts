import { toTriples } from "../lighting/triples.ts";
import { encodeProbes } from "../lighting/encode_probes.ts";
import { loadProbes } from "../lighting/load_probes.ts";
import { UsageError } from "./_command.ts";
import { listJson } from "./_probe_outputs.ts";
import type { Files } from "./_write_files.ts";

/** Turns either form of probes into the one that the output's extension names. */
export async function convertProbes(
  [input, output]: string[],
  flags: object,
): Promise<Files> {
  const [flag] = Object.keys(flags);
  if (flag) throw new UsageError(`--${flag} is for images, and OUT is a file of probes`);
  const set = await loadProbes(input);
  if (/\.bin$/i.test(output)) return { [output]: encodeProbes(set) };
  const probes = set.probes.map((probe) => ({ ...probe, sh: toTriples(probe.sh.flat()) }));
  return { [output]: listJson({ ...set, probes }) };
}
