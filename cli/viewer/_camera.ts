import type { Vec3 } from "../../geometry/mesh.ts";
import type { ViewPlace } from "./_view_data.ts";

/** The tangent of half the angle that the view's shorter side spans. */
export const HALF_VIEW = 0.42;

/** A point moved along a direction. */
export function advance(point: ArrayLike<number>, direction: Vec3, distance: number): Vec3 {
  return direction.map((value, axis) => point[axis] + value * distance) as Vec3;
}

/** A camera that circles a target, and walks once it is too near to circle. */
export class Camera {
  target: Vec3 = [0, 0, 0];
  yaw = 0;
  pitch = 0;
  distance = 0;
  /** The radius of what is worth seeing, which sets the pace. */
  readonly radius: number;
  readonly #overviewPitch: number;

  constructor(radius: number, overviewPitch: number) {
    this.radius = radius;
    this.#overviewPitch = overviewPitch;
    this.overview();
  }

  get forward(): Vec3 {
    const level = Math.cos(this.pitch);
    return [-Math.sin(this.yaw) * level, Math.sin(this.pitch), -Math.cos(this.yaw) * level];
  }

  get right(): Vec3 {
    return [Math.cos(this.yaw), 0, -Math.sin(this.yaw)];
  }

  get up(): Vec3 {
    const lean = Math.sin(this.pitch);
    return [Math.sin(this.yaw) * lean, Math.cos(this.pitch), Math.cos(this.yaw) * lean];
  }

  get eye(): Vec3 {
    return advance(this.target, this.forward, -this.distance);
  }

  /** Looks at everything. */
  overview(): void {
    this.target = [0, 0, 0];
    this.yaw = 0.26;
    this.pitch = this.#overviewPitch;
    this.distance = this.radius * 2.4;
  }

  /** Stands at a place. */
  visit({ position, direction: [x, y, z] }: ViewPlace): void {
    this.yaw = Math.atan2(-x, -z);
    this.pitch = Math.atan2(y, Math.hypot(x, z));
    this.distance = this.radius * 0.05;
    this.target = advance(position, this.forward, this.distance);
  }

  /** Circles the target, by radians. */
  turn(right: number, down: number): void {
    this.yaw -= right;
    this.pitch = Math.max(-Math.PI / 2, Math.min(this.pitch - down, Math.PI / 2));
  }

  /** Moves the target, by shares of the view. */
  slide(right: number, up: number, forward = 0): void {
    const pace = Math.max(this.distance, this.radius / 2) * 2 * HALF_VIEW;
    this.target = advance(this.target, this.right, right * pace);
    this.target = advance(this.target, this.up, up * pace);
    this.target = advance(this.target, this.forward, forward * pace);
  }

  /** Goes nearer, or farther for a negative amount. */
  approach(amount: number): void {
    const nearest = this.radius * 0.05;
    if (amount > 0 && this.distance <= nearest) return this.slide(0, 0, amount);
    const wanted = this.distance * Math.exp(-amount);
    this.distance = Math.max(nearest, Math.min(wanted, this.radius * 1000));
  }

  /** What a view of this size multiplies x and y by. */
  lens(width: number, height: number): [number, number] {
    const side = Math.min(width, height) / HALF_VIEW;
    return [side / width, side / height];
  }

  /** The unit direction through a pixel. */
  ray([x, y]: number[], { width, height }: { width: number; height: number }): Vec3 {
    const [across, upward] = this.lens(width, height);
    const level = advance(this.forward, this.right, (2 * x / width - 1) / across);
    const ray = advance(level, this.up, (1 - 2 * y / height) / upward);
    return advance([0, 0, 0], ray, 1 / Math.hypot(...ray));
  }
}
