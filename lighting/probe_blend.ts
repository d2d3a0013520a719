// @internal Shared between modules; no part of the public API.
import type { Vec3 } from "../geometry/mesh.ts";
import { cellSize } from "./grid_cells.ts";
import type { Probe, ProbeGrid } from "./probe_set.ts";

/** The most probes that light one point. */
export const BLENDED = 8;

/** What an invalid probe counts beside a valid one: nothing to see, unless all around are invalid. */
export const INVALID_WEIGHT = 1e-4;

/** Chooses the probes that light a point. */
export interface ProbeBlend {
  /** The probes of the last `choose`. */
  indices: Uint32Array;
  /** Their weights, which need not add up to 1. */
  weights: Float64Array;
  /** How far a lookup steps off a surface along each axis, at a bias of 1. */
  step: Vec3;
  /** Fills `indices` and `weights`, and gives how many there are. */
  choose(x: number, y: number, z: number, normal?: Vec3): number;
}

/** Blends the eight cell centres around a point. Past the outermost ones the light stays as it is. */
export function gridBlend(grid: ProbeGrid, probes: Probe[]): ProbeBlend {
  const step = cellSize(grid), [nx, ny, nz] = grid.counts, min = [...grid.min];
  const validity = Float64Array.from(probes, ({ valid }) => valid ? 1 : INVALID_WEIGHT);
  const indices = new Uint32Array(BLENDED), weights = new Float64Array(BLENDED);
  const inCells = (value: number, axis: number, count: number): number =>
    Math.max(0, Math.min((value - min[axis]) / step[axis] - 0.5, count - 1));

  function choose(x: number, y: number, z: number): number {
    const u = inCells(x, 0, nx), v = inCells(y, 1, ny), w = inCells(z, 2, nz);
    const i = u | 0, j = v | 0, k = w | 0, first = (k * ny + j) * nx + i;
    let count = 0;
    for (let corner = 0; corner < 8; corner++) {
      const right = corner & 1, up = corner >> 1 & 1, front = corner >> 2;
      const weight = (right ? u - i : 1 - u + i) * (up ? v - j : 1 - v + j) *
        (front ? w - k : 1 - w + k);
      // A corner beyond the last cell has no weight, so it is never read.
      if (!(weight > 0)) continue;
      const index = first + (front * ny + up) * nx + right;
      indices[count] = index;
      weights[count++] = weight * validity[index];
    }
    return count;
  }

  return { indices, weights, step, choose };
}
