import { forEachPoint, type PointsOptions } from "./points.ts";
import type { Vec3 } from "./mesh.ts";

export type { PointsOptions };

/** An axis-aligned box that includes its surface. It is empty when `min` exceeds `max`. */
export interface Box {
  /** The corner with the least coordinates. */
  min: Vec3;
  /** The corner with the greatest coordinates. */
  max: Vec3;
}

/**
 * Makes a box that holds no point.
 *
 * @example
 * ```ts
 * import { emptyBox, isEmptyBox } from "@cubelight/std/geometry";
 * import { assert } from "@std/assert";
 *
 * assert(isEmptyBox(emptyBox()));
 * ```
 */
export function emptyBox(): Box {
  return { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
}

/**
 * Tells whether a box holds no point; a flat box and a single point are not empty.
 *
 * @example
 * ```ts
 * import { isEmptyBox } from "@cubelight/std/geometry";
 * import { assert } from "@std/assert";
 *
 * assert(!isEmptyBox({ min: [1, 1, 1], max: [1, 1, 1] }));
 * ```
 */
export function isEmptyBox({ min, max }: Box): boolean {
  return !(min[0] <= max[0] && min[1] <= max[1] && min[2] <= max[2]);
}

/**
 * Finds the smallest box around points, leaving out those that are not finite.
 *
 * @example
 * ```ts
 * import { boxFromPoints } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(boxFromPoints([0, 5, 0, 1, 2, 3]), { min: [0, 2, 0], max: [1, 5, 3] });
 * ```
 */
export function boxFromPoints(positions: ArrayLike<number>, options: PointsOptions = {}): Box {
  const { min, max } = emptyBox();
  forEachPoint(positions, options, (x, y, z) => {
    if (x < min[0]) min[0] = x;
    if (y < min[1]) min[1] = y;
    if (z < min[2]) min[2] = z;
    if (x > max[0]) max[0] = x;
    if (y > max[1]) max[1] = y;
    if (z > max[2]) max[2] = z;
  });
  return { min, max };
}

/**
 * Finds the smallest box around two boxes.
 *
 * @example
 * ```ts
 * import { boxFromPoints, unionBoxes } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const both = unionBoxes(boxFromPoints([0, 0, 0]), boxFromPoints([1, 2, 3]));
 * assertEquals(both, { min: [0, 0, 0], max: [1, 2, 3] });
 * ```
 */
export function unionBoxes(a: Box, b: Box): Box {
  const union = emptyBox();
  for (const box of [a, b]) {
    if (isEmptyBox(box)) continue;
    for (let axis = 0; axis < 3; axis++) {
      union.min[axis] = Math.min(union.min[axis], box.min[axis]);
      union.max[axis] = Math.max(union.max[axis], box.max[axis]);
    }
  }
  return union;
}

/**
 * Finds the smallest box around a box that an affine matrix has moved.
 *
 * @example
 * ```ts
 * import { composeMatrix, transformBox } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const mirror = composeMatrix({ scale: [-2, 1, 1] });
 * assertEquals(transformBox({ min: [1, 1, 1], max: [2, 2, 2] }, mirror).min, [-4, 1, 1]);
 * ```
 */
export function transformBox(box: Box, matrix: ArrayLike<number>): Box {
  if (isEmptyBox(box)) return emptyBox();
  const min: Vec3 = [matrix[12], matrix[13], matrix[14]];
  const max: Vec3 = [...min];
  for (let from = 0; from < 3; from++) {
    for (let to = 0; to < 3; to++) {
      const factor = matrix[4 * from + to];
      // Zero times an endless side would be NaN.
      if (factor === 0) continue;
      min[to] += factor * (factor > 0 ? box.min : box.max)[from];
      max[to] += factor * (factor > 0 ? box.max : box.min)[from];
    }
  }
  return { min, max };
}

/**
 * Tells whether a point is in a box or on its surface.
 *
 * @example
 * ```ts
 * import { boxContainsPoint } from "@cubelight/std/geometry";
 * import { assert } from "@std/assert";
 *
 * assert(boxContainsPoint({ min: [0, 0, 0], max: [1, 1, 1] }, [1, 0.5, 0]));
 * ```
 */
export function boxContainsPoint({ min, max }: Box, point: ArrayLike<number>): boolean {
  return min.every((least, axis) => least <= point[axis] && point[axis] <= max[axis]);
}

/**
 * Tells whether two boxes have a point in common.
 *
 * @example
 * ```ts
 * import { boxesOverlap } from "@cubelight/std/geometry";
 * import { assert } from "@std/assert";
 *
 * assert(boxesOverlap({ min: [0, 0, 0], max: [1, 1, 1] }, { min: [1, 0, 0], max: [2, 1, 1] }));
 * ```
 */
export function boxesOverlap(a: Box, b: Box): boolean {
  return a.min.every((least, axis) =>
    Math.max(least, b.min[axis]) <= Math.min(a.max[axis], b.max[axis])
  );
}
