// @internal Shared between modules; no part of the public API.
import type { Vec3 } from "../geometry/mesh.ts";

/** The powers of ten that a double holds exactly. */
const POWERS = /* @__PURE__ */ Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** A short decimal that reads back as the same single-precision number. */
export function shortFloat(value: number): number {
  const single = Math.fround(value), size = Math.abs(single);
  if (size === 0) return 0;
  // Arithmetic gives what `toPrecision` does, many times faster, where the power of ten is exact.
  const first = 6 - Math.floor(Math.log10(size)), isPlain = first >= 0 && first <= 20;
  for (let more = 0;; more++) {
    const short = isPlain
      ? Math.sign(single) * Math.round(size * POWERS[first + more]) / POWERS[first + more]
      : Number(single.toPrecision(7 + more));
    if (more === 2 || Math.fround(short) === single) return short;
  }
}

/** Interleaved RGB coefficients in the form that `probes.json` has. */
export function toTriples(values: ArrayLike<number>): Vec3[] {
  const triples = new Array<Vec3>(Math.floor(values.length / 3));
  for (let i = 0, at = 0; i < triples.length; i++, at += 3) {
    triples[i] = [shortFloat(values[at]), shortFloat(values[at + 1]), shortFloat(values[at + 2])];
  }
  return triples;
}

/** The distance between two points. */
export function distance(a: Vec3, b: Vec3): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}
