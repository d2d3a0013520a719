// The quick way for small faces: prove the outline simple, then cut off ears. Sets of corners are
// the bits of one integer.
import { orient } from "./_orient.ts";

/** The most corners that `clipEars` takes. */
export const MAX_EAR_CORNERS = 24;

// Whether the edges a–b and c–d may have a point in common, given that c–d reaches the line of a–b.
function reaches(xy: Float64Array, a: number, b: number, c: number, d: number): boolean {
  const sideA = orient(xy, c, d, a), sideB = orient(xy, c, d, b);
  if (sideA !== 0 || sideB !== 0) return Math.min(sideA, sideB) <= 0 && Math.max(sideA, sideB) >= 0;
  const axis = xy[2 * a] === xy[2 * b] ? 1 : 0;
  const p = xy[2 * a + axis], q = xy[2 * b + axis], r = xy[2 * c + axis], s = xy[2 * d + axis];
  return Math.max(p, q) >= Math.min(r, s) && Math.max(r, s) >= Math.min(p, q);
}

// Whether edges meet only their two neighbours.
function isSimple(xy: Float64Array, count: number): boolean {
  for (let a = 0; a < count - 2; a++) {
    const last = a === 0 ? count - 1 : count;
    let before = orient(xy, a, a + 1, a + 2);
    for (let c = a + 2; c < last; c++) {
      const d = c + 1 === count ? 0 : c + 1, side = orient(xy, a, a + 1, d);
      if (before * side <= 0 && reaches(xy, a, a + 1, c, d)) return false;
      before = side;
    }
  }
  return true;
}

// The lowest member of a set.
function lowest(set: number): number {
  return 31 - Math.clz32(set & -set);
}

// The member of a set that follows `corner`, going round.
function after(set: number, corner: number): number {
  return lowest(set & (-2 << corner) || set);
}

// Whether the triangle and its edges hold none of the corners in `set`.
function isClear(xy: Float64Array, a: number, b: number, c: number, set: number): boolean {
  for (; set !== 0; set &= set - 1) {
    const p = lowest(set);
    if (orient(xy, c, a, p) >= 0 && orient(xy, a, b, p) >= 0 && orient(xy, b, c, p) >= 0) {
      return false;
    }
  }
  return true;
}

/**
 * Writes the `count − 2` triangles of a counter-clockwise outline. Gives `false` instead if the
 * outline touches or crosses itself.
 */
export function clipEars(xy: Float64Array, count: number, triangles: Uint32Array): boolean {
  // Corners that are reflex or straight. If any corner is in the way of an ear, one of these is.
  let blunt = 0;
  for (let a = count - 2, b = count - 1, c = 0; c < count; a = b, b = c++) {
    blunt |= +(orient(xy, a, b, c) <= 0) << b;
  }
  // It takes five corners to turn left all the way round twice.
  if ((blunt !== 0 || count > 4) && !isSimple(xy, count)) return false;
  let left = (1 << count) - 1, written = 0, a = 0, b = 1, c = 2;
  for (let remaining = count, misses = 0; remaining > 3; b = c, c = after(left, c)) {
    if (blunt >> b & 1 && orient(xy, a, b, c) > 0) blunt ^= 1 << b;
    if (blunt >> b & 1 || !isClear(xy, a, b, c, blunt & ~(1 << a | 1 << c))) {
      if (++misses > remaining) return false;
      a = b;
      continue;
    }
    triangles[written++] = a;
    triangles[written++] = b;
    triangles[written++] = c;
    left ^= 1 << b;
    remaining--;
    misses = 0;
  }
  triangles[written++] = a;
  triangles[written++] = b;
  triangles[written] = c;
  return true;
}
