// What the sphere, cone, cylinder and box have in common: all are grids of vertices.
import type { Mesh, Vec3 } from "./mesh.ts";

/** How finely a primitive is divided. */
export interface PrimitiveMeshOptions {
  /** Whether to add stacks, for lighting that is computed at the vertices. Default `false`. */
  fine?: boolean;
  /** The number of stacks, whatever `fine` says. */
  stacks?: number;
}

/** How finely a round primitive is divided. */
export interface RoundMeshOptions extends PrimitiveMeshOptions {
  /** Divisions around the Y axis. Default 32; a multiple of 4 reaches the true bounds. */
  slices?: number;
}

/** A mesh with normals and texture coordinates. */
export type PrimitiveMesh = Mesh & { normals: Float32Array; uvs: Float32Array };

/** A sheet of quads whose columns run to the right and whose rows run down, seen from the front. */
export interface Patch {
  columns: number;
  rows: number;
  /** Whether the first row of vertices is all one point, so that its quads are triangles. */
  pointedTop?: boolean;
  /** The same for the last row. */
  pointedBottom?: boolean;
  /** The vertex at the fractions `u` across and `v` down. */
  vertex(u: number, v: number): { position: Vec3; normal: Vec3; uv: [number, number] };
}

export const DEFAULT_SLICES = 32;
const MAX_QUADS = 2 ** 24;

/** Refuses lengths that are negative or not finite. */
export function checkLengths(lengths: Record<string, number>): void {
  for (const [name, value] of Object.entries(lengths)) {
    if (value >= 0 && value < Infinity) continue;
    throw new RangeError(`${name} must be a finite number, 0 or more, not ${value}`);
  }
}

/** Refuses a number of divisions that is too small or not whole. */
export function checkDivisions(name: string, value: number, least: number): void {
  if (Number.isInteger(value) && value >= least) return;
  throw new RangeError(`${name} must be a whole number, ${least} or more, not ${value}`);
}

/** The sine and cosine of a fraction of a turn, exact at the quarters so that seams close. */
export function sineAndCosine(turns: number): [number, number] {
  const angle = 2 * Math.PI * turns, pair: [number, number] = [Math.sin(angle), Math.cos(angle)];
  return Number.isInteger(4 * turns) ? [Math.round(pair[0]) + 0, Math.round(pair[1]) + 0] : pair;
}

/** The point of a circle about the Y axis: from −Z, counter-clockwise as seen from above. */
export function around(turns: number, radius: number, y: number): Vec3 {
  const [sine, cosine] = sineAndCosine(turns);
  return [0 - radius * sine, y, 0 - radius * cosine];
}

/** The disc that closes a cone or cylinder; `facing` is 1 for a top and −1 for a bottom. */
export function cap(
  { radius, y, facing, slices }: { radius: number; y: number; facing: number; slices: number },
): Patch {
  return {
    columns: slices,
    rows: 1,
    pointedTop: facing > 0,
    pointedBottom: facing < 0,
    vertex(u, v) {
      const reach = facing > 0 ? v : 1 - v;
      const [x, , z] = around(u, reach, 0);
      return {
        position: around(u, radius * reach, y),
        normal: [0, facing, 0],
        uv: [0.5 + x / 2, 0.5 + facing * z / 2],
      };
    },
  };
}

/** Makes one mesh of several patches. */
export function joinPatches(patches: Patch[]): PrimitiveMesh {
  let quadCount = 0, vertexCount = 0, triangleCount = 0;
  for (const { columns, rows, pointedTop, pointedBottom } of patches) {
    quadCount += columns * rows;
    vertexCount += (columns + 1) * (rows + 1);
    triangleCount += columns * (2 * rows - (pointedTop ? 1 : 0) - (pointedBottom ? 1 : 0));
  }
  if (quadCount > MAX_QUADS) {
    throw new RangeError(
      `The slices and stacks make ${quadCount} quads; the limit is ${MAX_QUADS}`,
    );
  }
  const positions = new Float32Array(3 * vertexCount), normals = new Float32Array(3 * vertexCount);
  const uvs = new Float32Array(2 * vertexCount), indices = new Uint32Array(3 * triangleCount);
  let vertex = 0, written = 0;
  const addTriangle = (a: number, b: number, c: number) => {
    indices[written++] = a;
    indices[written++] = b;
    indices[written++] = c;
  };
  for (const patch of patches) {
    const { columns, rows } = patch;
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++, vertex++) {
        const { position, normal, uv } = patch.vertex(column / columns, row / rows);
        positions.set(position, 3 * vertex);
        normals.set(normal, 3 * vertex);
        uvs.set(uv, 2 * vertex);
        if (row === rows || column === columns) continue;
        const below = vertex + columns + 1;
        if (row < rows - 1 || !patch.pointedBottom) addTriangle(vertex, below, below + 1);
        if (row > 0 || !patch.pointedTop) addTriangle(vertex, below + 1, vertex + 1);
      }
    }
  }
  return { positions, indices, normals, uvs };
}
