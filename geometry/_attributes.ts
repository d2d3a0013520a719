// The arrays of a mesh that have an entry for each vertex.
import type { Mesh } from "./mesh.ts";
import { badIndex, countVertices } from "./points.ts";

/** How many floats a vertex has of each. */
export const WIDTHS = { positions: 3, normals: 3, tangents: 4, uvs: 2, uvs1: 2, colors: 4 };

/** The names of the attributes that a mesh has. */
export function attributesOf(mesh: Mesh): (keyof typeof WIDTHS)[] {
  return (Object.keys(WIDTHS) as (keyof typeof WIDTHS)[]).filter((name) => mesh[name]);
}

/** Throws unless every entry of `indices` is one of the vertices. */
export function checkIndices(indices: Uint32Array, vertexCount: number): void {
  for (let i = 0; i < indices.length; i++) {
    if (indices[i] >= vertexCount) throw badIndex(indices[i], i, vertexCount);
  }
}

/** Throws unless a mesh's arrays are of the right types and agree; gives the number of vertices. */
export function checkMesh(mesh: Mesh): number {
  if (!(mesh?.positions instanceof Float32Array && mesh.indices instanceof Uint32Array)) {
    throw new TypeError("A mesh needs `positions`, a Float32Array, and `indices`, a Uint32Array");
  }
  const vertexCount = countVertices(mesh.positions, 3);
  for (const name of attributesOf(mesh)) {
    const array = mesh[name], length = WIDTHS[name] * vertexCount;
    if (!(array instanceof Float32Array)) throw new TypeError(`${name} must be a Float32Array`);
    if (array.length !== length) {
      throw new RangeError(
        `${name} holds ${array.length} numbers, but ${vertexCount} vertices need ${length}`,
      );
    }
  }
  if (mesh.indices.length % 3 !== 0) {
    throw new RangeError(`${mesh.indices.length} indices do not make whole triangles`);
  }
  checkIndices(mesh.indices, vertexCount);
  return vertexCount;
}

/** The texture coordinates of set 0 or 1, if the mesh has them. */
export function uvsOf(mesh: Mesh, uvSet: number): Float32Array | undefined {
  if (uvSet !== 0 && uvSet !== 1) throw new RangeError(`uvSet must be 0 or 1, not ${uvSet}`);
  return uvSet ? mesh.uvs1 : mesh.uvs;
}

/** The entries of `width` floats that `picks` names, in its order. */
export function gather(
  array: Float32Array,
  width: number,
  picks: Uint32Array | Int32Array,
): Float32Array<ArrayBuffer> {
  const result = new Float32Array(width * picks.length);
  for (let i = 0, to = 0; i < picks.length; i++) {
    for (let from = width * picks[i], end = to + width; to < end;) result[to++] = array[from++];
  }
  return result;
}
