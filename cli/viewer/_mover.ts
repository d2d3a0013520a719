import type { Vec3 } from "../../geometry/mesh.ts";
import { type Camera, HALF_VIEW } from "./_camera.ts";
import type { Visit } from "./_plan_visit.ts";
import type { Surfaces } from "./_surfaces.ts";
import { advance, clamp, dot, DOWN, heading, scaled, unit, UP } from "./_vectors.ts";

/** A way to move. Walking keeps to the floor and stops at walls; flying does neither. */
export type Mode = "orbit" | "walk" | "fly";

/** Where a camera moves. */
export interface Ground {
  mode: Mode;
  visit: Pick<Visit, "pace" | "eyeHeight" | "radius">;
  surfaces: Surfaces;
  /** Nothing above this height is drawn, or in the way. */
  cutHeight: number;
}

/** What is left of a level step that slides along the walls in its way. */
function freeStep(eye: Vec3, step: Vec3, { surfaces, visit, cutHeight }: Ground): Vec3 {
  const shoulder = visit.eyeHeight * 0.15;
  for (let walls = 0; walls < 3; walls++) {
    const direction = unit(step), length = Math.hypot(...step);
    if (!length) break;
    const options = { maxDistance: length + shoulder, drawnBelow: cutHeight };
    // What is lower than the knee is a stair.
    const hit = [eye, advance(eye, DOWN, visit.eyeHeight * 0.65)]
      .map((origin) => surfaces.cast({ origin, direction }, options))
      .find((hit) => hit && Math.abs(hit.normal[1]) < 0.75);
    if (!hit) return step;
    const away = unit([hit.normal[0], 0, hit.normal[2]]);
    step = advance(step, away, -dot(step, away) * 1.001);
  }
  return [0, 0, 0];
}

/** Walks in short steps, so that a slow frame passes no wall and climbs no cliff. */
function walk(camera: Camera, way: Vec3, ground: Ground): void {
  const { surfaces, visit: { eyeHeight }, cutHeight } = ground;
  const length = Math.hypot(...way), steps = Math.min(Math.ceil(length / eyeHeight * 10), 200);
  for (let i = 0; i < steps; i++) {
    const origin = advance(camera.eye, freeStep(camera.eye, scaled(way, 1 / steps), ground), 1);
    const floor = surfaces.cast({ origin, direction: DOWN }, { drawnBelow: cutHeight });
    const most = length / steps * 2, rise = floor ? eyeHeight - floor.distance : 0;
    camera.eye = advance(origin, UP, clamp(rise, [-most, most]));
  }
}

/** Moves a camera as its mode says. Each input device has its own way to these four calls. */
export class Mover {
  constructor(private readonly camera: Camera, private readonly ground: () => Ground) {}

  /** Turns by radians. */
  turn(right: number, down: number): void {
    this.camera[this.ground().mode === "orbit" ? "orbit" : "turn"](right, down);
  }

  /** Goes right, up and forward, for so many seconds each. */
  go([right, up, forward]: Vec3): void {
    const { camera } = this, ground = this.ground(), { mode, visit } = ground;
    const pace = mode === "orbit" ? Math.max(visit.pace, camera.distance / 2) : visit.pace;
    const ahead = mode === "walk" ? heading(camera.yaw) : camera.forward;
    const way = scaled(advance(scaled(camera.right, right), ahead, forward), pace);
    if (mode === "walk") walk(camera, way, ground);
    else camera.eye = advance(advance(camera.eye, way, 1), UP, up * pace);
  }

  /** Moves across the view, by shares of its height. */
  pan(right: number, up: number): void {
    const { camera } = this, { mode } = this.ground();
    if (mode !== "orbit") {
      return this.go(mode === "walk" ? [right * 2, 0, up * 2] : [right * 2, up * 2, 0]);
    }
    const across = advance(scaled(camera.right, right), camera.up, up);
    camera.eye = advance(camera.eye, across, camera.distance * 2 * HALF_VIEW);
  }

  /** Goes nearer, or farther for a negative amount. */
  approach(amount: number): void {
    const { camera } = this, { mode, visit: { radius, eyeHeight } } = this.ground();
    const nearest = Math.min(radius * 0.05, eyeHeight);
    if (mode !== "orbit" || (amount > 0 && camera.distance <= nearest)) {
      return this.go([0, 0, amount * 2]);
    }
    const distance = clamp(camera.distance * Math.exp(-amount), [nearest, radius * 1000]);
    camera.eye = advance(camera.eye, camera.forward, camera.distance - distance);
    camera.distance = distance;
  }
}
