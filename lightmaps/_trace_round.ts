import { hash } from "../tracer/fingerprint.ts";
import type { Tracer } from "../tracer/tracer.ts";
import { batchOf, gather, patchCutter } from "./_gather.ts";
import { type Plan, shareOf } from "./_plan_samples.ts";
import type { Survey } from "./_survey_texels.ts";
import { TILE_TEXELS } from "./_texels.ts";
import type { TraceLightmapsOptions } from "./lightmap_options.ts";

/** One bake. */
export interface Job {
  survey: Survey;
  plan: Plan;
  options: TraceLightmapsOptions;
}

/** Gives a function that traces one round of some texels, and gives their sums as a tally has them. */
export function roundTracer(
  tracer: Tracer,
  { survey: { texels, sites }, plan: { parts, repeats, rounds }, options }: Job,
): (list: ArrayLike<number>, round: number) => Promise<Float32Array> {
  const { indirect: withoutLights, denoise = true } = options, stride = 6 * parts.length;
  const cut = patchCutter(texels, sites), items = (texel: number) => 2 * repeats[texel];
  return async (list, round) => {
    const gatherers = cut(list), sums = new Float32Array(list.length * stride);
    await Promise.all(parts.map(async (part, i) => {
      const done = shareOf(part, rounds[round - 1]), samples = shareOf(part, rounds[round]) - done;
      // What is denoised is best even over each tile, and what is not, within each texel.
      const place = denoise
        ? { first: TILE_TEXELS * done, run: samples }
        : { first: done, run: shareOf(part, rounds.at(-1)!) };
      const seed = hash(hash((options.seed ?? 0) + 1) + i);
      const draw = { part: part.part, withoutLights, seed, samples, items, ...place };
      const results = await gather(tracer, batchOf(texels, gatherers, draw));
      for (let k = 0, at = 0; k < list.length; k++) {
        const times = repeats[list[k]];
        for (let n = 0; n < 6 * times; n++) {
          sums[k * stride + 6 * i + n % 6] += results[at++] / times;
        }
      }
    }));
    return sums;
  };
}
