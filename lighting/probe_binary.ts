// @internal Shared between modules; no part of the public API.
// probes.bin. Numbers are little-endian, and n is the number of probes.
//
//     0   "CLPROBES"
//     8   u32        version: 2 with visibility, else 1
//     12  u32        n
//     16  3 u32      the grid's counts, or zeros without a grid
//     28  u32        m, the number of stored positions
//     32  6 f64      the grid's min and max
//     80  n × 27 f32 coefficients, RGB interleaved
//         m × 3 f64  the positions of the probes that are not at the centre of a cell
//         n u8       flags: 1 valid, 2 has a stored position
//         the rest   in version 2, a grid's visibility, as probe_fences.ts gives it
import type { Vec3 } from "../geometry/mesh.ts";
import { ByteReader } from "../streams/byte_reader.ts";
import { InputError } from "../streams/input_error.ts";
import { cellCenter } from "./grid_cells.ts";
import { fencesOf, skipFences, visibilityOf } from "./probe_fences.ts";
import { countProblem, gridProblem } from "./probe_problems.ts";
import type { Probe, ProbeGrid, ProbeSet } from "./probe_set.ts";
import { positionAt, type ProbeTable, tableOf } from "./probe_table.ts";

const SIGNATURE = "CLPROBES";
const HEADER_BYTES = 80, SH_BYTES = 108, POSITION_BYTES = 24;
const VALID = 1, HAS_POSITION = 2;

/** Where the positions and the flags start, and where the file ends. */
function layoutOf(count: number, stored: number): Record<"positions" | "flags" | "end", number> {
  const positions = HEADER_BYTES + count * SH_BYTES, flags = positions + stored * POSITION_BYTES;
  return { positions, flags, end: flags + count };
}

/** Whether bytes start as the binary form does, even if they end within its signature. */
export function isProbeBinary(bytes: Uint8Array): boolean {
  const start = bytes.subarray(0, SIGNATURE.length);
  return start.length > 0 && SIGNATURE.startsWith(String.fromCharCode(...start));
}

/** The binary form of probes that have been checked. */
export function writeProbeBinary(probes: ProbeSet | ProbeTable): Uint8Array<ArrayBuffer> {
  const table = "probes" in probes ? tableOf(probes) : probes;
  const { sh, valid, grid, visibility } = table;
  const flags = valid.map((isValid, index) => {
    const position = positionAt(table, index);
    const centered = grid && cellCenter(grid, index).every((at, axis) => at === position[axis]);
    return (isValid ? VALID : 0) | (centered ? 0 : HAS_POSITION);
  });
  const stored = flags.reduce((count, flag) => flag & HAS_POSITION ? count + 1 : count, 0);
  const { end } = layoutOf(flags.length, stored);
  const fences = grid && visibility ? fencesOf(visibility) : [];
  const bytes = new Uint8Array(end + fences.length);
  const view = new DataView(bytes.buffer);
  let offset = SIGNATURE.length;
  const put = (method: "setUint32" | "setFloat64", values: number[]): void => {
    for (const value of values) {
      view[method](offset, value, true);
      offset += method === "setFloat64" ? 8 : 4;
    }
  };
  bytes.set(new TextEncoder().encode(SIGNATURE));
  put("setUint32", [
    fences.length ? 2 : 1,
    flags.length,
    ...grid?.counts ?? [0, 0, 0],
    stored,
  ]);
  put("setFloat64", grid ? [...grid.min, ...grid.max] : [0, 0, 0, 0, 0, 0]);
  for (let i = 0; i < sh.length; i++, offset += 4) view.setFloat32(offset, sh[i], true);
  flags.forEach((flag, index) =>
    flag & HAS_POSITION && put("setFloat64", positionAt(table, index))
  );
  bytes.set(flags, offset);
  bytes.set(fences, end);
  return bytes;
}

/** Three numbers from `read`. */
function triple(read: () => number): Vec3 {
  return [read(), read(), read()];
}

/** Reads and checks the header, and that the file is as long as it says. */
function readHeader(
  reader: ByteReader,
  file?: string,
): { count: number; stored: number; grid?: ProbeGrid; fences?: Uint8Array } {
  const refuse = (problem: string | undefined, offset: number): void => {
    if (problem) throw new InputError(problem, { file, offset });
  };
  reader.skip(SIGNATURE.length);
  const version = reader.readUint32();
  if (version > 2) {
    refuse(`version ${version} is newer than this release of Cubelight, which reads 1 and 2`, 8);
  }
  if (!version) refuse("version must be 1 or 2", 8);
  const count = reader.readUint32(), counts = triple(() => reader.readUint32());
  const stored = reader.readUint32();
  const min = triple(() => reader.readFloat64()), max = triple(() => reader.readFloat64());
  const grid = counts.some(Boolean) ? { min, max, counts } : undefined;
  refuse(countProblem("the number of probes", count), 12);
  refuse(grid && gridProblem(grid, count), 16);
  const { end } = layoutOf(count, stored), { length } = reader.bytes;
  if (length < end) refuse(`the file is cut short: its ${count} probes take ${end} bytes`, length);
  const fences = version > 1 ? reader.bytes.subarray(end) : undefined;
  if (fences && !grid) refuse("version 2 needs a grid", 16);
  const last = end + (fences ? skipFences(fences, count) : 0);
  if (Number.isNaN(last)) refuse("the visibility is damaged or cut short", end);
  if (length > last) refuse(`${length - last} bytes follow the last probe`, last);
  return { count, stored, grid, fences };
}

/** Reads and checks the binary form. */
export function readProbeBinary(bytes: Uint8Array, file?: string): ProbeSet {
  const { count, stored, grid, fences } = readHeader(new ByteReader(bytes, { file }), file);
  const layout = layoutOf(count, stored), probes: Probe[] = [];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const bad = (problem: string, offset: number): InputError =>
    new InputError(`probe ${probes.length} ${problem}`, { file, offset });
  let nextColor = HEADER_BYTES, nextPosition = layout.positions;
  const coefficient = (): number => {
    const value = view.getFloat32(nextColor, true);
    if (!Number.isFinite(value)) throw bad(`has the coefficient ${value}`, nextColor);
    nextColor += 4;
    return value;
  };
  const coordinate = (): number => {
    if (nextPosition === layout.flags) throw bad("has no position left to take", nextPosition);
    const value = view.getFloat64(nextPosition, true);
    if (!Number.isFinite(Math.fround(value))) throw bad(`is at ${value}`, nextPosition);
    nextPosition += 8;
    return value;
  };
  for (let at = layout.flags; at < layout.end; at++) {
    const flags = bytes[at], sh: Vec3[] = [];
    if (flags > (VALID | HAS_POSITION)) throw bad(`has the unknown flags ${flags}`, at);
    if (!grid && !(flags & HAS_POSITION)) throw bad("has neither a position nor a grid", at);
    const position = flags & HAS_POSITION ? triple(coordinate) : cellCenter(grid!, probes.length);
    while (sh.length < 9) sh.push(triple(coefficient));
    probes.push({ position, valid: !!(flags & VALID), sh });
  }
  if (nextPosition < layout.flags) {
    throw new InputError("a stored position belongs to no probe", { file, offset: nextPosition });
  }
  return {
    version: 1,
    probes,
    ...grid && { grid },
    ...fences && { visibility: visibilityOf(fences) },
  };
}
