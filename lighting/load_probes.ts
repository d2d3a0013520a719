import { sourceName } from "../streams/open_raw.ts";
import { type ByteSource, open } from "../streams/open.ts";
import { readAll } from "../streams/read_all.ts";
import { decodeProbes, type DecodeProbesOptions } from "./decode_probes.ts";
import type { ProbeSet } from "./probe_set.ts";

/** More than the JSON of the most probes that a bake can have. */
const MOST_BYTES = 2 ** 29;

/** Options for {@linkcode loadProbes}. */
export interface LoadProbesOptions extends DecodeProbesOptions {
  /** Stops the reading. */
  signal?: AbortSignal;
}

/**
 * Loads a `probes.json` or a `probes.bin`, gzipped or not, from a path, a URL, bytes or a stream.
 *
 * @example
 * ```ts
 * import { loadProbes } from "@cubelight/std/lighting";
 * import { assertEquals } from "@std/assert";
 *
 * const probe = { position: [0, 2, 0], valid: true, sh: Array(9).fill([0, 0, 0]) };
 * const response = Response.json({ version: 1, probes: [probe] });
 * assertEquals((await loadProbes(response.body!)).probes.length, 1);
 * ```
 *
 * @throws {InputError} If the file is missing, malformed, cut short or of a newer version.
 */
export async function loadProbes(
  source: ByteSource,
  options: LoadProbesOptions = {},
): Promise<ProbeSet> {
  const { signal, file = sourceName(source) } = options;
  const stream = await open(source, { file, signal });
  return decodeProbes(await readAll(stream, { file, signal, limit: MOST_BYTES }), { file });
}
