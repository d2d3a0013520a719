// Sixteen points that stand for a texel where something crosses it, so that some can be left out.
import {
  CORNER,
  EDGE_U,
  EDGE_V,
  IS_TRIANGLE,
  NORMAL,
  NORMAL_U,
  NORMAL_V,
  PATCH_WORDS,
  type Patches,
  UNTIL,
} from "./_patches.ts";

export const SPOTS = 16, ALL_SPOTS = 2 ** SPOTS - 1;

/** Replaces the patches of the last texel by those of its spots whose bits are set, as patches without size. */
export function keepSpots(patches: Patches, mask: number): void {
  const { first, count } = patches;
  let from = first * PATCH_WORDS, before = 0;
  for (let spot = 0; spot < SPOTS; spot++) {
    if (!(mask >> spot & 1)) continue;
    const at = patches.append(), { words, reals } = patches.rows;
    // A lattice: each row and each column of a 16 × 16 grid has one.
    const along = (spot + 0.5) / SPOTS, across = (spot * 7 % SPOTS + 0.5) / SPOTS;
    for (; reals[from + UNTIL] <= along; from += PATCH_WORDS) before = reals[from + UNTIL];
    const share = (along - before) / (reals[from + UNTIL] - before),
      isTriangle = words[from + IS_TRIANGLE];
    const u = isTriangle ? across * Math.sqrt(share) : share;
    const v = isTriangle ? (1 - across) * Math.sqrt(share) : across;
    words.copyWithin(at, from, from + PATCH_WORDS);
    for (let k = at; k < at + 3; k++) {
      reals[k + CORNER] += reals[k + EDGE_U] * u + reals[k + EDGE_V] * v;
      reals[k + NORMAL] += reals[k + NORMAL_U] * u + reals[k + NORMAL_V] * v;
      reals[k + EDGE_U] =
        reals[k + EDGE_V] =
        reals[k + NORMAL_U] =
        reals[k + NORMAL_V] =
          0;
    }
  }
  const kept = patches.count - count, { words, reals } = patches.rows;
  words.copyWithin(first * PATCH_WORDS, count * PATCH_WORDS, patches.count * PATCH_WORDS);
  for (let i = 0; i < kept; i++) reals[(first + i) * PATCH_WORDS + UNTIL] = (i + 1) / kept;
  patches.count = first + kept;
}
