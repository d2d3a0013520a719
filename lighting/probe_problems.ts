// @internal Shared between modules; no part of the public API.
// What can be wrong with probes, from a file or a caller. Each function gives the first problem,
// with its place, or nothing.
import { BAKE_LIMITS } from "./check_bake_options.ts";
import { cellCount } from "./grid_cells.ts";
import { fencesOf, skipFences } from "./probe_fences.ts";
import type { ProbeGrid } from "./probe_set.ts";

type Problem = string | undefined;

/** The fields of an object; anything else has none. */
export function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value ? value as Record<string, unknown> : {};
}

function isTriple(value: unknown): value is number[] {
  return Array.isArray(value) && value.length === 3 &&
    value.every((number) => typeof number === "number" && Number.isFinite(Math.fround(number)));
}

function isIndex(value: unknown, end: number): value is number {
  return Number.isInteger(value) && value as number >= 0 && value as number < end;
}

/** Anything but version 1. */
export function versionProblem(version: unknown): Problem {
  if (version === 1) return undefined;
  return Number.isInteger(version) && version as number > 1
    ? `version ${version} is newer than this release of Cubelight, which reads version 1`
    : "version must be 1";
}

/** A number of probes that is out of range. */
export function countProblem(name: string, count: unknown): Problem {
  if (count !== 0 && isIndex(count, BAKE_LIMITS.probes + 1)) return undefined;
  return `${name} must be from 1 to ${BAKE_LIMITS.probes}`;
}

/** Anything but three finite numbers. */
export function tripleProblem(name: string, value: unknown): Problem {
  return isTriple(value) ? undefined : `${name} must be three finite numbers`;
}

/** A grid that is malformed, or not of `total` cells. */
export function gridProblem(grid: unknown, total: number): Problem {
  const { min, max, counts } = fieldsOf(grid);
  if (!isTriple(min)) return tripleProblem("grid.min", min);
  if (!isTriple(max)) return tripleProblem("grid.max", max);
  if (min.some((low, axis) => low >= max[axis])) {
    return "grid.min must be below grid.max on every axis";
  }
  if (!isTriple(counts) || !counts.every((count) => Number.isInteger(count) && count > 0)) {
    return "grid.counts must be three whole numbers above 0";
  }
  if (cellCount(grid as ProbeGrid) === total) return undefined;
  return `a grid of ${counts.join(" × ")} cells cannot hold ${total} probes`;
}

/** Anything but the visibility of `count` probes of a grid, or none. */
function visibilityProblem(holder: unknown, count: number): Problem {
  const { grid, visibility } = fieldsOf(holder), { version, planes } = fieldsOf(visibility);
  if (visibility === undefined || grid === undefined) return undefined;
  if (version !== 1) return `visibility.${versionProblem(version)}`;
  let bytes: Uint8Array | undefined;
  try {
    if (typeof planes === "string") bytes = fencesOf({ version, planes });
  } catch { /* It is not Base64. */ }
  if (bytes && skipFences(bytes, count) === bytes.length) return undefined;
  return `visibility.planes must hold the planes of ${count} probes, in Base64`;
}

function probeProblem(probe: unknown): Problem {
  const { position, valid, sh } = fieldsOf(probe);
  if (!isTriple(position)) return tripleProblem("position", position);
  if (typeof valid !== "boolean") return "valid must be true or false";
  if (!Array.isArray(sh) || sh.length !== 9) return "sh must be a list of nine RGB triples";
  const bad = sh.findIndex((color) => !isTriple(color));
  return bad < 0 ? undefined : tripleProblem(`sh[${bad}]`, sh[bad]);
}

function listProblem(name: string, list: unknown, problemOf: (item: unknown) => Problem): Problem {
  if (!Array.isArray(list)) return `${name} must be a list`;
  let problem = countProblem(`the length of ${name}`, list.length);
  for (let i = 0; !problem && i < list.length; i++) {
    problem = problemOf(list[i]);
    if (problem) return `${name}[${i}].${problem}`;
  }
  return problem;
}

/** Anything but a `ProbeSet`. */
export function probeSetProblem(set: unknown): Problem {
  const { version, probes, traced, grid, engine = "three" } = fieldsOf(set);
  if (traced) return "this is one part of a bake; merge the parts first";
  if (version === undefined) return 'this is no set of probes: it has no "version"';
  if (engine !== "three") return "these probes were exported for an engine; use probes.json";
  return versionProblem(version) ?? listProblem("probes", probes, probeProblem) ??
    (grid === undefined ? undefined : gridProblem(grid, (probes as unknown[]).length)) ??
    visibilityProblem(set, (probes as unknown[]).length);
}

/** Throws unless a caller's value is a `ProbeSet`. */
export function checkProbeSet(set: unknown): void {
  const problem = probeSetProblem(set);
  if (problem) throw new TypeError(`Bad probes: ${problem}`);
}

function tracedProblem(probe: unknown, total: number): Problem {
  const { noise, sees = [] } = fieldsOf(probe);
  // JSON spells a noise that could not be measured as null.
  if (noise !== null && typeof noise !== "number") return "noise must be a number";
  if (Array.isArray(sees) && sees.length <= 26 && sees.every((other) => isIndex(other, total))) {
    return probeProblem(probe);
  }
  return `sees must list at most 26 probes, each below ${total}`;
}

/** Anything but a `ProbePart`. */
export function probePartProblem(part: unknown): Problem {
  const { version, bake, total, first, traced, grid } = fieldsOf(part);
  if (version !== undefined && version !== 1) return versionProblem(version);
  if (!version || typeof bake !== "string") return 'this is no part that "bake --range" wrote';
  const count = total as number;
  const problem = countProblem("total", total) ??
    listProblem("traced", traced, (probe) => tracedProblem(probe, count)) ??
    (grid === undefined ? undefined : gridProblem(grid, count));
  if (problem) return problem;
  const { length } = traced as unknown[];
  if (isIndex(first, count - length + 1)) return visibilityProblem(part, length);
  return `first must be a whole number that leaves room for ${length} probes among ${count}`;
}
