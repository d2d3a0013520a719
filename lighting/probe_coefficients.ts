// @internal Shared between modules; no part of the public API.
import type { Probe } from "./probe_set.ts";

/** The 27 coefficients of each probe, RGB interleaved, with `stride` floats to a probe. */
export function probeCoefficients(probes: Probe[], stride = 27): Float32Array {
  const values = new Float32Array(probes.length * stride);
  probes.forEach(({ sh }, index) => {
    for (let i = 0, at = index * stride; i < 9; i++) {
      for (let channel = 0; channel < 3; channel++) values[at++] = sh[i][channel];
    }
  });
  return values;
}
