import type { Vec3 } from "../geometry/mesh.ts";
import type { ProbeGrid, ProbeSet } from "../lighting/probe_set.ts";
import type { ProbeGridTexture } from "../lighting/read_probe_grid.ts";

/** The floats of a probe in a {@linkcode ProbeGridTexture}. */
export const PROBE_FLOATS = 60;

/** The cells along the longest side of the grid that stands in for scattered probes. */
const CELLS = 12;

/** A grid whose outer probes lie on the box around scattered ones. */
function gridAround({ probes }: ProbeSet): ProbeGrid {
  const end = (pick: typeof Math.min) =>
    probes.reduce((a, { position: b }) => a.map((v, i) => pick(v, b[i])), [...probes[0].position]);
  const low = end(Math.min), sides = end(Math.max).map((high, axis) => high - low[axis]);
  const step = Math.max(...sides) / (CELLS - 1) || 1;
  const counts = sides.map((side) => Math.round(side / step) + 1) as Vec3;
  const min = low.map((at) => at - step / 2) as Vec3;
  return { min, max: min.map((at, axis) => at + counts[axis] * step) as Vec3, counts };
}

/** Probes without visibility as a grid. Scattered ones are blended into one, by nearness. */
export function gridFromJson(set: ProbeSet): ProbeGridTexture {
  const { min, max, counts } = set.grid ?? gridAround(set), [nx, ny, nz] = counts;
  const cell = max.map((high, axis) => (high - min[axis]) / counts[axis]) as Vec3;
  const data = new Float32Array(nx * ny * nz * PROBE_FLOATS);
  const probes = set.probes.map((probe) => ({ ...probe, sh: probe.sh.flat() }));
  const usable = probes.some(({ valid }) => valid) ? probes.filter(({ valid }) => valid) : probes;
  for (let i = 0; i < nx * ny * nz; i++) {
    const at = [i % nx, Math.floor(i / nx) % ny, Math.floor(i / nx / ny)];
    const sources = set.grid ? [probes[i]] : usable;
    const weights = sources.map(({ position }) => {
      const cells = position.map((p, axis) => (p - min[axis]) / cell[axis] - 0.5 - at[axis]);
      return set.grid ? 1 : (Math.hypot(...cells) + 0.01) ** -4;
    });
    const total = weights.reduce((sum, weight) => sum + weight);
    sources.forEach(({ sh }, j) => {
      for (let k = 0; k < 27; k++) data[i * PROBE_FLOATS + k] += sh[k] * weights[j] / total;
    });
  }
  return { min, cell, counts, bias: set.grid ? 0.5 : 0, data, width: 15, height: nx * ny * nz };
}
