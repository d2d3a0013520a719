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
/**
 * Past this deviation of one sample, light comes from so few paths that a tile's own sums cannot tell
 * its noise; nor can those of a dark tile, which may have missed them all. Such tiles are treated
 * alike, or the unlucky ones would stay black.
 */
const WILD = 1.5;

/** What the trial has found. */
export interface Pilot {
  /** The light, summed over its channels, below which noise matters less. */
  floor: number;
  /** Whether a tile is to have another round. */
  goesOn(tally: Tally, tile: number): boolean;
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
  if (target) return { floor, goesOn: (tally, tile) => tally.noiseOf(tile, floor) > target };
  const deviationOf = (tally: Tally, tile: number): number => {
    const { light, error } = tally.measure(tile);
    return light > floor ? Math.min(error / light * Math.sqrt(tally.samplesOf(tile)), WILD) : WILD;
  };
  const weightOf = ({ tiles: [first, end] }: Tally) =>
    plan.repeats.subarray(first, end).reduce((sum, times) => sum + times, 0);
  const rate = findRate(
    tallies.map((tally) => ({ deviation: deviationOf(tally, 0), weight: weightOf(tally) })),
    plan,
  );
  return {
    floor,
    goesOn(tally, tile) {
      const deviation = deviationOf(tally, tile), samples = tally.samplesOf(tile);
      const next = 2 * plan.rounds[tally.rounds[tile] + 1];
      return deviation > CLEAN * Math.sqrt(samples) && rate * deviation > (samples + next) / 2;
    },
  };
}
