// @internal Shared between modules; no part of the public API.
import { concatBytes } from "../images/bytes.ts";
import { fillProbes } from "./_fill_probes.ts";
import { fencesOf, skipFences, visibilityOf } from "./probe_fences.ts";
import type { PartTable, ProbeTable } from "./probe_table.ts";

/** The parts in order, each with how many of its first probes an earlier one has already. */
function inOrder(parts: PartTable[]): { part: PartTable; skip: number }[] {
  if (!parts.length) throw new RangeError("There are no parts to merge");
  const [{ bake, total, visibility }] = parts;
  const nameOf = ({ first, valid }: PartTable): string =>
    `probes ${first} to ${first + valid.length - 1}`;
  const missing = (first: number, end: number): RangeError =>
    new RangeError(`No part holds probes ${first} to ${end - 1} of ${total}`);
  let next = 0;
  const ordered = [...parts].sort((a, b) => a.first - b.first).flatMap((part) => {
    if (part.bake !== bake || part.total !== total || !part.visibility !== !visibility) {
      const both = `${nameOf(parts[0])} and ${nameOf(part)}`;
      throw new RangeError(`The parts with ${both} are of different scenes or settings`);
    }
    if (part.first > next) throw missing(next, part.first);
    // Ranges may overlap, as when a job runner repeats one.
    const skip = next - part.first;
    if (skip >= part.valid.length) return [];
    next = part.first + part.valid.length;
    return [{ part, skip }];
  });
  if (next < total) throw missing(next, total);
  return ordered;
}

/** Joins the parts of a bake, and fills its invalid probes. The parts are left as they are. */
export function joinTables(parts: PartTable[]): ProbeTable {
  const ordered = inOrder(parts), [{ total, grid, visibility }] = parts;
  if (parts.length === 1) {
    const [{ sh, positions, valid, sees }] = parts;
    const table = { sh: sees.some(Boolean) ? sh.slice() : sh, positions, valid, grid, visibility };
    fillProbes(table, sees);
    return table;
  }
  const sh = new Float32Array(total * 27), positions = new Float64Array(total * 3);
  const valid = new Uint8Array(total), sees = new Uint32Array(total), fences: Uint8Array[] = [];
  for (const { part, skip } of ordered) {
    const at = part.first + skip;
    sh.set(part.sh.subarray(skip * 27), at * 27);
    positions.set(part.positions.subarray(skip * 3), at * 3);
    valid.set(part.valid.subarray(skip), at);
    sees.set(part.sees.subarray(skip), at);
    const bytes = part.visibility && fencesOf(part.visibility);
    if (bytes) fences.push(bytes.subarray(skipFences(bytes, skip)));
  }
  const table = {
    sh,
    positions,
    valid,
    grid,
    visibility: visibility && visibilityOf(concatBytes(fences)),
  };
  fillProbes(table, sees);
  return table;
}
