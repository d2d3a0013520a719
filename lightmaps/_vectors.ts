// Arithmetic on single vectors, for code that runs too seldom to mind the garbage.
import type { Vec3 } from "../geometry/mesh.ts";

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** A vector of length 1; up for one that has no direction. */
export function unit([x, y, z]: Vec3): Vec3 {
  const length = Math.hypot(x, y, z);
  return length > 0 && length < Infinity ? [x / length, y / length, z / length] : [0, 1, 0];
}

/** The three numbers of an array that belong to an element. */
export function vectorAt(values: ArrayLike<number>, element: number): Vec3 {
  return [values[3 * element], values[3 * element + 1], values[3 * element + 2]];
}
