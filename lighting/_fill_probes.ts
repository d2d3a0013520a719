import { neighboursOf } from "./grid_cells.ts";
import { cellsOf, positionAt, type ProbeTable } from "./probe_table.ts";
import { distance, shortFloat } from "./triples.ts";

/**
 * A mean that favours near and dark neighbours. A probe in a wall sees both of its sides, and light
 * that leaks into the dark side shows far more than shade on the bright one.
 */
function blend(table: ProbeTable, index: number, neighbours: number[]): void {
  // The numbers as a file of probes spells them.
  const value = (probe: number, k: number): number => shortFloat(table.sh[probe * 27 + k]);
  const levels = neighbours.map((other) =>
    Math.max(value(other, 0) + value(other, 1) + value(other, 2), 0)
  );
  const floor = Math.max(...levels) * 1e-6 || 1, position = positionAt(table, index);
  const weights = neighbours.map((other, i) =>
    1 / ((levels[i] + floor) * distance(position, positionAt(table, other)) ** 2)
  );
  const total = weights.reduce((a, b) => a + b);
  for (let k = 0; k < 27; k++) {
    let mean = 0;
    for (let i = 0; i < neighbours.length; i++) {
      mean += value(neighbours[i], k) * weights[i] / total;
    }
    table.sh[index * 27 + k] = mean;
  }
}

/** Lights each invalid probe, in place, from those it sees, layer by layer into the solid. */
export function fillProbes(table: ProbeTable, sees: Uint32Array): void {
  const { grid } = table, known = table.valid.slice();
  if (!grid) return;
  const sourcesOf = (index: number): number[] =>
    cellsOf(grid, index, sees[index]).filter((other) => known[other]);
  let open = new Set<number>();
  sees.forEach((mask, index) => mask && !known[index] && open.add(index));
  while (open.size) {
    const layer = [...open].filter((index) => sourcesOf(index).length);
    for (const index of layer) blend(table, index, sourcesOf(index));
    for (const index of layer) known[index] = 1;
    open = new Set();
    for (const index of layer) {
      for (const other of neighboursOf(grid, index)) if (!known[other]) open.add(other);
    }
  }
}
