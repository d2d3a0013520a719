import type { Vec3 } from "../geometry/mesh.ts";
import { combine, fillBasis } from "./_basis.ts";

/** The highest value of a function on the sphere, and where it is. */
export interface Peak {
  direction: Vec3;
  value: number;
}

type Probe = (x: number, y: number, z: number) => number;

/** The most summits of the first, coarse search that are climbed. */
const CLIMBS = 16;

/** Walks uphill along the axes, in steps that halve whenever none of them gains. */
function climb(probe: Probe, start: Peak, firstStep: number): Peak {
  let peak = start;
  for (let step = firstStep, moves = 0; step > 1e-4 && moves < 200; moves++) {
    const before = peak;
    for (let move = 0; move < 6; move++) {
      const next: Vec3 = [...peak.direction];
      next[move >> 1] += move & 1 ? -step : step;
      const length = Math.sqrt(next[0] ** 2 + next[1] ** 2 + next[2] ** 2);
      const direction: Vec3 = [next[0] / length, next[1] / length, next[2] / length];
      const value = probe(...direction);
      if (value > peak.value) peak = { direction, value };
    }
    if (peak === before) step /= 2;
  }
  return peak;
}

/** Finds the maximum of one channel: a grid finer than any lobe, then a climb from its summits. */
export function findPeak(coefficients: ArrayLike<number>, bands: number): Peak {
  const basis = new Float64Array(bands * bands);
  const probe: Probe = (x, y, z) => {
    fillBasis(basis, bands, x, y, z);
    return combine(basis, coefficients);
  };
  const rows = 2 * bands + 4, columns = 2 * rows, step = Math.PI / rows;
  const grid = Array.from({ length: rows * columns }, (_, i): Peak => {
    const polar = (Math.floor(i / columns) + 0.5) * step, angle = i % columns * step;
    const radius = Math.sin(polar);
    const direction: Vec3 = [radius * Math.cos(angle), Math.cos(polar), radius * Math.sin(angle)];
    return { direction, value: probe(...direction) };
  });
  const summits = grid.filter(({ value }, i) => {
    const row = i - i % columns;
    const sides = [row + (i + 1) % columns, row + (i + columns - 1) % columns];
    return [...sides, i - columns, i + columns].every((j) => !(grid[j]?.value > value));
  });
  return summits.sort((a, b) => b.value - a.value).slice(0, CLIMBS)
    .map((summit) => climb(probe, summit, step / 2))
    .reduce((best, peak) => peak.value > best.value ? peak : best);
}
