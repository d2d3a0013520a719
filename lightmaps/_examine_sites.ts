// A texel that is half under a wall gathers only where it is in the open, and on one side of the wall.
import type { Stage } from "../lighting/stage.ts";
import { neighbourFinder } from "./_neighbours.ts";
import { CORNER, FLAT, PATCH_WORDS, Patches } from "./_patches.ts";
import { addFan, askAll, type Rays, type Sights } from "./_sightlines.ts";
import {
  BURIED,
  CLEARANCE,
  COVERED,
  CROSSED,
  EXAMINED,
  FRINGED,
  hairOf,
  MOVED,
  type Sites,
  SLIVER,
} from "./_sites.ts";
import { ALL_SPOTS, keepSpots, SPOTS } from "./_spots.ts";
import type { Texels } from "./_texels.ts";

const FAN_RAYS = 6;
/** In texels, how far off the walls of a solid may be, and another that reaches into it. */
const FAN_REACH = 1000, NEAR = 3;
/** The spots that may become the anchor: those nearest to the corners of a square. */
const CANDIDATES = [0, 2, 14, 13];

/** Whether a fan of rays is within a solid: they meet backs, or what else reaches into the solid. */
function isInside(sights: Sights, first: number, size: number): boolean {
  let backs = 0, near = 0;
  for (let ray = first; ray < first + FAN_RAYS; ray++) {
    if (sights.metBack(ray)) backs++;
    else if (sights.isBlocked(ray) && sights.distance(ray) < NEAR * size) near++;
  }
  return backs >= FAN_RAYS - 1 || (backs >= 2 && backs + near === FAN_RAYS);
}

/** Flags the slivers and what is to be examined. Gives the texels that may be partly hidden. */
function findDivided(texels: Texels, { flags, coverage }: Sites): number[] {
  const around = neighbourFinder(texels), divided: number[] = [];
  for (let texel = 0; texel < texels.count; texel++) {
    if (coverage[texel] < 0.02 && around(texel).some((other) => coverage[other] > 0.2)) {
      flags[texel] |= SLIVER;
    }
  }
  for (let texel = 0; texel < texels.count; texel++) {
    if (!(flags[texel] & COVERED)) continue;
    flags[texel] |= BURIED;
    for (const other of around(texel)) {
      if (other >= 0 && !(flags[other] & COVERED)) flags[texel] |= FRINGED, flags[other] |= FRINGED;
    }
  }
  for (let texel = 0; texel < texels.count; texel++) {
    if (!(flags[texel] & (CROSSED | FRINGED)) || flags[texel] & SLIVER) continue;
    divided.push(texel);
    flags[texel] |= EXAMINED;
    for (const other of around(texel)) if (other >= 0) flags[other] |= EXAMINED;
  }
  return divided;
}

/** Finds the texels that are buried, and the spots of those that are partly so. */
export async function examineSites(
  stage: Stage,
  { texels, sites }: { texels: Texels; sites: Sites },
): Promise<void> {
  const { anchors, normals, sizes, flags, spots } = sites, divided = findDivided(texels, sites);
  const patches = new Patches(texels), from = new Float64Array(3), normal = new Float64Array(3);
  const loadSpots = (texel: number): void => {
    patches.count = 0;
    patches.add(texel, false);
    keepSpots(patches, ALL_SPOTS);
  };
  /** Sets `normal` to that of a spot, and `from` to a point above it. */
  const rise = (spot: number, height: number): void => {
    for (let k = 0, at = spot * PATCH_WORDS; k < 3; k++) {
      normal[k] = patches.rows.reals[at + FLAT + k];
      from[k] = patches.rows.reals[at + CORNER + k] + normal[k] * height;
    }
  };
  const fan = (texel: number, rays: Rays): void =>
    addFan(rays, { from, normal, count: FAN_RAYS, reach: FAN_REACH * sizes[texel] });

  await askAll(stage, {
    count: texels.count,
    ask(texel, rays) {
      if ((flags[texel] & (EXAMINED | BURIED | SLIVER)) !== EXAMINED) return;
      for (let k = 0; k < 3; k++) {
        from[k] = anchors[3 * texel + k], normal[k] = normals[3 * texel + k];
      }
      fan(texel, rays);
    },
    answer: (texel, sights) => flags[texel] |= isInside(sights, 0, sizes[texel]) ? BURIED : 0,
  });

  await askAll(stage, {
    count: divided.length,
    ask(i, rays) {
      const texel = divided[i], lift = CLEARANCE * sizes[texel];
      if (!(flags[texel] & BURIED)) return;
      loadSpots(texel);
      for (const spot of CANDIDATES) {
        rise(spot, hairOf(patches, sizes[texel]));
        rays.by(from, 0, normal[0] * lift, normal[1] * lift, normal[2] * lift);
        rise(spot, lift);
        fan(texel, rays);
      }
    },
    answer(i, sights) {
      const texel = divided[i], each = 1 + FAN_RAYS;
      const spot = CANDIDATES.find((_, k) =>
        !sights.isBlocked(k * each) && !isInside(sights, k * each + 1, sizes[texel])
      );
      if (spot === undefined) return;
      loadSpots(texel);
      rise(spot, CLEARANCE * sizes[texel]);
      anchors.set(from, 3 * texel);
      flags[texel] = flags[texel] & ~BURIED | MOVED;
    },
  });

  await askAll(stage, {
    count: divided.length,
    ask(i, rays) {
      const texel = divided[i], at = 3 * texel, lift = CLEARANCE * sizes[texel];
      if (flags[texel] & BURIED) return;
      loadSpots(texel);
      for (let spot = 0; spot < SPOTS; spot++) {
        rise(spot, 4 * hairOf(patches, sizes[texel]));
        rays.by(
          anchors,
          at,
          from[0] - anchors[at],
          from[1] - anchors[at + 1],
          from[2] - anchors[at + 2],
        );
        // The anchor may see under a cover that hovers.
        if (flags[texel] & FRINGED) {
          rays.by(from, 0, normal[0] * lift, normal[1] * lift, normal[2] * lift);
        }
      }
    },
    answer(i, sights) {
      // Even with all of them in sight, a strip along an edge may be hidden; so the spots are kept.
      const each = sights.count / SPOTS;
      for (let spot = 0; spot < SPOTS; spot++) {
        if (sights.isBlocked(spot * each) || sights.isBlocked(spot * each + each - 1)) continue;
        spots[divided[i]] |= 1 << spot;
      }
    },
  });
}
