// Rings into which further corners can be put, where others touch or cross them.
import type { FlatFace } from "./_flat_face.ts";

/** Corners in a plane. Edge n runs from corner n to the next of its ring. */
export interface Rings {
  xy: Float64Array;
  count: number;
  /** Where each ring but the first starts. */
  holes: ArrayLike<number>;
  /** The point that each corner stands for. */
  sources: Int32Array;
}

/** A corner to put into an edge, `along` of the way. */
export interface Cut {
  edge: number;
  along: number;
  x: number;
  y: number;
  source: number;
}

/** A copy of a face's rings. A corner that is not finite stands for the one that it repeats. */
export function ringsOf({ xy, count, holes, notFinite }: FlatFace): Rings {
  const sources = new Int32Array(count).map((_, corner) => corner);
  const rings = { xy: xy.slice(0, 2 * count), count, holes, sources };
  if (!notFinite) return rings;
  const places = new Map<string, number>(), key = (i: number) => `${xy[2 * i]} ${xy[2 * i + 1]}`;
  for (const corner of sources) if (!notFinite.has(corner)) places.set(key(corner), corner);
  for (const corner of notFinite) sources[corner] = places.get(key(corner)) ?? corner;
  return rings;
}

/** For each corner, the next of its ring. */
export function successors({ count, holes }: Pick<Rings, "count" | "holes">): Int32Array {
  const next = new Int32Array(count);
  for (let corner = 0; corner < count; corner++) next[corner] = corner + 1;
  for (let ring = 0, start = 0; ring <= holes.length; start = holes[ring++]) {
    const end = ring < holes.length ? holes[ring] : count;
    if (end > start) next[end - 1] = start;
  }
  return next;
}

/** Gives a function that tells whether two corners follow each other in a ring. */
export function ringEdgeTest(rings: Pick<Rings, "count" | "holes">) {
  const next = successors(rings);
  return (a: number, b: number): boolean => next[a] === b || next[b] === a;
}

/** The rings with a new corner for each cut. Sorts `cuts`. */
export function insertCuts(rings: Rings, cuts: Cut[]): Rings {
  cuts.sort((a, b) => a.edge - b.edge || a.along - b.along);
  const count = rings.count + cuts.length, moved = new Int32Array(rings.count + 1);
  const xy = new Float64Array(2 * count), sources = new Int32Array(count);
  for (let corner = 0, cut = 0, at = 0; corner < rings.count; moved[++corner] = at) {
    xy[2 * at] = rings.xy[2 * corner], xy[2 * at + 1] = rings.xy[2 * corner + 1];
    sources[at++] = rings.sources[corner];
    for (; cut < cuts.length && cuts[cut].edge === corner; cut++) {
      xy[2 * at] = cuts[cut].x, xy[2 * at + 1] = cuts[cut].y;
      sources[at++] = cuts[cut].source;
    }
  }
  return { xy, count, holes: Array.from(rings.holes, (start) => moved[start]), sources };
}
