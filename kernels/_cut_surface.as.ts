// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// The triangles that are being cut into charts. Lengths are in texels.
import {
  Bytes,
  Doubles,
  Floats,
  Ints,
  mark,
  mixVector,
  release,
  slotsFor,
  take,
  takeFilled,
  Vectors,
} from "./_list.as.ts";
import { dot, load3, same } from "./_vector3.as.ts";

/** A mesh in memory, as geometry/_cut_jobs.ts writes it. */
@unmanaged
export class MeshRecord {
  positions: Floats;
  /** Or 0. */
  normals: Floats;
  indices: Ints;
  /** The cosine of the angle between normals from which an edge is a crease. */
  creaseCosine: f32;
  /** The length that no chart should exceed. */
  maxLength: f64;

  /** Nine numbers follow, column after column, which turn the mesh's units into texels. */
  @inline
  get matrix(): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + offsetof<MeshRecord>());
  }
}

export let mesh = changetype<MeshRecord>(0), triangleCount = 0;
/** For each corner: its vertex in the mesh, its place, and its edge with the length in lane 3. */
export let sources = changetype<Ints>(0), places = changetype<Ints>(0);
export let edges = changetype<Vectors>(0);
/** Three coordinates a place. */
export let coordinates = changetype<Doubles>(0);
/** For each triangle: its normal with the area in lane 3, and its centre. */
export let faces = changetype<Vectors>(0), centres = changetype<Vectors>(0);
export let kinds = changetype<Bytes>(0);
/** How far rounding may have moved a vertex. */
export let noise: f64 = 0;

/** A `THIN` triangle has area, but too little for its normal to mean anything. */
export const EMPTY: u8 = 0, THIN: u8 = 1, SOUND: u8 = 2;

// @inline
export function areaOf(triangle: i32): f32 {
  return f32x4.extract_lane(faces[triangle], 3);
}

// @inline
export function lengthOf(corner: i32): f32 {
  return f32x4.extract_lane(edges[corner], 3);
}

/** The corner at which a triangle's longest edge starts. */
// @inline
export function longestEdge(triangle: i32): i32 {
  const a = 3 * triangle, first = lengthOf(a) >= lengthOf(a + 1) ? a : a + 1;
  return lengthOf(first) >= lengthOf(a + 2) ? first : a + 2;
}

// @inline
export function pointAt(place: i32): v128 {
  const at = coordinates.from(3 * place);
  return f32x4(<f32> at[0], <f32> at[1], <f32> at[2], 0);
}

// Numbers the distinct positions, and moves them to texels around the first that is finite.
function weld(): void {
  const marked = mark(), m = mesh.matrix, positions = mesh.positions;
  const mask = slotsFor(3 * triangleCount) - 1, table = takeFilled<i32>(mask + 1, 255);
  let count = 0, origin = f32x4.splat(NaN), largest = f32x4.splat(0);
  for (let corner = 0; corner < 3 * triangleCount; corner++) {
    const point = load3(positions, sources[corner]);
    let slot = i32(mixVector(0, point) >> 32) & mask, other = table[slot];
    for (; other >= 0; slot = slot + 1 & mask, other = table[slot]) {
      if (same(point, load3(positions, sources[other]))) break;
    }
    if (other >= 0) {
      places[corner] = places[other];
      continue;
    }
    table[slot] = corner;
    places[corner] = count;
    if (isFinite(dot(point, f32x4.splat(0)))) {
      if (isNaN(f32x4.extract_lane(origin, 0))) origin = point;
      largest = f32x4.pmax(largest, f32x4.abs(point));
    }
    const x = <f64> f32x4.extract_lane(point, 0) - f32x4.extract_lane(origin, 0);
    const y = <f64> f32x4.extract_lane(point, 1) - f32x4.extract_lane(origin, 1);
    const z = <f64> f32x4.extract_lane(point, 2) - f32x4.extract_lane(origin, 2);
    for (let i = 0; i < 3; i++) coordinates[3 * count + i] = m[i] * x + m[3 + i] * y + m[6 + i] * z;
    count++;
  }
  noise = 0;
  for (let i = 0; i < 3; i++) {
    const reach = abs(m[i]) * f32x4.extract_lane(largest, 0) +
      abs(m[3 + i]) * f32x4.extract_lane(largest, 1) +
      abs(m[6 + i]) * f32x4.extract_lane(largest, 2);
    // One stray vertex must not make all the rest count as noise.
    noise = max(noise, min(reach * f32.EPSILON, 1e-3));
  }
  release(marked);
}

