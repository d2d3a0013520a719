// Rings that touch along an edge, or with a corner on one, no longer do once they have been turned and
// rounded: they cross, or leave a gap. This finds such faces, and triangulates them as they were meant.
import { coincide } from "./_corner_sorter.ts";
import type { FlatFace } from "./_flat_face.ts";
import { orient } from "./_orient.ts";
import { placeOnSegment } from "./_point_tree.ts";
import { type Rings, ringsOf } from "./_rings.ts";
import { snapRings } from "./_snap_rings.ts";
import { sweepRings, type SweptRings } from "./_sweep_rings.ts";
import { touchReach } from "./_touch_reach.ts";

// More suspects than this are not asked one by one.
const MAX_SUSPECTS = 40;
// Snapping gives up beyond so many new corners and steps a corner: such a face is a tangle.
const CUTS = 4, VISITS = 400;

// Whether a corner is within reach of an edge, but not exactly on it.
function nearlyTouches(face: FlatFace, corner: number, reach: number): boolean {
  const { xy } = face, below = xy[2 * corner + 1] - reach, above = xy[2 * corner + 1] + reach;
  for (let ring = 0, start = 0; ring <= face.holes.length; start = face.ringEnd(ring++)) {
    for (let end = face.ringEnd(ring), a = end - 1, b = start; b < end; a = b++) {
      const from = xy[2 * a + 1], to = xy[2 * b + 1];
      if (from < below ? to < below : from > above && to > above) continue;
      const along = placeOnSegment(xy, a, b, corner, reach);
      if (!(along >= 0) || coincide(xy, a, corner) || coincide(xy, b, corner)) continue;
      if (along === 0 || along === 1 || orient(xy, a, b, corner) !== 0) return true;
    }
  }
  return false;
}

/**
 * Snaps and sweeps a face, if one of the suspects nearly touches an edge. What was valid stays so, and
 * more than the coordinates' precision is forgiven only if that makes the face valid.
 */
export function mendFace(
  face: FlatFace,
  { suspects, isValid }: { suspects: number[]; isValid: boolean },
): (SweptRings & { rings: Rings }) | undefined {
  // A lone ring in a plane of two axes is taken at its word.
  if (!face.hasArea || face.holes.length === 0 && !face.tilted) return;
  const { rounded, written } = touchReach(face), widest = isValid ? rounded : written;
  const isSuspect = (reach: number) =>
    suspects.length > MAX_SUSPECTS || suspects.some((corner) => nearlyTouches(face, corner, reach));
  if (!isSuspect(widest)) return;
  const limits = { maxCuts: CUTS * face.count, maxVisits: VISITS * face.count };
  let best;
  for (const reach of new Set([rounded, widest])) {
    const rings = (reach === widest || isSuspect(reach)) &&
      snapRings(ringsOf(face), { reach, ...limits });
    if (!rings) continue;
    const swept = { ...sweepRings(rings), rings };
    if (!swept.problem) return swept;
    if (!isValid && reach === rounded) best = swept;
  }
  return best;
}
