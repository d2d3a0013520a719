import type { ProbeGridTexture } from "../../lighting/read_probe_grid.ts";
import { MOST_WEIGHED, weighGrid } from "../../lighting/weigh_grid.ts";

/** The radiance at a point of the world, as nine RGB coefficients. */
export function sampleProbeGrid(grid: ProbeGridTexture, at: ArrayLike<number>): Float32Array {
  const point = grid.min.map((low, axis) => (at[axis] - low) / grid.cell[axis] - 0.5);
  const indices = new Uint32Array(MOST_WEIGHED), weights = new Float64Array(MOST_WEIGHED);
  const count = weighGrid(grid, { point, indices, weights });
  const total = weights.reduce((a, b) => a + b), sh = new Float32Array(27);
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < 27; k++) sh[k] += weights[i] / total * grid.data[indices[i] * 60 + k];
  }
  return sh;
}
