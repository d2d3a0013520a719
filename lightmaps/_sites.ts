// Where each texel is in the world, and whether other surfaces cross or cover it.
import type { Stage } from "../lighting/stage.ts";
import {
  CORNER,
  EDGE_U,
  EDGE_V,
  FLAT,
  IS_TRIANGLE,
  NORMAL,
  NORMAL_U,
  NORMAL_V,
  PATCH_WORDS,
  Patches,
  UNTIL,
} from "./_patches.ts";
import { askAll, type Rays } from "./_sightlines.ts";
import type { Texels } from "./_texels.ts";

/** It has next to none of its square, so its neighbours speak for it. */
export const SLIVER = 1;
/** Another surface stands on it. */
export const CROSSED = 2;
/** Something lies on its anchor, as a rug does on a floor. */
export const COVERED = 4;
/** It is crossed, at the edge of a cover, or beside such a texel, and has been looked at closely. */
export const EXAMINED = 8;
/** No part of it seems to be in the open. */
export const BURIED = 16;
/** Its middle is buried, and its anchor is now on a part that is not. */
export const MOVED = 32;
/** Something is in the way of lifting it to the smooth surface. */
export const GROUNDED = 64;
/** The edge of a cover is on it or beside it. */
export const FRINGED = 128;

/** In texels, how far above a surface rays pass, so as to clear its own bumps. */
export const CLEARANCE = 0.25;

export interface Sites {
  /** A point that stands for each texel, `CLEARANCE` above it. */
  anchors: Float32Array;
  /** The mean shading normal. */
  normals: Float32Array;
  /** The side of its square in the world. */
  sizes: Float32Array;
  coverage: Float32Array;
  flags: Uint8Array;
  /** The spots that it gathers at; 0 for its whole area. */
  spots: Uint16Array;
}

/** How far above the last texel of `patches` a point is surely off its surface. */
export function hairOf({ extent }: Patches, size: number): number {
  return Math.max(size * 1e-3, (extent[0] + extent[1] + extent[2]) * 2e-6);
}

/** Gives a function that describes a texel and adds its rays: one upwards, and two from corner to corner. */
function siteDescriber(
  texels: Texels,
  { anchors, normals, sizes, coverage }: Sites,
): (texel: number, rays: Rays) => void {
  const patches = new Patches(texels), middle = new Float64Array(3), normal = new Float64Array(3);
  const foot = new Float64Array(3),
    point = new Float64Array(3),
    ends = new Float64Array(12),
    reach = new Float64Array(4);
  return (texel, rays) => {
    patches.count = 0;
    patches.add(texel, false);
    const { words, reals } = patches.rows, end = patches.count * PATCH_WORDS;
    const size = sizes[texel] = Math.sqrt(patches.area / patches.coverage) || 0;
    coverage[texel] = patches.coverage;
    middle.fill(0), normal.fill(0);
    let largest = 0, main = 0;
    for (let at = 0, before = 0; at < end; before = reals[at + UNTIL], at += PATCH_WORDS) {
      const share = reals[at + UNTIL] - before, half = words[at + IS_TRIANGLE] ? 1 / 3 : 1 / 2;
      for (let k = 0; k < 3; k++) {
        point[k] = reals[at + CORNER + k] +
          (reals[at + EDGE_U + k] + reals[at + EDGE_V + k]) * half;
        middle[k] += share * point[k];
        normal[k] += share *
          (reals[at + NORMAL + k] + (reals[at + NORMAL_U + k] + reals[at + NORMAL_V + k]) * half);
      }
      if (share > largest) largest = share, main = at, foot.set(point);
    }
    const x = reals[main + FLAT],
      y = reals[main + FLAT + 1],
      z = reals[main + FLAT + 2],
      hair = hairOf(patches, size);
    // The middle of a curved texel is not on its surface.
    const off = (middle[0] - foot[0]) * x + (middle[1] - foot[1]) * y + (middle[2] - foot[2]) * z;
    if (Math.abs(off) < hair / 2) foot.set(middle);
    const length = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2) || 1,
      lift = Math.max(CLEARANCE * size, hair);
    for (let k = 0; k < 3; k++) {
      anchors[3 * texel + k] = foot[k] + reals[main + FLAT + k] * lift;
      normals[3 * texel + k] = normal[k] / length;
      foot[k] += reals[main + FLAT + k] * hair;
    }
    const up = Math.max(lift, 2 * patches.height);
    rays.by(foot, 0, x * up, y * up, z * up);

    // The corner that is farthest from the middle, and those farthest from it and to either side.
    reach.fill(-Infinity);
    for (let pass = 0; pass < 2; pass++) {
      const ax = ends[0] - middle[0], ay = ends[1] - middle[1], az = ends[2] - middle[2];
      const bx = y * az - z * ay, by = z * ax - x * az, bz = x * ay - y * ax;
      for (let at = 0; at < end; at += PATCH_WORDS) {
        for (let corner = 0; corner < 4 - words[at + IS_TRIANGLE]; corner++) {
          for (let k = 0; k < 3; k++) {
            point[k] = reals[at + CORNER + k] + reals[at + EDGE_U + k] * (corner & 1) +
              reals[at + EDGE_V + k] * (corner >> 1);
          }
          const dx = point[0] - middle[0], dy = point[1] - middle[1], dz = point[2] - middle[2];
          for (let way = pass; way < 1 + 3 * pass; way++) {
            const far = way === 0
              ? dx * dx + dy * dy + dz * dz
              : way === 1
              ? -(dx * ax + dy * ay + dz * az)
              : (dx * bx + dy * by + dz * bz) * (5 - 2 * way);
            if (far <= reach[way]) continue;
            reach[way] = far;
            ends[3 * way] = point[0], ends[3 * way + 1] = point[1], ends[3 * way + 2] = point[2];
          }
        }
      }
    }
    // A wall may stand just between two whole texels; but where a chart ends, one is to be expected.
    const stretch = patches.coverage > 0.999 ? 1.02 : 0.97;
    for (let i = 0; i < 12; i++) {
      ends[i] = middle[i % 3] + (ends[i] - middle[i % 3]) * stretch +
        reals[main + FLAT + i % 3] * lift;
    }
    rays.between(ends, 0, 1);
    rays.between(ends, 2, 3);
  };
}

/** Describes every texel, and flags those that are crossed, covered or grounded. */
export async function findSites(
  stage: Stage,
  { texels, onProgress }: { texels: Texels; onProgress(fraction: number): void },
): Promise<Sites> {
  const { count } = texels;
  const sites: Sites = {
    anchors: new Float32Array(3 * count),
    normals: new Float32Array(3 * count),
    sizes: new Float32Array(count),
    coverage: new Float32Array(count),
    flags: new Uint8Array(count),
    spots: new Uint16Array(count),
  };
  await askAll(stage, {
    count,
    ask: siteDescriber(texels, sites),
    answer(texel, sights) {
      if (texel % 4096 === 0) onProgress(texel / count);
      const lies = sights.distance(0) <= CLEARANCE * sites.sizes[texel];
      if (sights.isBlocked(0)) sites.flags[texel] |= GROUNDED | (lies ? COVERED : 0);
      if (sights.isBlocked(1) || sights.isBlocked(2)) sites.flags[texel] |= CROSSED;
    },
  });
  return sites;
}
