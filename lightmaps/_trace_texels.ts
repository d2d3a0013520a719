// Traces rounds over the texels. With `noise`, each tile stops when it is clean, by its own sums
// alone, so the result does not depend on shards, batches or checkpoints.
import { trackState } from "../lighting/checkpoint.ts";
import type { Stage } from "../lighting/stage.ts";
import { hash } from "../tracer/fingerprint.ts";
import { HALVES_RESULTS, traceAll } from "../tracer/tracer.ts";
import { batchOf, gather, patchCutter } from "./_gather.ts";
import { type Plan, shareOf } from "./_plan_samples.ts";
import { BURIED, SLIVER } from "./_sites.ts";
import type { Survey } from "./_survey_texels.ts";
import type { Tally } from "./_tally.ts";
import type { TraceLightmapsOptions } from "./lightmap_options.ts";

const PILOT_TEXELS = 4096, PILOT_SAMPLES = 8;
/** Noise counts against at least this share of the mean light, lest dark hollows take all the time. */
const DARK = 0.1;

/** One bake. */
export interface Job {
  survey: Survey;
  plan: Plan;
  options: TraceLightmapsOptions;
}

/** Texels spread over the whole bake, whatever the shard. */
function pilotOf(
  { survey: { texels, sites }, options }: Job,
  samples: number,
): ReturnType<typeof batchOf> {
  const count = Math.min(PILOT_TEXELS, texels.count), share = texels.count / count;
  const spread = Array.from(
    { length: count },
    (_, i) => Math.floor((i + hash(i) / 2 ** 32) * share),
  );
  const open = spread.filter((texel) => !(sites.flags[texel] & (BURIED | SLIVER)));
  const draw = {
    seed: 1,
    samples,
    done: 0,
    total: samples,
    items: () => 1,
    withoutLights: options.indirect,
  };
  return batchOf(texels, patchCutter(texels, sites)(open.length ? open : spread), draw);
}

/** The light, summed over its channels, below which noise matters less. Call it before tracing. */
export async function findFloor(stage: Stage, job: Job): Promise<number> {
  const sums = await gather(stage.cpu, pilotOf(job, PILOT_SAMPLES));
  return DARK * sums.reduce((total, sum) => total + sum, 0) / (sums.length / 3 * PILOT_SAMPLES);
}

function texelsIn({ tiles, rounds }: Tally, round: number): Uint32Array {
  const list = new Uint32Array(tiles[tiles.length - 1] - tiles[0]);
  let count = 0;
  rounds.forEach((reached, tile) => {
    if (reached === round) {
      for (let texel = tiles[tile]; texel < tiles[tile + 1]; texel++) list[count++] = texel;
    }
  });
  return list.subarray(0, count);
}

/** Fills a tally. */
export async function traceTexels(
  stage: Stage,
  { tally, floor, bakeId, ...job }: Job & { tally: Tally; floor: number; bakeId(): string },
): Promise<void> {
  const { survey: { texels, sites }, plan: { parts, repeats, rounds, paths }, options } = job;
  const { noise, indirect: withoutLights, signal, onProgress } = options, { sums, stride } = tally;
  const cut = patchCutter(texels, sites),
    total = rounds.at(-1)!,
    items = (texel: number) => 2 * repeats[texel];
  // The round under way, and how many of its texels are done.
  const cursor = Uint32Array.of(1, 0);
  tally.rounds.fill(1);
  const save = trackState([cursor, tally.rounds, sums], bakeId, options);
  await stage.learn(pilotOf(job, 1), paths);

  for (let spent = 0; cursor[0] < rounds.length; cursor.set([cursor[0] + 1, 0])) {
    const round = cursor[0],
      list = texelsIn(tally, round),
      step = rounds[round] - rounds[round - 1];
    if (!list.length) break;
    // With `noise`, the tiles that are left are taken to need twice as many samples again.
    const ahead = (noise ? Math.min(3 * rounds[round], total) : total) - rounds[round - 1];
    if (!noise) spent = list.length * rounds[round - 1];
    await traceAll(stage.tracer, {
      first: cursor[1],
      end: list.length,
      pathsPerItem: 2 * step,
      resultsPerItem: 2 * HALVES_RESULTS,
      signal,
      async trace(first, count) {
        const gatherers = cut(list.subarray(first, first + count)),
          added = new Float32Array(count * stride);
        await Promise.all(parts.map(async (part, i) => {
          const done = shareOf(part, rounds[round - 1]),
            samples = shareOf(part, rounds[round]) - done;
          const seed = hash(hash((options.seed ?? 0) + 1) + i);
          const draw = {
            part: part.part,
            withoutLights,
            seed,
            samples,
            done,
            total: shareOf(part, total),
            items,
          };
          const results = await gather(stage.tracer, batchOf(texels, gatherers, draw));
          for (let k = 0, at = 0; k < count; k++) {
            const times = repeats[list[first + k]];
            for (let n = 0; n < 6 * times; n++) {
              added[k * stride + 6 * i + n % 6] += results[at++] / times;
            }
          }
        }));
        return added;
      },
      commit(first, added) {
        cursor[1] = first + added.length / stride;
        for (let i = first, from = 0; i < cursor[1]; i++) {
          for (let k = 0, at = (list[i] - tally.tiles[0]) * stride; k < stride; k++) {
            sums[at + k] += added[from++];
          }
        }
        onProgress?.((spent + cursor[1] * step) / (spent + list.length * ahead + 1));
        return save();
      },
    });
    spent += list.length * step;
    if (round + 1 === rounds.length) break;
    tally.rounds.forEach((reached, tile) => {
      if (reached === round && (!noise || tally.noiseOf(tile, floor) > noise)) tally.rounds[tile]++;
    });
  }
}
