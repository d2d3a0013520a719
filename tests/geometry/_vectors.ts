import { assertAlmostEquals, assertEquals } from "@std/assert";

export const vectorAt = (
  array: ArrayLike<number>,
  i: number,
) => [array[3 * i], array[3 * i + 1], array[3 * i + 2]];
export const subtract = (a: number[], b: number[]) => a.map((value, axis) => value - b[axis]);
export const dot = (a: number[], b: number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (
  a: number[],
  b: number[],
) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
export const unit = (a: number[]) => a.map((value) => value / Math.hypot(...a));

export function assertClose(
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance = 1e-6,
): void {
  assertEquals(actual.length, expected.length);
  for (let i = 0; i < actual.length; i++) {
    assertAlmostEquals(actual[i], expected[i], tolerance, `At ${i}.`);
  }
}
