import { forEachPoint, type PointsOptions } from "./points.ts";
import { type Box, boxFromPoints, isEmptyBox } from "./box.ts";
import { transformPoint } from "./matrix.ts";
import type { Vec3 } from "./mesh.ts";

/** A ball that includes its surface. It is empty when its radius is negative. */
export interface Sphere {
  /** Its middle. */
  center: Vec3;
  /** Its radius, or −1 if it is empty. */
  radius: number;
}

/**
 * Finds the sphere through the corners of a box; an empty box gives an empty sphere.
 *
 * @example
 * ```ts
 * import { sphereFromBox } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const sphere = sphereFromBox({ min: [0, 0, 0], max: [6, 8, 0] });
 * assertEquals(sphere, { center: [3, 4, 0], radius: 5 });
 * ```
 */
export function sphereFromBox(box: Box): Sphere {
  if (isEmptyBox(box)) return { center: [0, 0, 0], radius: -1 };
  const { min, max } = box;
  const radius = Math.hypot(max[0] - min[0], max[1] - min[1], max[2] - min[2]) / 2;
  if (radius === Infinity) return { center: [0, 0, 0], radius };
  return { center: [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2, (min[2] + max[2]) / 2], radius };
}

/**
 * Finds the smallest sphere around points that has its centre in the middle of their box.
 *
 * @example
 * ```ts
 * import { sphereFromPoints } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(sphereFromPoints([1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0]).radius, 1);
 * ```
 */
export function sphereFromPoints(
  positions: ArrayLike<number>,
  options: PointsOptions = {},
): Sphere {
  const { center, radius } = sphereFromBox(boxFromPoints(positions, options));
  if (radius < 0) return { center, radius };
  let farthest = 0;
  forEachPoint(positions, options, (x, y, z) => {
    farthest = Math.max(
      farthest,
      (x - center[0]) ** 2 + (y - center[1]) ** 2 + (z - center[2]) ** 2,
    );
  });
  return { center, radius: Math.sqrt(farthest) };
}

// The most that a matrix stretches any direction: the root of the greatest eigenvalue of MᵀM. The
// longest column would be too little once a rotation comes before an uneven scale.
function greatestStretch(matrix: ArrayLike<number>): number {
  const dot = (a: number, b: number) =>
    matrix[a] * matrix[b] + matrix[a + 1] * matrix[b + 1] + matrix[a + 2] * matrix[b + 2];
  const mean = (dot(0, 0) + dot(4, 4) + dot(8, 8)) / 3;
  const xx = dot(0, 0) - mean, yy = dot(4, 4) - mean, zz = dot(8, 8) - mean;
  const xy = dot(0, 4), xz = dot(0, 8), yz = dot(4, 8);
  if (xy === 0 && xz === 0 && yz === 0) return Math.sqrt(Math.max(dot(0, 0), dot(4, 4), dot(8, 8)));
  const spread = Math.sqrt((xx * xx + yy * yy + zz * zz + 2 * (xy * xy + xz * xz + yz * yz)) / 6);
  const determinant = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) +
    xz * (xy * yz - yy * xz);
  const cosine = Math.max(-1, Math.min(1, determinant / (2 * spread ** 3) || 0));
  return Math.sqrt(mean + 2 * spread * Math.cos(Math.acos(cosine) / 3));
}

/**
 * Finds the smallest sphere around a sphere that an affine matrix has moved, shear included.
 *
 * @example
 * ```ts
 * import { composeMatrix, transformSphere } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const stretch = composeMatrix({ scale: [1, 3, 2] });
 * assertEquals(transformSphere({ center: [0, 0, 0], radius: 1 }, stretch).radius, 3);
 * ```
 */
export function transformSphere(sphere: Sphere, matrix: ArrayLike<number>): Sphere {
  if (sphere.radius < 0) return { center: [0, 0, 0], radius: -1 };
  return {
    center: transformPoint(matrix, sphere.center),
    radius: sphere.radius * greatestStretch(matrix),
  };
}
