import type { Vec3 } from "../geometry/mesh.ts";
import { distance, toTriples } from "./triples.ts";
import type { Probe, TracedProbe } from "./probe_set.ts";

/**
 * A mean that favours near and dark neighbours. A probe in a wall sees both of its sides, and light
 * that leaks into the dark side shows far more than shade on the bright one.
 */
function blend(position: Vec3, neighbours: Probe[]): Vec3[] {
  const levels = neighbours.map(({ sh: [[r, g, b]] }) => Math.max(r + g + b, 0));
  const floor = Math.max(...levels) * 1e-6 || 1;
  const weights = neighbours.map((other, i) =>
    1 / ((levels[i] + floor) * distance(position, other.position) ** 2)
  );
  const total = weights.reduce((a, b) => a + b), mean = new Float64Array(27);
  neighbours.forEach(({ sh }, i) =>
    sh.flat().forEach((value, k) => mean[k] += value * weights[i] / total)
  );
  return toTriples(mean);
}

/** The probes, with each invalid one lit from those it sees, layer by layer into the solid. */
export function fillProbes(traced: TracedProbe[]): Probe[] {
  const probes = traced.map(({ position, valid, sh }) => ({ position, valid, sh }));
  const known = traced.map(({ valid }) => valid), seenBy = new Map<number, number[]>();
  traced.forEach(({ sees = [] }, index) => {
    for (const other of sees) {
      if (!seenBy.get(other)?.push(index)) seenBy.set(other, [index]);
    }
  });
  let layer = [...seenBy.keys()].filter((index) => known[index]);
  while (layer.length) {
    layer = [...new Set(layer.flatMap((index) => seenBy.get(index) ?? []))].filter((i) =>
      !known[i]
    );
    for (const index of layer) {
      const sources = traced[index].sees!.filter((other) => known[other]);
      probes[index].sh = blend(probes[index].position, sources.map((other) => probes[other]));
    }
    for (const index of layer) known[index] = true;
  }
  return probes;
}
