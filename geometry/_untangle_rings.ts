// Puts a corner wherever rings touch or cross, until they meet only at corners.
import { crossingCoordinate, crossingPlace, findCrossings } from "./_find_crossings.ts";
import { type Cut, insertCuts, type Rings, successors } from "./_rings.ts";
import { snapRings } from "./_snap_rings.ts";

/** The points that corners stand for. Crossings are added to both lists. */
export interface Points {
  /** Two numbers a point, in the plane of the rings. */
  xy: number[];
  /** As the caller gave them. */
  positions: number[];
  dimensions: number;
}

/** The most corners that touching and crossing may add. */
export const MAX_ADDED = 2 ** 20;
// A rounded crossing bends its edges, which can then cross others. What is left after so many rounds
// is within rounding, and the sweep bends it away.
const MAX_ROUNDS = 8;

function cutsAt(crossings: [number, number][], rings: Rings, points: Points): Cut[] {
  const { xy, sources } = rings, next = successors(rings), { positions, dimensions } = points;
  return crossings.flatMap(([first, second]) => {
    const ends = [first, next[first], second, next[second]], along = crossingPlace(xy, ends);
    const [x, y] = [0, 1].map((k) => crossingCoordinate(ends.map((p) => xy[2 * p + k]), along));
    const source = points.xy.push(x, y) / 2 - 1;
    for (let k = 0; k < dimensions; k++) {
      const values = ends.map((corner) => positions[dimensions * sources[corner] + k]);
      positions.push(crossingCoordinate(values, along));
    }
    // By the rounded point, as the place found from nearly parallel edges differs for each.
    return [first, second].map((edge) => {
      const dx = xy[2 * next[edge]] - xy[2 * edge], dy = xy[2 * next[edge] + 1] - xy[2 * edge + 1];
      return { edge, along: (x - xy[2 * edge]) * dx + (y - xy[2 * edge + 1]) * dy, x, y, source };
    });
  });
}

/** Corners in one place stand for one point afterwards. `reach` is how near counts as touching. */
export function untangleRings(
  rings: Rings,
  { reach, ...points }: Points & { reach: number },
): Rings {
  const limit = rings.count + MAX_ADDED;
  for (let round = 0;; round++) {
    const snapped = snapRings(rings, { reach, weld: true, maxCuts: limit - rings.count });
    const crossings = snapped && findCrossings(snapped, (limit - snapped.count) / 2);
    if (!crossings) {
      throw new RangeError(
        `The rings cross and touch so often that it adds over ${MAX_ADDED} corners`,
      );
    }
    if (crossings.length === 0 || round === MAX_ROUNDS) return snapped;
    rings = insertCuts(snapped, cutsAt(crossings, snapped, points));
  }
}
