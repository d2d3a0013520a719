import { kernel } from "../kernels/tangents.generated.ts";
import { attributesOf, checkMesh, gather, uvsOf, WIDTHS } from "./_attributes.ts";
import { openWorkspace } from "./_workspace.ts";
import { flatNormals } from "./flat_normals.ts";
import type { Mesh } from "./mesh.ts";

/** Options for {@linkcode generateTangents}. */
export interface TangentOptions {
  /** The normal map's texture coordinates: 0 for `uvs`, 1 for `uvs1`. Default 0. */
  uvSet?: 0 | 1;
}

type TangentKernel =
  & { generate(...layout: number[]): void }
  & Record<"count" | "tangents" | "sources" | "corners", WebAssembly.Global>;

// The array with the entries of `copied` after its own.
function extend(array: Float32Array, width: number, copied: Uint32Array): Float32Array {
  if (copied.length === 0) return array;
  const result = new Float32Array(array.length + width * copied.length);
  result.set(array);
  result.set(gather(array, width, copied), array.length);
  return result;
}

/**
 * Gives a mesh the MikkTSpace tangents that glTF's normal maps are made for.
 *
 * Triangles and vertices keep their numbers. A vertex that needs several tangents is copied to the
 * end; if none does, the result shares the mesh's attributes. A mesh without normals gets flat ones.
 *
 * @example
 * ```ts
 * import { generateTangents } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const { tangents } = generateTangents({
 *   positions: new Float32Array([0, 0, 0, 1, 0, 0, 0, 1, 0]),
 *   uvs: new Float32Array([0, 1, 1, 1, 0, 0]),
 *   indices: new Uint32Array([0, 1, 2]),
 * });
 * assertEquals([...tangents.subarray(0, 4)], [1, 0, 0, 1]);
 * ```
 */
export function generateTangents(
  mesh: Mesh,
  { uvSet = 0 }: TangentOptions = {},
): Mesh & { normals: Float32Array; tangents: Float32Array } {
  const vertexCount = checkMesh(mesh), uvs = uvsOf(mesh, uvSet), { positions, indices } = mesh;
  if (!uvs) {
    throw new TypeError(`Tangents need \`${uvSet ? "uvs1" : "uvs"}\`, which the mesh lacks`);
  }
  const normals = mesh.normals ??
    gather(flatNormals(positions, { indices }), 3, indices.map((_, corner) => corner / 3));
  const { exports, buffer, addresses, stack } = openWorkspace<TangentKernel>(kernel, {
    arrays: mesh.normals
      ? [positions, normals, uvs, indices]
      : [gather(positions, 3, indices), normals, gather(uvs, 2, indices), indices],
    stackBytes: 48 * vertexCount + 96 * indices.length,
    job: `Tangents for ${indices.length / 3} triangles`,
  });
  exports.generate(...addresses, vertexCount, indices.length, mesh.normals ? 0 : 1, ...stack);

  const count: number = exports.count.value;
  const copied = new Uint32Array(buffer, exports.sources.value >>> 0, count).subarray(vertexCount);
  const result = {
    ...mesh,
    normals,
    indices: new Uint32Array(buffer, addresses[3], indices.length).slice(),
    tangents: new Float32Array(buffer, exports.tangents.value >>> 0, 4 * count).slice(),
  };
  for (const name of attributesOf(mesh)) {
    if (name !== "tangents") result[name] = extend(mesh[name]!, WIDTHS[name], copied);
  }
  if (!mesh.normals) {
    const corners = new Int32Array(buffer, exports.corners.value >>> 0, count);
    result.normals = gather(normals, 3, corners);
    // A vertex that no triangle uses has no corner.
    corners.forEach((corner, vertex) => corner < 0 && result.normals.set([0, 0, 1], 3 * vertex));
  }
  return result;
}
