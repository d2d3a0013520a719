// How many paths each texel gets, and for which part of its light.
import type { Batch } from "../tracer/tracer.ts";
import { SLIVER } from "./_sites.ts";
import type { Survey } from "./_survey_texels.ts";
import type { TraceLightmapsOptions } from "./lightmap_options.ts";

/** A bake at the default settings has about this many paths, within the bounds for a texel. */
const DEFAULT_PATHS = 2 ** 25, FEWEST = 32, MOST = 256;
/** Bounced light is smooth, so neighbours share it, and it gets one path for this many of the direct. */
const SHARING = 4;
const FIRST_ROUND = 8, LARGEST_ROUND = 128;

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
  const affordable = Math.min(
    Math.max(2 ** Math.round(Math.log2(DEFAULT_PATHS / weight)), FEWEST),
    MOST,
  );
  const half = Math.ceil((options.samples ?? (noise ? 4096 : affordable * (denoise ? 1 : 4))) / 2),
    rounds = [0];
  for (let done = 0; done < half; rounds.push(done)) {
    done = Math.min(
      done + Math.min(noise ? Math.max(done, FIRST_ROUND) : Infinity, LARGEST_ROUND),
      half,
    );
  }
  const parts: Part[] = denoise && !occlusion && bounces !== 0
    ? [{ part: "direct", divisor: 1 }, { part: "bounced", divisor: SHARING }]
    : [{ part: undefined, divisor: 1 }];
  return {
    parts,
    repeats,
    rounds,
    paths: weight * 2 * (noise ? Math.min(half, LARGEST_ROUND) : half),
  };
}
