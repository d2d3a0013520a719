import { concatBytes } from "../images/bytes.ts";
import { fillProbes } from "./_fill_probes.ts";
import { fencesOf, skipFences, visibilityOf } from "./probe_fences.ts";
import type { ProbePart, ProbeSet } from "./probe_set.ts";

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
  if (!parts.length) throw new RangeError("There are no parts to merge");
  const [{ bake, total, grid, visibility }] = parts, fences: Uint8Array[] = [];
  const nameOf = ({ first, traced }: ProbePart): string =>
    `probes ${first} to ${first + traced.length - 1}`;
  const missing = (first: number, end: number): RangeError =>
    new RangeError(`No part holds probes ${first} to ${end - 1} of ${total}`);
  let next = 0;
  const traced = [...parts].sort((a, b) => a.first - b.first).flatMap((part) => {
    if (part.version !== 1) {
      throw new RangeError(`A part has version ${part.version}; this release reads 1`);
    }
    if (part.bake !== bake || !part.visibility !== !visibility) {
      throw new RangeError(
        `The parts with ${nameOf(parts[0])} and ${
          nameOf(part)
        } are of different scenes or settings`,
      );
    }
    if (part.first > next) throw missing(next, part.first);
    // Ranges may overlap, as when a job runner repeats one.
    const fresh = part.traced.slice(next - part.first);
    if (part.visibility && fresh.length) {
      const bytes = fencesOf(part.visibility);
      fences.push(bytes.subarray(skipFences(bytes, next - part.first)));
    }
    next += fresh.length;
    return fresh;
  });
  if (next < total) throw missing(next, total);
  return {
    version: 1,
    probes: fillProbes(traced),
    ...grid && { grid },
    ...visibility && { visibility: visibilityOf(concatBytes(fences)) },
  };
}
