import type { Vec3 } from "./mesh.ts";

/** A half line. Distances along it count lengths of `direction`, which need not be 1. */
export interface Ray {
  /** Where it starts. */
  origin: ArrayLike<number>;
  /** Which way it goes. */
  direction: ArrayLike<number>;
}

/** The line between two points, both included. Distances along it are true lengths from `start`. */
export interface Segment {
  /** Where it starts. */
  start: ArrayLike<number>;
  /** Where it ends. */
  end: ArrayLike<number>;
}

/** A point on a triangle of a tree, and how far away it is. */
export interface TrianglePoint {
  /** The distance from where the query started. */
  distance: number;
  /** The point, in the space of the query. */
  point: Vec3;
  /** The number of the triangle in the mesh that the tree was built from. */
  triangle: number;
  /** The number of the instance, or −1 in a plain `Bvh`. */
  instance: number;
  /** The weight of the triangle's second vertex. The first has `1 - u - v`. */
  u: number;
  /** The weight of its third vertex. */
  v: number;
}

/** Where a ray or segment meets a triangle. */
export interface RayHit extends TrianglePoint {
  /** Whether it met the side that is counter-clockwise in the mesh's own space. */
  frontFace: boolean;
}

/** Which hits count. */
export interface HitOptions {
  /** Hits nearer than this are passed over. Default 0. */
  margin?: number;
  /** Hits further than this are passed over. Default: no limit. */
  maxDistance?: number;
  /** Passes over the hits that are not on a front face. */
  cullBackFaces?: boolean;
  /** A triangle that is never hit, such as the one the ray starts on. */
  ignoreTriangle?: number;
  /** The only instance in which `ignoreTriangle` is ignored; without that, an instance to ignore. */
  ignoreInstance?: number;
  /** Only instances whose mask shares a bit with this one are hit. Default: all bits. */
  mask?: number;
  /** Keeps the hits for which it returns true. It may cast rays itself. */
  filter?: (hit: RayHit) => boolean;
}

/** Options for `raycast`. */
export interface RaycastOptions extends HitOptions {
  /** Takes the first hit that is found instead of the nearest, which is quicker. */
  any?: boolean;
}
