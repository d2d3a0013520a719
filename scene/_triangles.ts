import { transformPoint } from "../geometry/matrix.ts";
import type { Mesh, Vec3 } from "../geometry/mesh.ts";
import { linearDeterminant, normalMatrix, unitVector } from "./_placement.ts";
import type { ShapeTriangle } from "./shape_data.ts";

/** The unit normal of a triangle's front, moved by the result of `normalMatrix`. */
export function triangleNormal(
  { positions: p, indices }: Mesh,
  triangle: number,
  turn: number[],
): Vec3 {
  const a = 3 * indices[3 * triangle], b = 3 * indices[3 * triangle + 1];
  const c = 3 * indices[3 * triangle + 2];
  const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
  const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
  return turnNormal(turn, [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx]);
}

/** Goes through the triangles of a mesh as a matrix places them. */
export function* placedTriangles(
  mesh: Mesh,
  matrix: Float64Array,
): Generator<ShapeTriangle, void, undefined> {
  const { positions, indices, normals, uvs } = mesh, turn = normalMatrix(matrix);
  const [second, third] = linearDeterminant(matrix) < 0 ? [2, 1] : [1, 2];
  const read = (
    values: Float32Array,
    at: number,
  ): Vec3 => [values[at], values[at + 1], values[at + 2]];
  for (let index = 0; 3 * index < indices.length; index++) {
    const atCorners = <T>(value: (vertex: number) => T): [T, T, T] => [
      value(indices[3 * index]),
      value(indices[3 * index + second]),
      value(indices[3 * index + third]),
    ];
    const triangle: ShapeTriangle = {
      index,
      positions: atCorners((vertex) => transformPoint(matrix, read(positions, 3 * vertex))),
      normals: atCorners((vertex) =>
        normals ? turnNormal(turn, read(normals, 3 * vertex)) : triangleNormal(mesh, index, turn)
      ),
    };
    if (uvs) triangle.uvs = atCorners((vertex) => [uvs[2 * vertex], uvs[2 * vertex + 1]]);
    yield triangle;
  }
}

// Moves a normal and brings it back to length 1.
function turnNormal(turn: number[], [x, y, z]: Vec3): Vec3 {
  return unitVector(
    turn[0] * x + turn[3] * y + turn[6] * z,
    turn[1] * x + turn[4] * y + turn[7] * z,
    turn[2] * x + turn[5] * y + turn[8] * z,
  );
}
