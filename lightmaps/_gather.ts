// Texels as the tracer's items.
import { hash } from "../tracer/fingerprint.ts";
import { viewRows, WORK_RECORDS } from "../tracer/records.ts";
import { type Batch, HALVES_RESULTS, type Tracer } from "../tracer/tracer.ts";
import { PATCH_WORDS, Patches } from "./_patches.ts";
import { GROUNDED, type Sites } from "./_sites.ts";
import { keepSpots } from "./_spots.ts";
import { placeInTile, type Texels } from "./_texels.ts";

const { Item } = WORK_RECORDS, ITEM_WORDS = 4 * Item.rows;

/** Texels with their patches. */
export interface Gatherers {
  texels: ArrayLike<number>;
  patches: Uint32Array;
  /** Texel i has the patches from `starts[i]` up to `starts[i + 1]`. */
  starts: Uint32Array;
  extents: Float32Array;
}

/** Which samples to trace. */
export interface Draw extends Pick<Batch, "part" | "withoutLights"> {
  seed: number;
  samples: number;
  /** Where in their sequence the samples of a tile start, and how far apart those of its texels are. */
  first: number;
  run: number;
  /** How many items a texel has. Each is an estimate of its own. */
  items(texel: number): number;
}

/** Gives a function that cuts the patches of some texels. Without `sites` they are whole and flat. */
export function patchCutter(all: Texels, sites?: Sites): (texels: ArrayLike<number>) => Gatherers {
  const patches = new Patches(all);
  return (texels) => {
    const starts = new Uint32Array(texels.length + 1),
      extents = new Float32Array(3 * texels.length);
    patches.count = 0;
    for (let i = 0; i < texels.length; i++) {
      const texel = texels[i];
      patches.add(texel, !!sites && !(sites.flags[texel] & GROUNDED));
      if (sites?.spots[texel]) keepSpots(patches, sites.spots[texel]);
      starts[i + 1] = patches.count;
      for (let k = 0; k < 3; k++) extents[3 * i + k] = patches.extent[k];
    }
    return {
      texels,
      starts,
      extents,
      patches: patches.rows.words.slice(0, patches.count * PATCH_WORDS),
    };
  };
}

/**
 * The batch for some texels. Those of a tile take runs of one Sobol sequence along their Z curve, so
 * that any square of them is as evenly sampled as one texel with all their samples (Ahmed and Wonka,
 * 2020). Each stays unbiased, and their errors cancel when the denoiser shares their light.
 */
export function batchOf(
  { x, y }: Texels,
  { texels, patches, starts, extents }: Gatherers,
  draw: Draw,
): Batch {
  const { samples, part, withoutLights } = draw,
    { offsets } = Item,
    run = 2 ** Math.ceil(Math.log2(draw.run));
  let count = 0;
  for (let i = 0; i < texels.length; i++) count += draw.items(texels[i]);
  const { words, reals } = viewRows(count * Item.rows);
  for (let i = 0, at = 0; i < texels.length; i++) {
    const texel = texels[i], tile = hash(draw.seed + (x[texel] >> 3 << 16 | y[texel] >> 3));
    for (let item = draw.items(texel); item--; at += ITEM_WORDS) {
      for (let k = 0; k < 3; k++) reals[at + offsets.origin + k] = extents[3 * i + k];
      words[at + offsets.seed] = hash(tile + item);
      words[at + offsets.firstSample] = placeInTile(x[texel], y[texel]) * run + draw.first;
      words[at + offsets.samples] = samples;
      words[at + offsets.firstPatch] = starts[i];
      words[at + offsets.patches] = starts[i + 1] - starts[i];
    }
  }
  return { kind: "surfaces", items: words, patches, samples, part, withoutLights };
}

/** Traces a batch. Gives each item's sum of irradiance, as three floats. */
export async function gather(tracer: Tracer, batch: Batch): Promise<Float32Array> {
  const results = batch.items.length ? await tracer.trace(batch) : [];
  const sums = new Float32Array(results.length / HALVES_RESULTS * 3);
  for (let at = 0, to = 0; at < results.length; at += HALVES_RESULTS) {
    for (let k = at; k < at + 3; k++) sums[to++] = results[k] + results[k + 4];
  }
  return sums;
}
