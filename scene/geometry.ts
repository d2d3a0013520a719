import type { Mesh, Vec3 } from "../geometry/mesh.ts";

/** Ready triangles. */
export interface TriangleGeometry extends Mesh {
  /** Tells the kinds of geometry apart. */
  type: "triangles";
}

/** Values for the corners of faces. */
export interface CornerAttribute {
  /** As many floats an entry as the same attribute of a `Mesh` has. */
  values: Float32Array;
  /** The entry for each element of `faces`; without it, a corner uses its position's index. */
  indices?: Int32Array;
}

/** Polygons, concave ones too, which a shape triangulates when it needs to. */
export interface FaceGeometry {
  /** Tells the kinds of geometry apart. */
  type: "faces";
  /** Three floats a vertex. */
  positions: Float32Array;
  /** The vertices of each face, ended by −1. The last face may leave that out. */
  faces: Int32Array;
  /** Whether the front is the side that sees the corners counter-clockwise. Default true. */
  ccw?: boolean;
  /** Without `normals`, faces that meet at less than this many radians look smooth. Default 0. */
  creaseAngle?: number;
  /** Unit normals. */
  normals?: CornerAttribute;
  /** Texture coordinates; (0, 0) is the top left corner of a texture. */
  uvs?: CornerAttribute;
  /** Linear RGB and alpha. */
  colors?: CornerAttribute;
}

/** Line segments or points: they have bounds and arrays, but no triangles. */
export interface LineGeometry {
  /** Tells the kinds of geometry apart. */
  type: "lines" | "points";
  /** Three floats a vertex. */
  positions: Float32Array;
  /** Two vertices a segment, or one a point; without it, the vertices in order. */
  indices?: Uint32Array;
  /** Four floats a vertex: linear RGB and alpha. */
  colors?: Float32Array;
}

/** A box around the origin. */
export interface BoxGeometry {
  /** Tells the kinds of geometry apart. */
  type: "box";
  /** The full extent along each axis. */
  size: Vec3;
}

/** A sphere around the origin. */
export interface SphereGeometry {
  /** Tells the kinds of geometry apart. */
  type: "sphere";
  /** The distance from the origin to the surface. */
  radius: number;
}

/** A cone, apex up, or a cylinder, along Y and centred on the origin. */
export interface RoundGeometry {
  /** Tells the kinds of geometry apart. */
  type: "cone" | "cylinder";
  /** The radius of the base. */
  radius: number;
  /** The full extent along Y. */
  height: number;
  /** Whether it has its curved side. Default true. */
  side?: boolean;
  /** Whether it has its lower cap. Default true. */
  bottom?: boolean;
  /** Whether a cylinder has its upper cap. Default true. */
  top?: boolean;
}

/** What a shape is made of. Shapes that hold the same object share its mesh and its tree. */
export type Geometry =
  | TriangleGeometry
  | FaceGeometry
  | LineGeometry
  | BoxGeometry
  | SphereGeometry
  | RoundGeometry;
