// xatlas, from the `watlas` package, with its result as meshes that have a second UV set.
import * as watlas from "npm:watlas@1.0.1";
import { transformDirection, transformPoint } from "../geometry/matrix.ts";
import type { Mesh } from "../geometry/mesh.ts";

await watlas.Initialize();

/** xatlas knows no matrices, so it is given each instance in the world. */
export function inWorld({ mesh, matrix }: { mesh: Mesh; matrix: number[] }): Mesh {
  const positions = mesh.positions.slice(), normals = mesh.normals?.slice();
  for (let at = 0; at < positions.length; at += 3) {
    positions.set(transformPoint(matrix, positions.subarray(at, at + 3)), at);
    if (!normals) continue;
    const normal = transformDirection(matrix, normals.subarray(at, at + 3));
    normals.set(normal.map((x) => x / Math.hypot(...normal)), at);
  }
  return { positions, normals, indices: mesh.indices };
}

function readMesh(atlas: watlas.Atlas, number: number, source: Mesh): Mesh {
  const made = atlas.getMesh(number), indices = new Uint32Array(made.indexCount);
  made.getIndexArray(indices);
  const positions = new Float32Array(3 * made.vertexCount);
  const uvs1 = new Float32Array(2 * made.vertexCount);
  for (let vertex = 0; vertex < made.vertexCount; vertex++) {
    const { xref, uv } = made.getVertex(vertex);
    positions.set(source.positions.subarray(3 * xref, 3 * xref + 3), 3 * vertex);
    uvs1.set([uv[0] / atlas.width, uv[1] / atlas.height], 2 * vertex);
  }
  return { positions, indices, uvs1 };
}

/** Unwraps to one page of about `size`. The seconds leave out reading the result back. */
export function xatlas(meshes: Mesh[], { size, padding }: { size: number; padding: number }) {
  const start = performance.now(), atlas = new watlas.Atlas();
  for (const { positions, normals, indices } of meshes) {
    atlas.addMesh({
      vertexPositionData: positions,
      vertexCount: positions.length / 3,
      vertexPositionStride: 12,
      ...normals && { vertexNormalData: normals, vertexNormalStride: 12 },
      indexData: indices,
      indexCount: indices.length,
    });
  }
  atlas.generate({}, { resolution: size, padding });
  const seconds = (performance.now() - start) / 1000, { width, height, chartCount } = atlas;
  const instances = meshes.map((mesh, i) => ({ mesh: readMesh(atlas, i, mesh) }));
  atlas.delete();
  return { seconds, page: { width, height }, chartCount, instances };
}
