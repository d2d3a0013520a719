import type { Vec3 } from "../../geometry/mesh.ts";
import { advance, clamp, heading, unit } from "./_vectors.ts";

/** The tangent of half the angle that the view's shorter side spans. */
export const HALF_VIEW = 0.55;

/** The size of a picture. */
export interface Size {
  width: number;
  height: number;
}

/** Where the eye is and what it looks at. */
export class Camera {
  eye: Vec3 = [0, 0, 0];
  /** Radians to the left of −Z. */
  yaw = 0;
  /** Radians above the horizon. */
  pitch = 0;
  /** How far ahead the point is that an orbit circles. */
  distance = 1;

  get forward(): Vec3 {
    const [x, , z] = heading(this.yaw), level = Math.cos(this.pitch);
    return [x * level, Math.sin(this.pitch), z * level];
  }

  get right(): Vec3 {
    return heading(this.yaw - Math.PI / 2);
  }

  get up(): Vec3 {
    const [x, , z] = heading(this.yaw), lean = -Math.sin(this.pitch);
    return [x * lean, Math.cos(this.pitch), z * lean];
  }

  /** Stands at a point and looks along a direction. */
  stand(eye: Vec3, [x, y, z]: Vec3): void {
    this.eye = eye;
    this.yaw = Math.atan2(-x, -z);
    this.pitch = Math.atan2(y, Math.hypot(x, z));
  }

  /** Turns on the spot, by radians. */
  turn(right: number, down: number): void {
    this.yaw -= right;
    this.pitch = clamp(this.pitch - down, [-Math.PI / 2, Math.PI / 2]);
  }

  /** Circles the point ahead, by radians. */
  orbit(right: number, down: number): void {
    const target = advance(this.eye, this.forward, this.distance);
    this.turn(right, down);
    this.eye = advance(target, this.forward, -this.distance);
  }

  /** The tangents of half the angles that a picture spans, across and upward. */
  spans({ width, height }: Size): [number, number] {
    const side = Math.min(width, height) / HALF_VIEW;
    return [width / side, height / side];
  }

  /** The unit direction through a pixel. */
  ray([x, y]: number[], size: Size): Vec3 {
    const [across, upward] = this.spans(size);
    const level = advance(this.forward, this.right, (2 * x / size.width - 1) * across);
    return unit(advance(level, this.up, (1 - 2 * y / size.height) * upward));
  }
}
