import type { Vec3 } from "../geometry/mesh.ts";

/** Which of its two meshes a shape uses. */
export interface ShapeDetailOptions {
  /** Whether primitives get extra stacks, for lighting at the vertices. Default false. */
  fine?: boolean;
}

/** Options for a shape's computed normals. */
export interface ShapeNormalsOptions extends ShapeDetailOptions {
  /** Whether they point to the side that sees the corners clockwise. Default: to the front. */
  clockwise?: boolean;
  /** For `"crease"`: faces that meet at fewer radians are smooth. Default: the geometry's, or 0. */
  creaseAngle?: number;
}

/** Options for listing a shape's triangles. */
export interface ShapeTrianglesOptions extends ShapeDetailOptions {
  /** Default `"world"`. */
  space?: "local" | "world";
}

/** One triangle of a shape. It is counter-clockwise from the front, under a mirror too. */
export interface ShapeTriangle {
  /** Its number in the mesh. */
  index: number;
  /** Its corners. */
  positions: [Vec3, Vec3, Vec3];
  /** Unit normals at its corners: the mesh's, or else the triangle's own. */
  normals: [Vec3, Vec3, Vec3];
  /** Texture coordinates at its corners, if the mesh has them. */
  uvs?: [[number, number], [number, number], [number, number]];
}

/** Where one attribute is in a vertex; it is also a WebGPU `GPUVertexAttribute`. */
export interface VertexAttribute {
  /** The array of the mesh that it comes from. */
  name: "positions" | "normals" | "uvs" | "uvs1" | "colors";
  /** 0 to 4, by the order of those names, whichever others there are. */
  shaderLocation: number;
  /** How many floats it has. */
  format: "float32x2" | "float32x3" | "float32x4";
  /** Bytes from the start of the vertex. */
  offset: number;
}

/** A shape's vertices in its own space, ready for GPU buffers. Triangles always have normals. */
export interface VertexArrays {
  /** What the indices make, in WebGPU's words. */
  topology: "triangle-list" | "line-list" | "point-list";
  /** The attributes, interleaved. */
  vertices: Float32Array;
  /** The vertices to draw, in order. */
  indices: Uint32Array;
  /** How to read `vertices`; it is also a WebGPU `GPUVertexBufferLayout`. */
  layout: { arrayStride: number; attributes: VertexAttribute[] };
}
