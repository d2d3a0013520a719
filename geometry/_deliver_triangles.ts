import { checkWhole } from "./_read_face.ts";

/** How a face's triangles are handed over. */
export interface TriangleOutputOptions {
  /** Added to every corner number. Default 0. */
  offset?: number;
  /** Called with each triangle's corners, offset included. */
  onTriangle?: (a: number, b: number, c: number) => void;
}

/** Adds the offset to the triangles of a face of `count` corners, and tells the callback of them. */
export function deliverTriangles(
  triangles: Uint32Array,
  count: number,
  { offset = 0, onTriangle }: TriangleOutputOptions,
): Uint32Array {
  if (offset !== 0) {
    checkWhole("offset", offset, 2 ** 32 - count);
    for (let i = 0; i < triangles.length; i++) triangles[i] += offset;
  }
  for (let i = 0; onTriangle && i < triangles.length; i += 3) {
    onTriangle(triangles[i], triangles[i + 1], triangles[i + 2]);
  }
  return triangles;
}
