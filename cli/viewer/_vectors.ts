import type { Vec3 } from "../../geometry/mesh.ts";

export const UP: Vec3 = [0, 1, 0], DOWN: Vec3 = [0, -1, 0];

/** A point moved along a direction. */
export function advance(point: ArrayLike<number>, direction: Vec3, distance: number): Vec3 {
  return direction.map((value, axis) => point[axis] + value * distance) as Vec3;
}

/** The way from one point to another. */
export function between(from: Vec3, to: Vec3): Vec3 {
  return advance(to, from, -1);
}

export function scaled(vector: Vec3, factor: number): Vec3 {
  return vector.map((value) => value * factor) as Vec3;
}

export function unit(vector: Vec3): Vec3 {
  return scaled(vector, 1 / (Math.hypot(...vector) || 1));
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** The level direction of a camera that has turned left from −Z by an angle. */
export function heading(yaw: number): Vec3 {
  return [-Math.sin(yaw), 0, -Math.cos(yaw)];
}

export function luminance(color: Vec3): number {
  return dot(color, [0.2126, 0.7152, 0.0722]);
}

export function clamp(value: number, [low, high]: [number, number]): number {
  return Math.max(low, Math.min(value, high));
}

/** The value that a share of the values are below. */
export function quantile(values: number[], share: number): number | undefined {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];
}
