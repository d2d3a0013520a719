// @internal Shared between modules; no part of the public API.
import type { Box } from "../geometry/box.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import { BAKE_LIMITS, checkInteger, checkPoint } from "./check_bake_options.ts";
import type { ProbeGridOptions } from "./bake_options.ts";
import type { ProbeGrid } from "./probe_set.ts";

/** Checks a grid's options and settles its counts in a box. */
export function resolveGrid(options: ProbeGridOptions, { min, max }: Box): ProbeGrid {
  const { spacing } = options;
  checkPoint("The grid's min", min);
  checkPoint("The grid's max", max);
  if (min.some((low, axis) => low >= max[axis])) {
    throw new RangeError(`The grid's min, ${min}, must be below its max, ${max}, on every axis`);
  }
  if (!options.counts === (spacing === undefined)) {
    throw new TypeError("A grid needs either counts or a spacing");
  }
  if (spacing !== undefined && !(spacing > 0)) {
    throw new RangeError(`The grid's spacing must be above 0, not ${spacing}`);
  }
  const counts = options.counts ??
    min.map((low, axis) => Math.max(Math.ceil((max[axis] - low) / spacing! - 1e-6), 1)) as Vec3;
  checkPoint("The grid's counts", counts);
  for (const count of [...counts, cellCount({ counts })]) {
    checkInteger("The number of probes in a grid", count, [1, BAKE_LIMITS.probes]);
  }
  return { min: [...min], max: [...max], counts: [...counts] };
}

/** The number of cells. */
export function cellCount({ counts }: Pick<ProbeGrid, "counts">): number {
  return counts[0] * counts[1] * counts[2];
}

/** The extent of a cell. */
export function cellSize({ min, max, counts }: ProbeGrid): Vec3 {
  return counts.map((count, axis) => (max[axis] - min[axis]) / count) as Vec3;
}

function coordinates({ counts: [nx, ny] }: ProbeGrid, index: number): Vec3 {
  return [index % nx, Math.floor(index / nx) % ny, Math.floor(index / (nx * ny))];
}

/** The centre of a cell. */
export function cellCenter(grid: ProbeGrid, index: number): Vec3 {
  const size = cellSize(grid);
  return coordinates(grid, index).map((at, axis) =>
    grid.min[axis] + (at + 0.5) * size[axis]
  ) as Vec3;
}

/** The cells that touch a cell, up to 26. */
export function neighboursOf(grid: ProbeGrid, index: number): number[] {
  const [xs, ys, zs] = coordinates(grid, index)
    .map((at, axis) => [at - 1, at, at + 1].filter((i) => i >= 0 && i < grid.counts[axis]));
  const [nx, ny] = grid.counts;
  return zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => (z * ny + y) * nx + x)))
    .filter((other) => other !== index);
}
