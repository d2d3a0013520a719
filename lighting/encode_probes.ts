import { writeProbeBinary } from "./probe_binary.ts";
import { checkProbeSet } from "./probe_problems.ts";
import type { ProbeSet } from "./probe_set.ts";

/**
 * The bytes of a `probes.bin`. Coefficients keep single precision, which is all that a bake has.
 *
 * @example
 * ```ts
 * import { decodeProbes, encodeProbes, type ProbeSet } from "@cubelight/std/lighting";
 * import { assertEquals } from "@std/assert";
 *
 * const sh = Array(9).fill([1, 0.5, 0.25]);
 * const set: ProbeSet = { version: 1, probes: [{ position: [0, 1.6, 0], valid: true, sh }] };
 * assertEquals(decodeProbes(encodeProbes(set)), set);
 * ```
 *
 * @throws {TypeError} If the probes are malformed, so that the file could not be read back.
 */
export function encodeProbes(set: ProbeSet): Uint8Array<ArrayBuffer> {
  checkProbeSet(set);
  return writeProbeBinary(set);
}
