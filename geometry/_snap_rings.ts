// Makes rings that touch but for rounding touch exactly: corners that are near each other move to one
// place, and an edge that passes near a corner gets a corner there.
import { PointTree } from "./_point_tree.ts";
import { type Cut, insertCuts, type Rings, successors } from "./_rings.ts";

/** How to snap. */
export interface SnapOptions {
  reach: number;
  /** Whether the corners in one place all come to stand for the first point among them. */
  weld?: boolean;
  /** The most new corners, and the most boxes to look at. */
  maxCuts: number;
  maxVisits?: number;
}

/** The snapped rings, or `undefined` past a limit. */
export function snapRings(rings: Rings, options: SnapOptions): Rings | undefined {
  const { reach, weld, maxCuts, maxVisits = Infinity } = options;
  const xy = rings.xy.slice(), sources = rings.sources.slice(), { count } = rings;
  const corners = sources.map((_, corner) => corner), leaders = new Int32Array(count).fill(-1);
  const all = new PointTree(rings.xy, corners.slice());
  for (const leader of corners.toSorted((a, b) => sources[a] - sources[b])) {
    if (leaders[leader] >= 0) continue;
    all.near(leader, leader, reach, (corner) => {
      if (leaders[corner] >= 0) return;
      leaders[corner] = leader;
      xy[2 * corner] = xy[2 * leader], xy[2 * corner + 1] = xy[2 * leader + 1];
      if (weld) sources[corner] = sources[leader];
    });
  }
  const places = new PointTree(xy, corners.filter((corner) => leaders[corner] === corner));
  const next = successors(rings), cuts: Cut[] = [];
  for (let edge = 0; edge < count; edge++) {
    // An edge that two rings share is searched the same way for both.
    const a = leaders[edge], b = leaders[next[edge]];
    places.near(Math.min(a, b), Math.max(a, b), reach, (corner, along) => {
      if (corner === a || corner === b) return;
      const x = xy[2 * corner], y = xy[2 * corner + 1];
      cuts.push({ edge, along: a < b ? along : -along, x, y, source: sources[corner] });
    });
    if (cuts.length > maxCuts || places.visits > maxVisits) return;
  }
  return insertCuts({ ...rings, xy, sources }, cuts);
}
