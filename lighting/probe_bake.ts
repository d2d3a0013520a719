// @internal Shared between modules; no part of the public API.
// The result of a bake of probes. Its objects are made when they are first asked for, so that a
// command, which asks for the table instead, never has them.
import type { ProbeBake } from "./bake_options.ts";
import { joinTables } from "./join_tables.ts";
import type { ProbePart, ProbeSet } from "./probe_set.ts";
import { partOf, type PartTable, setOf } from "./probe_table.ts";
import { shortFloat } from "./triples.ts";

/** A probe is much noisier than is typical from this many times as much, but never below `FINE`. */
const MUCH_WORSE = 4, FINE = 0.05;

const tables = /* @__PURE__ */ new WeakMap<ProbeBake, PartTable>();

/** The largest and the typical noise, and how many probes are much worse. */
function noiseOf(table: PartTable): Pick<ProbeBake, "noise" | "typicalNoise" | "noisyProbes"> {
  // A black probe has no noise, and tells nothing of the others'.
  const levels = table.noise.filter((_, i) =>
    table.valid[i] && table.sh[i * 27] + table.sh[i * 27 + 1] + table.sh[i * 27 + 2] > 0
  ).sort();
  const typical = levels[levels.length >> 1] ?? 0, limit = Math.max(typical * MUCH_WORSE, FINE);
  const noisyProbes = levels.reduce((count, level) => count + +(level > limit), 0);
  return { noise: shortFloat(levels.at(-1) ?? 0), typicalNoise: shortFloat(typical), noisyProbes };
}

/** The result that holds a table. */
export function probeBake(table: PartTable, rest: Pick<ProbeBake, "paths" | "backend">): ProbeBake {
  const baked = { ...rest, ...noiseOf(table) } as ProbeBake;
  function offer(name: "probes" | "part", make: () => ProbeSet | ProbePart): void {
    let made: ProbeSet | ProbePart | undefined;
    const access = { get: () => made ??= make(), set: (value: typeof made) => void (made = value) };
    Object.defineProperty(baked, name, { ...access, enumerable: true, configurable: true });
  }
  if (table.valid.length === table.total) offer("probes", () => setOf(joinTables([table])));
  offer("part", () => partOf(table));
  tables.set(baked, table);
  return baked;
}

/** The table of a result. */
export function tableOfBake(baked: ProbeBake): PartTable {
  return tables.get(baked)!;
}
