// The edges along which a surface goes on in the world, but not on its page.
import { hash } from "../tracer/fingerprint.ts";
import { Facet } from "./_facet.ts";
import type { Surfaces } from "./_surfaces.ts";
import { dot, unit } from "./_vectors.ts";

/** Ends of edges that round to the same multiple of this share of a texel are one point. */
const WELD = 0.0173;
/** The cosine of the sharpest crease across which texels are neighbours. */
export const SHARPEST = 0.7;

/** One side of a seam. */
export interface SeamSide {
  page: number;
  /** Where the edge starts on the page, the step to its end, and the unit step off the triangle. */
  x: number;
  y: number;
  alongX: number;
  alongY: number;
  outX: number;
  outY: number;
}

export interface Seam {
  sides: [SeamSide, SeamSide];
  /** Whether both have the same normals, and so must have the same light. */
  smooth: boolean;
}

/** A table of the first element that was given with each key. */
function firstFinder(
  count: number,
  same: (a: number, b: number) => boolean,
): (element: number, key: number) => number {
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 2))).fill(-1),
    mask = slots.length - 1;
  return (element, key) => {
    let slot = hash(key) & mask;
    while (slots[slot] >= 0 && !same(slots[slot], element)) slot = slot + 1 & mask;
    return slots[slot] < 0 ? slots[slot] = element : slots[slot];
  };
}

function weld(positions: Float32Array, step: number): Uint32Array {
  const cells = new Int32Array(positions.length).map((_, i) => Math.round(positions[i] / step));
  const first = firstFinder(
    positions.length / 3,
    (a, b) =>
      cells[3 * a] === cells[3 * b] && cells[3 * a + 1] === cells[3 * b + 1] &&
      cells[3 * a + 2] === cells[3 * b + 2],
  );
  return new Uint32Array(positions.length / 3).map((_, i) =>
    first(i, hash(hash(cells[3 * i]) + cells[3 * i + 1]) + cells[3 * i + 2])
  );
}

/** The corner after another, around its triangle. */
function after(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

/** Finds the seams within and between all shapes. */
export function findSeams(surfaces: Surfaces, density: number): Seam[] {
  const { indices, places, charts, pages, turned } = surfaces,
    points = weld(surfaces.positions, WELD / density);
  const facet = new Facet(surfaces), seams: Seam[] = [];
  const chartAt = (corner: number) => charts[corner / 3 | 0];
  /** The corner at an end of an edge, which runs counter-clockwise around the side that is lit. */
  const endOf = (edge: number, end: number) => turned[chartAt(edge)] === end ? edge : after(edge);
  const pointAt = (edge: number, end: number) => points[indices[endOf(edge, end)]];
  const normalAt = (corner: number) => {
    facet.load(corner / 3 | 0);
    const { normals: n } = facet, at = corner % 3 * 3;
    return unit(at ? [n[0] + n[at], n[1] + n[at + 1], n[2] + n[at + 2]] : [n[0], n[1], n[2]]);
  };
  const sideOf = (edge: number, start: number): SeamSide => {
    const a = 2 * indices[endOf(edge, start)],
      b = 2 * indices[endOf(edge, 1 - start)],
      c = 2 * indices[after(after(edge))];
    const x = places[a], y = places[a + 1], alongX = places[b] - x, alongY = places[b + 1] - y;
    const scale = Math.sign(alongX * (places[c + 1] - y) - alongY * (places[c] - x)) /
      Math.hypot(alongX, alongY);
    return {
      page: pages[chartAt(edge)],
      x,
      y,
      alongX,
      alongY,
      outX: alongY * scale,
      outY: -alongX * scale,
    };
  };
  const samePlace = (a: number, b: number) =>
    places[2 * indices[a]] === places[2 * indices[b]] &&
    places[2 * indices[a] + 1] === places[2 * indices[b] + 1];

  // The edges between the same two points form a list. Only the last few are tried, as a mesh may have thousands.
  const low = (edge: number) => Math.min(points[indices[edge]], points[indices[after(edge)]]);
  const high = (edge: number) => Math.max(points[indices[edge]], points[indices[after(edge)]]);
  const first = firstFinder(indices.length, (a, b) => low(a) === low(b) && high(a) === high(b));
  const latest = new Int32Array(indices.length).fill(-1), earlier = new Int32Array(indices.length);
  for (let edge = 0; edge < indices.length; edge++) {
    if (low(edge) === high(edge)) continue;
    const head = first(edge, hash(low(edge)) + high(edge));
    earlier[edge] = latest[head];
    latest[head] = edge;
    for (let other = earlier[edge], tries = 8; other >= 0 && tries--; other = earlier[other]) {
      if (pointAt(edge, 0) !== pointAt(other, 1)) continue;
      const a = endOf(edge, 0), b = endOf(other, 1), c = endOf(edge, 1), d = endOf(other, 0);
      if (chartAt(edge) === chartAt(other) && samePlace(a, b) && samePlace(c, d)) break;
      const own = [normalAt(a), normalAt(c)];
      const agreement = Math.min(dot(own[0], normalAt(b)), dot(own[1], normalAt(d)));
      if (agreement < SHARPEST) continue;
      const sides: Seam["sides"] = [sideOf(edge, 0), sideOf(other, 1)];
      if (sides.every(({ outX, outY }) => outX || outY)) {
        seams.push({ sides, smooth: agreement > 0.998 });
      }
      break;
    }
  }
  return seams;
}
