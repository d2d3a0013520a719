// Keeps a ground plane from taking the whole page.
import type { AtlasOptions } from "./atlas.ts";
import { type Surveyed, weightedArea } from "./_survey_instances.ts";

// Ground has so many times the area of all else, and each part of it is so many times as wide.
const AREA_RATIO = 32, REACH_RATIO = 3;
// It is this thin for its length, and covers its box so often at most: a slab does twice.
const THINNESS = 0.15, LAYERS = 4.5;

const NOWHERE = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];

function union(a: number[], b: number[]): number[] {
  return a.map((value, i) => i < 3 ? Math.min(value, b[i]) : Math.max(value, b[i]));
}

// The sides of a box, the longest first.
function sidesOf(bounds: number[]): number[] {
  return [0, 1, 2].map((i) => bounds[3 + i] - bounds[i]).sort((a, b) => b - a);
}

/**
 * Finds the largest instances that together are a sheet far wider than all the others, and lowers
 * their importance so that they get half the texels.
 */
export function restrainGround(instances: Surveyed[], { onWarning }: AtlasOptions): void {
  const order = [...instances.keys()].filter((i) => instances[i].area > 0)
    .sort((a, b) => instances[b].area - instances[a].area);
  const rests = [{ area: 0, bounds: NOWHERE }];
  for (const i of order.toReversed()) {
    const { area, bounds } = rests.at(-1)!, own = instances[i];
    rests.push({ area: area + weightedArea([own]), bounds: union(bounds, own.bounds) });
  }
  let bounds = NOWHERE, area = 0, weighted = 0, narrowest = Infinity;
  for (let count = 1; count < order.length; count++) {
    const last = instances[order[count - 1]], rest = rests[order.length - count];
    bounds = union(bounds, last.bounds), area += last.area, weighted += weightedArea([last]);
    narrowest = Math.min(narrowest, sidesOf(last.bounds)[1]);
    const [length, width, height] = sidesOf(bounds);
    if (height > THINNESS * length || area > LAYERS * length * width) return;
    if (weighted < AREA_RATIO * rest.area || last.area < rest.area) continue;
    if (narrowest < REACH_RATIO * sidesOf(rest.bounds)[0]) continue;
    const factor = Math.sqrt(rest.area / weighted);
    for (const i of order.slice(0, count)) {
      instances[i].importance *= factor;
      onWarning?.(
        `It is ground that would take nearly the whole page, so it gets ${factor.toPrecision(2)} ` +
          "of the others' density; make it smaller to sharpen its shadows",
        i,
      );
    }
    return;
  }
}
