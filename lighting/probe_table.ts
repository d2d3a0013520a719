// @internal Shared between modules; no part of the public API.
// Probes in flat arrays, as bakes and commands hold them: 141 bytes each, where objects take 900.
import type { Vec3 } from "../geometry/mesh.ts";
import { probeCoefficients } from "./probe_coefficients.ts";
import type { Probe, ProbeGrid, ProbePart, ProbeSet, TracedProbe } from "./probe_set.ts";
import { shortFloat, toTriples } from "./triples.ts";

/** What a `ProbeSet` holds. */
export interface ProbeTable extends Pick<ProbeSet, "grid" | "visibility"> {
  /** 27 numbers a probe. */
  sh: Float32Array;
  /** 3 numbers a probe. */
  positions: Float64Array;
  /** 1 or 0. Its length is the number of probes. */
  valid: Uint8Array;
}

/** What a `ProbePart` holds. */
export interface PartTable extends ProbeTable, Pick<ProbePart, "bake" | "total" | "first"> {
  noise: Float32Array;
  /** The neighbours that each probe sees, as {@linkcode maskOf} gives them. */
  sees: Uint32Array;
}

function cellOf({ counts: [nx, ny] }: ProbeGrid, index: number): Vec3 {
  return [index % nx, Math.floor(index / nx) % ny, Math.floor(index / (nx * ny))];
}

/** Some of the cells around one as bits, x varying fastest. Cells further off are left out. */
export function maskOf(grid: ProbeGrid, index: number, others: number[]): number {
  const own = cellOf(grid, index);
  return others.reduce((mask, other) => {
    const [x, y, z] = cellOf(grid, other).map((at, axis) => at - own[axis]);
    return Math.max(x * x, y * y, z * z) === 1 ? mask | 1 << 13 + x + 3 * y + 9 * z : mask;
  }, 0);
}

/** The reverse. */
export function cellsOf({ counts: [nx, ny] }: ProbeGrid, index: number, mask: number): number[] {
  const cells: number[] = [];
  for (let bit = 0; mask >> bit; bit++) {
    const x = bit % 3 - 1, y = Math.floor(bit / 3) % 3 - 1, z = Math.floor(bit / 9) - 1;
    if (mask >> bit & 1) cells.push(index + (z * ny + y) * nx + x);
  }
  return cells;
}

/** The table of probes that have been checked. */
export function tableOf({ probes, grid, visibility }: Omit<ProbeSet, "version">): ProbeTable {
  const positions = new Float64Array(probes.length * 3);
  probes.forEach(({ position }, i) => positions.set(position, i * 3));
  const valid = Uint8Array.from(probes, (probe) => +probe.valid);
  return { sh: probeCoefficients(probes), positions, valid, grid, visibility: grid && visibility };
}

/** The table of a part that has been checked. */
export function partTableOf(part: ProbePart): PartTable {
  const { bake, total, first, traced, grid } = part;
  const noise = Float32Array.from(traced, (probe) => probe.noise);
  const sees = Uint32Array.from(
    traced,
    ({ sees }, i) => sees && grid ? maskOf(grid, first + i, sees) : 0,
  );
  return { ...tableOf({ ...part, probes: traced }), bake, total, first, noise, sees };
}

/** Where a probe is. */
export function positionAt({ positions }: Pick<ProbeTable, "positions">, i: number): Vec3 {
  return [positions[i * 3], positions[i * 3 + 1], positions[i * 3 + 2]];
}

/** One probe of a table. */
export function probeAt(table: ProbeTable, i: number): Probe {
  const sh = toTriples(table.sh.subarray(i * 27, (i + 1) * 27));
  return { position: positionAt(table, i), valid: !!table.valid[i], sh };
}

/** One probe of a part. */
export function tracedAt(table: PartTable, i: number): TracedProbe {
  const { position, valid, sh } = probeAt(table, i), mask = table.sees[i];
  const probe: TracedProbe = { position, valid, sh, noise: shortFloat(table.noise[i]) };
  if (mask) probe.sees = cellsOf(table.grid!, table.first + i, mask);
  return probe;
}

/** The fields that come after the probes, in a set and in a part. */
export function gridFields(
  { grid, visibility }: ProbeTable,
): Pick<ProbeSet, "grid" | "visibility"> {
  return { ...grid && { grid }, ...visibility && { visibility } };
}

/** A table as objects. */
export function setOf(table: ProbeTable): ProbeSet {
  const probes = Array.from(table.valid, (_, i) => probeAt(table, i));
  return { version: 1, probes, ...gridFields(table) };
}

/** A part's table as objects. */
export function partOf(table: PartTable): ProbePart {
  const { bake, total, first } = table,
    traced = Array.from(table.valid, (_, i) => tracedAt(table, i));
  return { version: 1, bake, total, first, traced, ...gridFields(table) };
}
