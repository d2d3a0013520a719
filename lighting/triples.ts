// @internal Shared between modules; no part of the public API.
import type { Vec3 } from "../geometry/mesh.ts";

/** A short decimal that reads back as the same single-precision number. */
export function shortFloat(value: number): number {
  const single = Math.fround(value);
  for (let digits = 7; digits < 9; digits++) {
    const short = Number(single.toPrecision(digits));
    if (Math.fround(short) === single) return short;
  }
  return Number(single.toPrecision(9));
}

/** Interleaved RGB coefficients in the form that `probes.json` has. */
export function toTriples(values: ArrayLike<number>): Vec3[] {
  return Array.from(
    { length: values.length / 3 },
    (
      _,
      i,
    ): Vec3 => [
      shortFloat(values[i * 3]),
      shortFloat(values[i * 3 + 1]),
      shortFloat(values[i * 3 + 2]),
    ],
  );
}

/** The distance between two points. */
export function distance(a: Vec3, b: Vec3): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}
