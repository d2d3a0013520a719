import type { Mesh } from "../geometry/mesh.ts";
import { isNumber } from "./_accepts.ts";
import { facesMesh } from "./_faces_mesh.ts";
import { primitiveMesh } from "./_primitive_mesh.ts";
import type { Geometry, LineGeometry } from "./geometry.ts";

/** The optional attributes that are drawn, and the floats that each has a vertex. */
export const MESH_ATTRIBUTES = [["normals", 3], ["uvs", 2], ["uvs1", 2], ["colors", 4]] as const;

/** Whether a geometry is made of lines or points. */
export function isLineGeometry(geometry: Geometry): geometry is LineGeometry {
  return geometry.type === "lines" || geometry.type === "points";
}

/** Makes the triangles that stand in for a geometry, sharing its arrays where they fit. */
export function geometryMesh(geometry: Geometry, fine: boolean): Mesh {
  checkGeometry(geometry);
  switch (geometry.type) {
    case "triangles":
      return checkedMesh(geometry, 3);
    case "faces":
      return facesMesh(geometry);
    case "lines":
    case "points":
      return {
        ...checkedMesh(geometry, geometry.type === "lines" ? 2 : 1),
        indices: new Uint32Array(0),
      };
    default:
      return primitiveMesh(geometry, fine);
  }
}

// The arrays of a geometry, once it is certain that they fit each other.
function checkedMesh(source: Omit<Mesh, "indices"> & Partial<Mesh>, cornersEach: number): Mesh {
  const { positions, indices = new Uint32Array(0) } = source;
  const vertexCount = positions.length / 3;
  if (positions.length % 3 !== 0) {
    throw new RangeError(`positions holds ${positions.length} numbers, which is no multiple of 3`);
  }
  if (indices.length % cornersEach !== 0) {
    throw new RangeError(
      `indices holds ${indices.length} numbers, which is no multiple of ${cornersEach}`,
    );
  }
  for (let at = 0; at < indices.length; at++) {
    if (indices[at] < vertexCount) continue;
    throw new RangeError(
      `Index ${indices[at]} at place ${at} is not one of the ${vertexCount} vertices`,
    );
  }
  const mesh: Mesh = { positions, indices };
  for (const [name, size] of [...MESH_ATTRIBUTES, ["tangents", 4] as const]) {
    const values = source[name];
    if (!values) continue;
    if (values.length < size * vertexCount) {
      throw new RangeError(
        `${name} holds ${values.length} numbers; ${vertexCount} vertices need ${size} each`,
      );
    }
    mesh[name] = values;
  }
  return mesh;
}

/** Refuses what is no geometry at all. Its arrays are looked into only when a mesh is made. */
export function checkGeometry(geometry: Geometry): void {
  switch (geometry?.type) {
    case "triangles":
      checkArray(geometry.indices, "indices", Uint32Array);
      return checkArray(geometry.positions, "positions", Float32Array);
    case "faces":
      checkArray(geometry.faces, "faces", Int32Array);
      return checkArray(geometry.positions, "positions", Float32Array);
    case "lines":
    case "points":
      if (geometry.indices) checkArray(geometry.indices, "indices", Uint32Array);
      return checkArray(geometry.positions, "positions", Float32Array);
    case "box":
      if (geometry.size?.length === 3 && geometry.size.every(isNumber)) return;
      throw new TypeError("A box's size must be three numbers");
    case "sphere":
      if (isNumber(geometry.radius)) return;
      throw new TypeError("A sphere's radius must be a number");
    case "cone":
    case "cylinder":
      if (isNumber(geometry.radius) && isNumber(geometry.height)) return;
      throw new TypeError(`A ${geometry.type}'s radius and height must be numbers`);
    default:
      throw new TypeError(`There is no geometry of type "${(geometry as Geometry)?.type}"`);
  }
}

// Refuses an array of the wrong class.
function checkArray(array: unknown, name: string, type: new (length: number) => unknown): void {
  if (!(array instanceof type)) throw new TypeError(`A geometry's ${name} must be a ${type.name}`);
}
