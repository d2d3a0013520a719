// How many paths each texel gets, and for which part of its light.
import type { Batch } from "../tracer/tracer.ts";
import { SLIVER } from "./_sites.ts";
import type { Survey } from "./_survey_texels.ts";
import type { TraceLightmapsOptions } from "./lightmap_options.ts";

/** The default samples for a million texels, and their bounds. Finer texels share more, so need fewer. */
const USUAL = 32, FEWEST = 16, MOST = 256;
/** How many times fewer or more than the average a tile may have. */
const LEAN = 4, RICH = 3;
/** Bounced light is smooth, so neighbours share it, and it gets one path for this many of the direct. */
const SHARING = 4;
const FIRST_ROUND = 4, LARGEST_ROUND = 128;

/** A part of the light, traced and denoised by itself. */
export interface Part {
  part: Batch["part"];
  /** It gets one of this many of a texel's samples. */
  divisor: number;
}

export interface Plan {
  parts: Part[];
  /** How many times over each texel is traced. */
  repeats: Uint8Array;
  /** The samples of each half of a texel at the end of each round, after a 0. */
  rounds: number[];
  /** The samples that texels are to have on average, if each tile takes as many as it needs. */
  average?: number;
  /** The paths of the whole bake; with `noise`, a guess. */
  paths: number;
}

/** The samples that a part has once its texel has so many. */
export function shareOf({ divisor }: Part, samples: number): number {
  return Math.ceil(samples / divisor);
}

/** For each texel, the size of the island that links join it to. */
function islandSizes(links: Uint32Array): Uint32Array {
  const count = links.length / 4,
    parents = new Uint32Array(count).map((_, i) => i),
    sizes = new Uint32Array(count);
  const rootOf = (texel: number): number => {
    while (parents[texel] !== texel) texel = parents[texel] = parents[parents[texel]];
    return texel;
  };
  for (let at = 0; at < links.length; at++) {
    const a = rootOf(at >> 2), b = rootOf(links[at] >> 3);
    parents[Math.max(a, b)] = Math.min(a, b);
  }
  for (let texel = 0; texel < count; texel++) sizes[rootOf(texel)]++;
  return sizes.map((_, texel) => sizes[rootOf(texel)]);
}

export function planSamples(
  { links, sites: { flags } }: Survey,
  options: TraceLightmapsOptions,
): Plan {
  const { denoise = true, noise, occlusion, bounces } = options,
    sizes = denoise ? islandSizes(links) : undefined;
  const repeats = flags.map((flag, texel) => {
    const size = sizes?.[texel] ?? Infinity;
    return flag & SLIVER ? 0 : size < 4 ? 4 : size < 24 ? 2 : 1;
  });
  const weight = repeats.reduce((sum, times) => sum + times, 0);
  const usual = Math.min(Math.max(USUAL * Math.sqrt(1e6 / weight), FEWEST), MOST);
  const average = denoise && !noise && !options.samples ? usual : undefined;
  const nearest = 2 ** Math.round(Math.log2(usual));
  const half = Math.ceil((options.samples ?? (noise ? 4096 : nearest * (average ? RICH : 4))) / 2);
  const first = average
    ? Math.max(nearest / LEAN / 2, FIRST_ROUND)
    : noise
    ? 2 * FIRST_ROUND
    : half;
  const rounds = [0];
  for (let done = 0; done < half; rounds.push(done)) {
    // Rounds double the samples. Those that are to meet an average add a quarter to a half.
    const step = average ? 2 ** Math.floor(Math.log2(done / 2)) : done;
    done = Math.min(done + Math.min(Math.max(step, first), LARGEST_ROUND), half);
  }
  const parts: Part[] = denoise && !occlusion && bounces !== 0
    ? [{ part: "direct", divisor: 1 }, { part: "bounced", divisor: SHARING }]
    : [{ part: undefined, divisor: 1 }];
  const paths = weight * (average ?? 2 * (noise ? Math.min(half, LARGEST_ROUND) : half));
  return { parts, repeats, rounds, average, paths };
}
