import type { Vec3 } from "../geometry/mesh.ts";
import { combine, fillBasis } from "./basis.ts";

/** The highest value of a function on the sphere, and where it is. */
export interface Peak {
  direction: Vec3;
  value: number;
}

type Probe = (x: number, y: number, z: number) => number;

/** The most summits of the first, coarse search that are climbed. */
const CLIMBS = 16;

/** Walks uphill along the axes, in steps that halve whenever none of them gains. */
function climb(probe: Probe, [x, y, z]: Vec3, firstStep: number): Peak {
  let value = probe(x, y, z);
  for (let step = firstStep, moves = 0; step > 1e-4 && moves < 200; moves++) {
    const before = value;
    for (let move = 0; move < 6; move++) {
      const axis = move >> 1, along = move & 1 ? -step : step;
      const toX = axis === 0 ? x + along : x, toY = axis === 1 ? y + along : y;
      const toZ = axis === 2 ? z + along : z, length = Math.sqrt(toX * toX + toY * toY + toZ * toZ);
      const found = probe(toX / length, toY / length, toZ / length);
      if (!(found > value)) continue;
      value = found;
      x = toX / length;
      y = toY / length;
      z = toZ / length;
    }
    // Gains that single precision would not show are not worth a long walk along a ridge.
    if (value - before <= 1e-8 * Math.abs(value)) step /= 2;
  }
  return { direction: [x, y, z], value };
}

/** Directions in rows of latitude, by the number of rows; twice as many make a row. */
const grids: Vec3[][] = [];

/** The grid of so many rows. */
function gridOf(rows: number): Vec3[] {
  const columns = 2 * rows, step = Math.PI / rows;
  return grids[rows] ??= Array.from({ length: rows * columns }, (_, i) => {
    const polar = (Math.floor(i / columns) + 0.5) * step, angle = i % columns * step;
    return [Math.sin(polar) * Math.cos(angle), Math.cos(polar), Math.sin(polar) * Math.sin(angle)];
  });
}

/** Finds the maximum of one channel: a grid finer than any lobe, then a climb from its summits. */
export function findPeak(coefficients: ArrayLike<number>, bands: number): Peak {
  const basis = new Float64Array(bands * bands);
  const probe: Probe = (x, y, z) => {
    fillBasis(basis, bands, x, y, z);
    return combine(basis, coefficients);
  };
  const rows = 2 * bands + 4, columns = 2 * rows, grid = gridOf(rows);
  const values = grid.map((direction) => probe(direction[0], direction[1], direction[2]));
  const summits = [...values.keys()].filter((i) => {
    const row = i - i % columns, above = Math.max(i - columns, i - row);
    const below = row + columns < values.length ? i + columns : i;
    const left = row + (i + columns - 1) % columns, right = row + (i + 1) % columns;
    return !(Math.max(values[left], values[right], values[above], values[below]) > values[i]);
  });
  return summits.sort((a, b) => values[b] - values[a]).slice(0, CLIMBS)
    .map((summit) => climb(probe, grid[summit], Math.PI / rows / 2))
    .reduce((best, peak) => peak.value > best.value ? peak : best);
}
