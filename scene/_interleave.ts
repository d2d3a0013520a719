import { flatNormals } from "../geometry/flat_normals.ts";
import type { Mesh } from "../geometry/mesh.ts";
import { isLineGeometry, MESH_ATTRIBUTES } from "./_geometry_mesh.ts";
import type { Geometry } from "./geometry.ts";
import type { VertexArrays, VertexAttribute } from "./shape_data.ts";

/** Packs a geometry's mesh into one vertex buffer. */
export function interleave(geometry: Geometry, mesh: Mesh): VertexArrays {
  const lines = isLineGeometry(geometry) ? geometry : undefined;
  // Flat triangles can share no vertex, since each has its own normal.
  const flat = lines || mesh.normals
    ? undefined
    : flatNormals(mesh.positions, { indices: mesh.indices });
  const count = flat ? mesh.indices.length : mesh.positions.length / 3;
  const columns = [["positions", 3] as const, ...MESH_ATTRIBUTES]
    .map(([name, size], shaderLocation) => {
      const values = name === "normals" ? mesh.normals ?? flat : mesh[name];
      return { name, size, shaderLocation, values: values! };
    })
    .filter(({ values }) => values);
  const stride = columns.reduce((sum, { size }) => sum + size, 0);

  const vertices = new Float32Array(stride * count), attributes: VertexAttribute[] = [];
  let offset = 0;
  for (const { name, size, shaderLocation, values } of columns) {
    for (let vertex = 0; vertex < count; vertex++) {
      const entry = !flat
        ? vertex
        : values === flat
        ? Math.floor(vertex / 3)
        : mesh.indices[vertex];
      for (let k = 0; k < size; k++) {
        vertices[stride * vertex + offset + k] = values[size * entry + k];
      }
    }
    attributes.push({ name, shaderLocation, format: `float32x${size}`, offset: 4 * offset });
    offset += size;
  }
  const given = lines ? lines.indices : flat ? undefined : mesh.indices;
  return {
    topology: !lines ? "triangle-list" : lines.type === "lines" ? "line-list" : "point-list",
    vertices,
    indices: given ?? new Uint32Array(count).map((_, vertex) => vertex),
    layout: { arrayStride: 4 * stride, attributes },
  };
}
