// How near two rings must come for rounding to be all that parts them.
import type { FlatFace } from "./_flat_face.ts";

/** Distances in the face's plane. */
export interface TouchReach {
  /** What arithmetic in doubles explains. */
  double: number;
  /** What the precision of the coordinates explains, or their distance from the plane. */
  rounded: number;
  /** What writing them with six decimals explains. */
  written: number;
}

// No share of a face's size larger than this is put down to rounding.
const MOST = 2 ** -11;

/** Measures a face. */
export function touchReach({ xy, count, bumps }: FlatFace): TouchReach {
  let left = Infinity, right = -Infinity, low = Infinity, high = -Infinity, areFloats = true;
  for (let at = 0; at < 2 * count; at += 2) {
    const x = xy[at], y = xy[at + 1];
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < low) low = y;
    if (y > high) high = y;
    areFloats &&= Math.fround(x) === x && Math.fround(y) === y;
  }
  const size = Math.max(right - left, high - low), magnitude = Math.max(-left, right, -low, high);
  const double = 2 ** -47 * magnitude, single = areFloats ? 2 ** -22 * magnitude : 0;
  // Bumps beyond the limit are the face's shape, and say nothing of its precision.
  const noise = bumps < MOST * size / 4 ? 16 * bumps : 0;
  const rounded = Math.max(Math.min(Math.max(single, noise), MOST * size), double);
  return { double, rounded, written: Math.max(rounded, 2 ** -19 * size) };
}
