// What unwrapping needs to know of each instance: its scale, area and bounds in the world.
import { checkPositive } from "./_atlas_options.ts";
import { checkMesh } from "./_attributes.ts";
import type { UnwrapInstance } from "./atlas.ts";
import type { Mesh } from "./mesh.ts";

/** An instance, measured. */
export interface Surveyed {
  mesh: Mesh;
  /** The matrix without its translation: nine numbers, column after column. */
  linear: number[];
  /** Its texels a unit, for each of the atlas. */
  importance: number;
  area: number;
  /** The least x, y and z, then the greatest. */
  bounds: number[];
}

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** The positions of an instance in the world. */
export function worldPositions({ mesh: { positions }, matrix }: UnwrapInstance): Float64Array {
  const m = Float64Array.from(matrix ?? IDENTITY), world = new Float64Array(positions.length);
  for (let at = 0; at < positions.length; at += 3) {
    const x = positions[at], y = positions[at + 1], z = positions[at + 2];
    for (let i = 0; i < 3; i++) world[at + i] = m[i] * x + m[4 + i] * y + m[8 + i] * z + m[12 + i];
  }
  return world;
}

/** The area of the triangle whose first corner is `corner`; 0 if it is not finite. */
export function areaAt(points: ArrayLike<number>, indices: Uint32Array, corner: number): number {
  const a = 3 * indices[corner], b = 3 * indices[corner + 1], c = 3 * indices[corner + 2];
  const ux = points[b] - points[a], uy = points[b + 1] - points[a + 1];
  const vx = points[c] - points[a], vy = points[c + 1] - points[a + 1];
  const uz = points[b + 2] - points[a + 2], vz = points[c + 2] - points[a + 2];
  const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
  const area = Math.sqrt(x * x + y * y + z * z) / 2;
  return area < Infinity ? area : 0;
}

function survey(instance: UnwrapInstance): Surveyed {
  const { mesh, matrix = IDENTITY, importance = 1 } = instance;
  if (matrix.length !== 16 || !Array.from(matrix).every(Number.isFinite)) {
    throw new RangeError("matrix must be 16 finite numbers");
  }
  checkPositive("importance", importance);
  const world = worldPositions(instance), { indices } = mesh;
  const bounds = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  let area = 0;
  for (let corner = 0; corner < indices.length; corner += 3) {
    const own = areaAt(world, indices, corner);
    area += own;
    for (let k = 0; own > 0 && k < 3; k++) {
      for (let axis = 0, at = 3 * indices[corner + k]; axis < 3; axis++, at++) {
        if (world[at] < bounds[axis]) bounds[axis] = world[at];
        if (world[at] > bounds[3 + axis]) bounds[3 + axis] = world[at];
      }
    }
  }
  const linear = [0, 1, 2, 4, 5, 6, 8, 9, 10].map((i) => matrix[i]);
  return { mesh, linear, importance, area, bounds };
}

/** Measures the instances. An error for a bad one gives its index. */
export function surveyInstances(instances: readonly UnwrapInstance[]): Surveyed[] {
  if (!Array.isArray(instances)) throw new TypeError("instances must be an array of { mesh }");
  const checked = new Set<Mesh>();
  return instances.map((instance, i) => {
    try {
      if (!checked.has(instance?.mesh)) checkMesh(instance?.mesh);
      checked.add(instance.mesh);
      return survey(instance);
    } catch (error) {
      if (error instanceof Error) error.message = `Instance ${i}: ${error.message}`;
      throw error;
    }
  });
}

/** The texels that some instances cover at one texel a unit. */
export function weightedArea(instances: Surveyed[]): number {
  return instances.reduce((sum, { area, importance }) => sum + area * importance ** 2, 0);
}
