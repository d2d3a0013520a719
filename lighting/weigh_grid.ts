// @internal Shared between modules; no part of the public API.
// The weights of a grid's probes at a point. Shaders do the same; docs/probe-files.md has the rule.
import type { ProbeGridTexture } from "./read_probe_grid.ts";

/** The most probes that {@linkcode weighGrid} lists: 2 × 2 × 2, and then 3 × 3 × 3. */
export const MOST_WEIGHED = 35;

/** Room for the probes of a point, and for their weights. */
export interface Weighed {
  indices: Uint32Array;
  weights: Float64Array;
}

/**
 * Lists the probes that light a point, and gives how many. Their weights do not add up to 1.
 * `point` is in cells from the centre of the first one. The blend is that around `blendAt`.
 */
export function weighGrid(
  { counts: [nx, ny, nz], data }: ProbeGridTexture,
  { point, blendAt = point, indices, weights }: Weighed & { point: number[]; blendAt?: number[] },
): number {
  const u = Math.max(0, Math.min(blendAt[0], nx - 1)),
    v = Math.max(0, Math.min(blendAt[1], ny - 1));
  const w = Math.max(0, Math.min(blendAt[2], nz - 1));
  let count = 0, total = 0;
  // The wider blend sets in only where none of the nearest probes sees the point.
  for (let radius = 1, gain = 1; radius < 2 && gain > 0; radius += 0.5, gain = 0.01 - 100 * total) {
    for (let z = Math.max(Math.floor(w + 1 - radius), 0); z < w + radius && z < nz; z++) {
      for (let y = Math.max(Math.floor(v + 1 - radius), 0); y < v + radius && y < ny; y++) {
        for (let x = Math.max(Math.floor(u + 1 - radius), 0); x < u + radius && x < nx; x++) {
          const index = (z * ny + y) * nx + x, end = index * 60 + 28 + data[index * 60 + 27] * 4;
          const dx = point[0] - x, dy = point[1] - y, dz = point[2] - z;
          let side = 0.25;
          for (let at = index * 60 + 28; at < end; at += 4) {
            const ahead = data[at] * dx + data[at + 1] * dy + data[at + 2] * dz + data[at + 3];
            if (ahead < side) side = ahead;
          }
          // Never quite 0, so that a point that no probe sees takes the least hidden ones.
          const fade = side < 0 ? 1 / (1 + 1000 * Math.min(-side, 1)) : 1;
          const seen = 4 * Math.max(side, 0) + 0.004 * fade * fade * fade * fade;
          indices[count] = index;
          total += weights[count++] = gain * seen * (1 - Math.abs(u - x) / radius) *
            (1 - Math.abs(v - y) / radius) * (1 - Math.abs(w - z) / radius);
        }
      }
    }
  }
  return count;
}
