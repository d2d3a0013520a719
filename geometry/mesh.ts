/** Three numbers: a point, a direction or a linear RGB colour. */
export type Vec3 = [number, number, number];

/** Indexed triangles, counter-clockwise from the front, with one of each attribute a vertex. */
export interface Mesh {
  /** Three floats a vertex. */
  positions: Float32Array;
  /** Three vertices a triangle. */
  indices: Uint32Array;
  /** Three floats a vertex, of unit length. Without them the triangles are flat. */
  normals?: Float32Array;
  /** Four floats a vertex, as in glTF: a unit tangent, and the sign of the bitangent. */
  tangents?: Float32Array;
  /** Two floats a vertex; (0, 0) is the top left corner of a texture. */
  uvs?: Float32Array;
  /** A second set of texture coordinates. */
  uvs1?: Float32Array;
  /** Four floats a vertex: linear RGB and alpha. */
  colors?: Float32Array;
}
