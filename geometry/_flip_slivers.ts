// Corners that were in a line before they were rounded can make a triangle of next to no area, whose
// normal points anywhere. Such a sliver swaps its long edge for the other diagonal of the
// quadrilateral that it forms with its neighbour.
import { orient } from "./_orient.ts";

// A sliver has a corner within this many radians of straight.
const STRAIGHT = 2 ** -12;

// The place, 0 to 2, of a triangle's nearly straight corner, or −1.
function straightCorner(xy: Float64Array, a: number, b: number, c: number): number {
  const ux = xy[2 * b] - xy[2 * a], uy = xy[2 * b + 1] - xy[2 * a + 1];
  const vx = xy[2 * c] - xy[2 * a], vy = xy[2 * c + 1] - xy[2 * a + 1];
  const limit = Math.abs(ux * vy - uy * vx) / -STRAIGHT, dot = ux * vx + uy * vy;
  if (dot < limit) return 0;
  if (ux * ux + uy * uy - dot < limit) return 1;
  return vx * vx + vy * vy - dot < limit ? 2 : -1;
}

function isSound(xy: Float64Array, a: number, b: number, c: number): boolean {
  return orient(xy, a, b, c) > 0 && straightCorner(xy, a, b, c) < 0;
}

/**
 * Rids counter-clockwise triangles of the slivers that a flip cures. Each is flipped only once. Gives
 * the straight corners of the slivers that are left, if there were any.
 */
export function flipSlivers(
  { xy, holes }: { xy: Float64Array; holes: ArrayLike<number> },
  triangles: Uint32Array,
  written: number,
): number[] | undefined {
  const count = xy.length / 2;
  // The place in `triangles` of each sliver's straight corner, by the edge opposite.
  let slivers: Map<number, number> | undefined, left: number[] | undefined;
  let starts: Set<number> | undefined;
  for (let at = 0; at < written; at += 3) {
    const place = straightCorner(xy, triangles[at], triangles[at + 1], triangles[at + 2]);
    if (place < 0) continue;
    const from = triangles[at + (place + 1) % 3], to = triangles[at + (place + 2) % 3];
    // An edge of a ring stays, even along a slit, where it has a neighbour.
    const isRing = Math.abs(from - to) === 1 &&
      !(starts ??= new Set(Array.from(holes))).has(Math.max(from, to));
    if (!isRing) (slivers ??= new Map()).set(from * count + to, at + place);
    else (left ??= []).push(triangles[at + place]);
  }
  if (!slivers) return left;
  const waiting: number[] = [];
  for (let next = 0; slivers.size > 0 && (next < written || waiting.length > 0);) {
    const at = waiting.pop() ?? (next += 3) - 3;
    if (straightCorner(xy, triangles[at], triangles[at + 1], triangles[at + 2]) >= 0) continue;
    for (let place = 0; place < 3; place++) {
      const far = triangles[at + place], to = triangles[at + (place + 1) % 3];
      const from = triangles[at + (place + 2) % 3], found = slivers.get(from * count + to);
      if (found === undefined) continue;
      const straight = triangles[found], other = found - found % 3;
      if (!isSound(xy, far, to, straight) || !isSound(xy, straight, from, far)) continue;
      slivers.delete(from * count + to);
      triangles[at + (place + 2) % 3] = straight;
      triangles[other + (found + 2) % 3] = far;
      waiting.push(at, other);
      break;
    }
  }
  return [...left ?? [], ...[...slivers.values()].map((at) => triangles[at])];
}
