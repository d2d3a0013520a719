import type { ReflectionPlace } from "./reflection_manifest.ts";

/**
 * The index of the reflection for a thing at a point: the nearest of those whose room holds the
 * point, else the nearest that has no room, else that of the nearest room. −1 if there are none.
 *
 * @example
 * ```ts
 * import { chooseReflection, type ReflectionPlace } from "@cubelight/std/lighting";
 * import { assertEquals } from "@std/assert";
 *
 * const outside: ReflectionPlace = { position: [5, 1, 0] };
 * const hall: ReflectionPlace = { position: [1, 1, 1], box: { min: [0, 0, 0], max: [4, 3, 4] } };
 * assertEquals(chooseReflection([outside, hall], [3.9, 1, 0.5]), 1);
 * ```
 */
export function chooseReflection(places: ReflectionPlace[], point: ArrayLike<number>): number {
  const reach = (min: number[], max: number[]): number =>
    Math.hypot(...min.map((low, i) => Math.max(low - point[i], point[i] - max[i], 0)));
  let best = -1, bestRank = 3, bestAway = Infinity;
  places.forEach(({ position, box }, index) => {
    const outside = box ? reach(box.min, box.max) : 0, rank = box ? outside && 2 : 1;
    const away = outside || (position ? reach(position, position) : Infinity);
    if (rank < bestRank || rank === bestRank && away < bestAway) {
      [best, bestRank, bestAway] = [index, rank, away];
    }
  });
  return best;
}
