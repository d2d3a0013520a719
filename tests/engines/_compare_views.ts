// Holds what an engine draws against our own path tracer.
import { assert } from "@std/assert";
import { renderView, type Scene, type Vec3 } from "../../mod.ts";
import type { View } from "./_engine_page.ts";

/** A traced picture, cut off at 1 as a canvas is, and the pixels of each named thing that are well inside its outline. */
export interface Reference {
  width: number;
  light: ArrayLike<number>;
  things: Map<string, number[]>;
}

const cross = (a: number[], b: number[]) =>
  [1, 2, 0].map((i) => a[i] * b[(i + 1) % 3] - a[(i + 1) % 3] * b[i]);
const unit = (v: number[]) => v.map((value) => value / Math.hypot(...v)) as Vec3;

/** Traces a view. A thing is named after the node that holds it. */
export async function traceReference(
  scene: Scene,
  { view, sky }: { view: View; sky: Vec3 },
): Promise<Reference> {
  const { position, target, fieldOfView, width, height } = view;
  const direction = unit(target.map((value, axis) => value - position[axis]));
  const { data } = await renderView(scene, {
    position,
    direction,
    fieldOfView,
    width,
    height,
    sky,
    samples: 256,
  });
  const right = unit(cross(direction, [0, 1, 0])), up = cross(right, direction);
  const step = 2 * Math.tan(fieldOfView / 2) / height;
  const names = Array.from({ length: width * height }, (_, i) => {
    const x = (i % width + 0.5 - width / 2) * step,
      y = (height / 2 - Math.floor(i / width) - 0.5) * step;
    const ray = unit(direction.map((value, axis) => value + x * right[axis] + y * up[axis]));
    const shape = scene.raycast({ origin: position, direction: ray })?.shape;
    return shape?.parent?.name ?? "";
  });
  const things = new Map<string, number[]>(),
    around = [-width, 0, width].flatMap((y) => [y - 1, y, y + 1]);
  names.forEach((name, i) => {
    if (!name || around.some((offset) => names[i + offset] !== name)) return;
    things.set(name, [...things.get(name) ?? [], i]);
  });
  return { width, light: data.map((value) => Math.min(value, 1)), things };
}

/** The mean RGB of some pixels. */
export function meanOf(light: ArrayLike<number>, pixels: number[]): number[] {
  return [0, 1, 2].map((c) => pixels.reduce((sum, i) => sum + light[3 * i + c], 0) / pixels.length);
}

/**
 * How far a thing is from the reference, as a share of its light: `whole` for its mean in the worst
 * channel, and `local` summed over squares of 16 pixels, so that light in the wrong place counts.
 */
export function errorsOn(
  drawn: number[],
  { reference: { width, light, things }, name }: { reference: Reference; name: string },
): { whole: number; local: number } {
  const pixels = things.get(name), squares = new Map<string, number[]>();
  assert(pixels && pixels.length > 25, `${name} is hardly in view`);
  for (const i of pixels) {
    const key = `${i % width >> 4} ${i / width >> 4}`;
    squares.set(key, [...squares.get(key) ?? [], i]);
  }
  let off = 0, total = 0;
  for (const square of squares.values()) {
    const seen = meanOf(drawn, square);
    meanOf(light, square).forEach((value, c) => {
      off += Math.abs(seen[c] - value) * square.length;
      total += value * square.length;
    });
  }
  const seen = meanOf(drawn, pixels);
  const whole = Math.max(...meanOf(light, pixels).map((value, c) => Math.abs(seen[c] / value - 1)));
  return { whole, local: off / total };
}
