/** Writes, from `at` on, the triangles about the first of the corners from `start` up to `end`. */
export function writeFan(triangles: Uint32Array, at: number, start: number, end: number): number {
  for (let corner = start + 2; corner < end; corner++) {
    triangles[at++] = start;
    triangles[at++] = corner - 1;
    triangles[at++] = corner;
  }
  return at;
}
