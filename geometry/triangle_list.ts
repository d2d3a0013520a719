/** Triangles of a tree, as parallel arrays, in no particular order. */
export interface TriangleList {
  /** The number of each triangle in the mesh that its tree was built from. */
  triangle: Int32Array;
  /** The number of its instance, or −1 in a plain `Bvh`. */
  instance: Int32Array;
}

/** Options for `trianglesInBox` and `trianglesInSphere`. */
export interface OverlapOptions {
  /** Only instances whose mask shares a bit with this one are searched. Default: all bits. */
  mask?: number;
  /** Stops after finding so many; 1 asks only whether anything overlaps. Default: no limit. */
  maxCount?: number;
}
