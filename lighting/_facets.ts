import type { Box } from "../geometry/box.ts";
import { matrixDeterminant } from "../geometry/matrix.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import type { Shape } from "../scene/shape.ts";

/** A triangle in the world: its box, and its normal times its area. */
export interface Facet extends Box {
  area: Vec3;
}

/** The area of a box seen along an axis, by default from above. */
export function footprint({ min, max }: Box, axis = 1): number {
  const u = (axis + 1) % 3, v = (axis + 2) % 3;
  return (max[u] - min[u]) * (max[v] - min[v]);
}

/** Visits the finite triangles of a shape. One object serves for them all. */
export function forEachFacet(shape: Shape, visit: (facet: Facet) => void): void {
  const { positions: p, indices } = shape.mesh(), m = shape.worldMatrix;
  const half = matrixDeterminant(m) < 0 ? -0.5 : 0.5, c = new Float64Array(9);
  const facet: Facet = { min: [0, 0, 0], max: [0, 0, 0], area: [0, 0, 0] };
  for (let first = 0; first < indices.length; first += 3) {
    for (let i = 0; i < 9; i++) {
      const at = indices[first + Math.floor(i / 3)] * 3, axis = i % 3;
      c[i] = m[axis] * p[at] + m[4 + axis] * p[at + 1] + m[8 + axis] * p[at + 2] + m[12 + axis];
    }
    for (let axis = 0; axis < 3; axis++) {
      const u = (axis + 1) % 3, v = (axis + 2) % 3;
      facet.min[axis] = Math.min(c[axis], c[3 + axis], c[6 + axis]);
      facet.max[axis] = Math.max(c[axis], c[3 + axis], c[6 + axis]);
      facet.area[axis] = half *
        ((c[3 + u] - c[u]) * (c[6 + v] - c[v]) - (c[3 + v] - c[v]) * (c[6 + u] - c[u]));
    }
    if (Number.isFinite(facet.area[0] + facet.area[1] + facet.area[2])) visit(facet);
  }
}