// Decided in the mesh's own numbers, whose differences and products are all but exact in doubles.
// @inline
function hasArea(triangle: i32): bool {
  const a = mesh.positions.from(3 * sources[3 * triangle]);
  const b = mesh.positions.from(3 * sources[3 * triangle + 1]);
  const c = mesh.positions.from(3 * sources[3 * triangle + 2]);
  const ux = <f64> b[0] - a[0], uy = <f64> b[1] - a[1], uz = <f64> b[2] - a[2];
  const vx = <f64> c[0] - a[0], vy = <f64> c[1] - a[1], vz = <f64> c[2] - a[2];
  const size = abs(uy * vz - uz * vy) + abs(uz * vx - ux * vz) + abs(ux * vy - uy * vx);
  return size > 0 && size < Infinity;
}

// @inline
function edgeVector(x: f64, y: f64, z: f64): v128 {
  return f32x4(<f32> x, <f32> y, <f32> z, <f32> sqrt(x * x + y * y + z * z));
}

function measure(triangle: i32): void {
  const a = coordinates.from(3 * places[3 * triangle]);
  const b = coordinates.from(3 * places[3 * triangle + 1]);
  const c = coordinates.from(3 * places[3 * triangle + 2]);
  const ux = b[0] - a[0], uy = b[1] - a[1], uz = b[2] - a[2];
  const vx = c[0] - a[0], vy = c[1] - a[1], vz = c[2] - a[2];
  edges[3 * triangle] = edgeVector(ux, uy, uz);
  edges[3 * triangle + 1] = edgeVector(vx - ux, vy - uy, vz - uz);
  edges[3 * triangle + 2] = edgeVector(-vx, -vy, -vz);
  const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
  const twice = sqrt(x * x + y * y + z * z), scale = twice > 0 ? 1 / twice : 0;
  const area = max<f32>(<f32> twice / 2, 1e-30);
  faces[triangle] = f32x4(f32(x * scale), f32(y * scale), f32(z * scale), area);
  const cx = a[0] + (ux + vx) / 3, cy = a[1] + (uy + vy) / 3, cz = a[2] + (uz + vz) / 3;
  centres[triangle] = f32x4(<f32> cx, <f32> cy, <f32> cz, 0);
  const length: f64 = lengthOf(longestEdge(triangle)), height = twice / length;
  kinds[triangle] = height > min(max(8 * noise, 0.01), 0.01 * length) ? SOUND : THIN;
}

/** Takes `count` triangles of a mesh, whose numbers are in `chosen`. */
export function loadSurface(record: MeshRecord, chosen: Ints, count: i32): void {
  mesh = record, triangleCount = count;
  sources = take<i32>(3 * count), places = take<i32>(3 * count), edges = take<v128>(3 * count);
  faces = take<v128>(count), centres = take<v128>(count), kinds = takeFilled<u8>(count, EMPTY);
  coordinates = take<f64>(9 * count);
  for (let triangle = 0; triangle < count; triangle++) {
    for (let i = 0; i < 3; i++) sources[3 * triangle + i] = mesh.indices[3 * chosen[triangle] + i];
  }
  weld();
  for (let triangle = 0; triangle < count; triangle++) if (hasArea(triangle)) measure(triangle);
}
