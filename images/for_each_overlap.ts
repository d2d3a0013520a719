// @internal Shared between modules; no part of the public API.
import { Footprint } from "./_footprint.ts";
import type { ImageSize } from "./image.ts";

/**
 * Receives a texel of the upper half of a cube, its mirror image in the lower half, and the pixels
 * under the first. `columns` turns the footprint's columns into the panorama's.
 */
export type OverlapVisitor = (
  footprint: Footprint,
  columns: Int32Array,
  upperTexel: number,
  lowerTexel: number,
) => void;

/**
 * Visits every overlap of a cube's texels with a panorama's pixels. One octant is traced and the
 * other seven mirror it. A texel that lies across a mirror is visited once for each of its parts.
 */
export function forEachOverlap(size: number, panorama: ImageSize, visit: OverlapVisitor): void {
  // Mirroring x maps columns onto columns only if their number is even, so odd ones are halved.
  const split = 1 + panorama.width % 2, width = panorama.width * split, half = width / 2;
  const footprint = new Footprint(width, panorama.height);
  const quadrants = [[1, 1], [1, -1], [-1, 1], [-1, -1]].map(([signX, signZ]) => ({
    signX,
    signZ,
    columns: Int32Array.from({ length: half }, (_, column) => {
      const turned = signX > 0 ? column : half - 1 - column;
      return Math.floor((signZ > 0 ? half + turned : half - 1 - turned) / split);
    }),
  }));
  const corners = new Float64Array(12);
  const edge = (index: number) => Math.max(0, 2 * index / size - 1);
  const mirror = (index: number, sign: number) => sign > 0 ? index : size - 1 - index;
  const texel = (face: number, x: number, y: number) => (face * size + y) * size + x;
  for (let axis = 0; axis < 3; axis++) {
    // i counts along z on the X face and along x elsewhere; j along z on the Y face, else along y.
    const iAxis = axis === 0 ? 2 : 0, jAxis = axis === 1 ? 2 : 1;
    for (let j = size >> 1; j < size; j++) {
      for (let i = size >> 1; i < size; i++) {
        for (let corner = 0; corner < 4; corner++) {
          corners[3 * corner + axis] = 1;
          corners[3 * corner + iAxis] = edge(corner === 1 || corner === 2 ? i + 1 : i);
          corners[3 * corner + jAxis] = edge(corner >= 2 ? j + 1 : j);
        }
        footprint.trace(corners);
        for (const { signX, signZ, columns } of quadrants) {
          if (axis === 1) {
            const x = mirror(i, signX);
            visit(
              footprint,
              columns,
              texel(2, x, mirror(j, signZ)),
              texel(3, x, mirror(j, -signZ)),
            );
          } else {
            const face = axis === 0 ? (signX > 0 ? 0 : 1) : (signZ > 0 ? 4 : 5);
            const x = mirror(i, axis === 0 ? -signX * signZ : signX * signZ);
            visit(footprint, columns, texel(face, x, size - 1 - j), texel(face, x, j));
          }
        }
      }
    }
  }
}
