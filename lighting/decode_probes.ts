import { parseJsonFile } from "./parse_json_file.ts";
import { isProbeBinary, readProbeBinary } from "./probe_binary.ts";
import { probeSetProblem } from "./probe_problems.ts";
import type { ProbeSet } from "./probe_set.ts";

/** Options for {@linkcode decodeProbes}. */
export interface DecodeProbesOptions {
  /** The name of the input in error messages. */
  file?: string;
}

/**
 * Reads and checks the bytes of a `probes.json` or a `probes.bin`, told apart by content.
 *
 * @example
 * ```ts
 * import { decodeProbes } from "@cubelight/std/lighting";
 * import { assertEquals } from "@std/assert";
 *
 * const probe = { position: [0, 2, 0], valid: true, sh: Array(9).fill([0, 0, 0]) };
 * const bytes = new TextEncoder().encode(JSON.stringify({ version: 1, probes: [probe] }));
 * assertEquals(decodeProbes(bytes).probes[0].position, [0, 2, 0]);
 * ```
 *
 * @throws {InputError} If the bytes are malformed, cut short or of a newer version.
 */
export function decodeProbes(bytes: Uint8Array, { file }: DecodeProbesOptions = {}): ProbeSet {
  if (isProbeBinary(bytes)) return readProbeBinary(bytes, file);
  const expected = { file, what: "a file of probes", problemOf: probeSetProblem };
  const { probes, grid, visibility } = parseJsonFile<ProbeSet>(bytes, expected);
  return {
    version: 1,
    probes: probes.map(({ position, valid, sh }) => ({ position, valid, sh })),
    ...grid && { grid: { min: grid.min, max: grid.max, counts: grid.counts } },
    ...grid && visibility && { visibility: { version: 1, planes: visibility.planes } },
  };
}
