import { joinTables } from "./join_tables.ts";
import type { ProbePart, ProbeSet } from "./probe_set.ts";
import { partTableOf, setOf } from "./probe_table.ts";

/**
 * Joins the parts of a bake, in any order, into what one run would have given.
 *
 * @example
 * ```ts
 * import { bakeProbesOnCpu, type ProbeGridOptions, mergeProbeParts } from "@cubelight/std/lighting";
 * import { Scene } from "@cubelight/std/scene";
 * import { assertEquals } from "@std/assert";
 *
 * const scene = new Scene();
 * const grid: ProbeGridOptions = { spacing: 1, bounds: { min: [0, 0, 0], max: [4, 1, 1] } };
 * const bakeRange = (first: number, end: number) =>
 *   bakeProbesOnCpu(scene, { grid, directions: 64, range: { first, end } });
 * const [left, right, whole] = [await bakeRange(0, 1), await bakeRange(1, 4), await bakeRange(0, 4)];
 * assertEquals(mergeProbeParts([right.part, left.part]), whole.probes);
 * ```
 *
 * @throws {RangeError} If the parts are of different bakes, or leave probes out.
 */
export function mergeProbeParts(parts: ProbePart[]): ProbeSet {
  const other = parts.find(({ version }) => version !== 1);
  if (other) throw new RangeError(`A part has version ${other.version}; this release reads 1`);
  return setOf(joinTables(parts.map(partTableOf)));
}
