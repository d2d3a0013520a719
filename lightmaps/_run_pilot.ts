// A trial on some tiles spread over the whole bake. It runs on the CPU, so every shard finds the same.
import type { Stage } from "../lighting/stage.ts";
import { hash } from "../tracer/fingerprint.ts";
import { batchOf, patchCutter } from "./_gather.ts";
import { BURIED, SLIVER } from "./_sites.ts";
import { Tally } from "./_tally.ts";
import { type Job, roundTracer } from "./_trace_round.ts";

const GUIDING_TEXELS = 4096, PILOT_TILES = 256;
/** Noise counts against at least this share of the median light, lest dark hollows take all the time. */
const DARK = 0.1;
/** No tile needs less noise than this, unless it is asked for. */
const CLEAN = 0.01;

/** What the trial has found. */
export interface Pilot {
  /** The light, summed over its channels, below which noise matters less. */
  floor: number;
  /** Whether a tile with this noise after so many samples is to have another round. */
  goesOn(noise: number, samples: number): boolean;
}

/** Up to `most` numbers, spread at random but evenly below `total`. */
function spread(total: number, most: number): number[] {
  const count = Math.min(most, total), first = (i: number) => Math.floor(i * total / count);
  return Array.from({ length: count }, (_, i) => first(i) + hash(i) % (first(i + 1) - first(i)));
}

/** Has the tracer learn where the texels' light comes from. */
function learn(stage: Stage, { survey: { texels, sites }, plan, options }: Job): Promise<void> {
  const some = spread(texels.count, GUIDING_TEXELS);
  const open = some.filter((texel) => !(sites.flags[texel] & (BURIED | SLIVER)));
  const draw = {
    seed: 1,
    samples: 1,
    first: 0,
    run: 1,
    items: () => 1,
    withoutLights: options.indirect,
  };
  return stage.learn(
    batchOf(texels, patchCutter(texels, sites)(open.length ? open : some), draw),
    plan.paths,
  );
}

/**
 * The sum of squared errors is least when each tile has samples in proportion to the deviation of one
 * of them. Gives the factor at which they have so many on average.
 */
function findRate(
  tiles: { deviation: number; weight: number }[],
  { rounds, average }: Job["plan"],
): number {
  const fewest = 2 * rounds[1], most = 2 * rounds.at(-1)!;
  const excess = (rate: number) =>
    tiles.reduce(
      (sum, { deviation, weight }) =>
        sum + weight * (Math.min(Math.max(rate * deviation, fewest), most) - average!),
      0,
    );
  let rate = 1;
  while (rate < 1e6 && excess(rate) < 0) rate *= 1.05;
  return rate;
}

export async function runPilot(stage: Stage, job: Job): Promise<Pilot> {
  const { survey: { texels: { tiles } }, plan, options: { noise: target } } = job;
  await learn(stage, job);
  if (!target && !plan.average) return { floor: 0, goesOn: () => true };
  const trace = roundTracer(stage.cpu, {
    ...job,
    options: { ...job.options, seed: ~(job.options.seed ?? 0) },
  });
  const tallies = await Promise.all(
    spread(tiles.length - 1, Math.min(PILOT_TILES, 16 + (tiles.length >> 3))).map(async (tile) => {
      const tally = new Tally(tiles.subarray(tile, tile + 2), plan);
      tally.sums.set(
        await trace(
          Array.from({ length: tiles[tile + 1] - tiles[tile] }, (_, i) => tiles[tile] + i),
          1,
        ),
      );
      tally.rounds[0] = 1;
      return tally;
    }),
  );
  const lit = Float32Array.from(tallies, (tally) => tally.measure(0).light).filter((light) =>
    light > 0
  ).sort();
  const floor = DARK * (lit[lit.length >> 1] ?? 0);
  if (target) return { floor, goesOn: (noise) => noise > target };
  const rate = findRate(
    tallies.map((tally) => ({
      deviation: tally.noiseOf(0, floor) * Math.sqrt(tally.samplesOf(0)),
      weight: plan.repeats.subarray(tally.tiles[0], tally.tiles[1]).reduce(
        (sum, times) => sum + times,
        0,
      ),
    })),
    plan,
  );
  // Another round doubles the samples, so it is worth it from √2 times as many.
  return {
    floor,
    goesOn: (noise, samples) => noise > CLEAN && rate * noise > Math.sqrt(2 * samples),
  };
}
