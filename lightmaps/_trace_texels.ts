// Traces rounds over the texels. Whether a tile goes on depends on its own sums and on the pilot, so
// the result does not depend on shards, batches or checkpoints.
import { trackState } from "../lighting/checkpoint.ts";
import type { Stage } from "../lighting/stage.ts";
import { HALVES_RESULTS, traceAll } from "../tracer/tracer.ts";
import type { Pilot } from "./_run_pilot.ts";
import type { Tally } from "./_tally.ts";
import { type Job, roundTracer } from "./_trace_round.ts";

function texelsIn({ tiles, rounds }: Tally, round: number): Uint32Array {
  const list = new Uint32Array(tiles[tiles.length - 1] - tiles[0]);
  let count = 0;
  rounds.forEach((reached, tile) => {
    if (reached !== round) return;
    for (let texel = tiles[tile]; texel < tiles[tile + 1]; texel++) list[count++] = texel;
  });
  return list.subarray(0, count);
}

/** Fills a tally. */
export async function traceTexels(
  stage: Stage,
  { tally, pilot, bakeId, onProgress, ...job }: Job & {
    tally: Tally;
    pilot: Pilot;
    bakeId(): string;
    onProgress(fraction: number): void;
  },
): Promise<void> {
  const { plan: { rounds, average }, options } = job, { noise, signal } = options;
  const { sums, stride, tiles } = tally, trace = roundTracer(stage.tracer, job);
  // The round under way, and how many of its texels are done.
  const cursor = Uint32Array.of(1, 0);
  tally.rounds.fill(1);
  const save = trackState([cursor, tally.rounds, sums], bakeId, options);

  for (let shown = 0; cursor[0] < rounds.length; cursor.set([cursor[0] + 1, 0])) {
    const round = cursor[0],
      list = texelsIn(tally, round),
      done = rounds[round - 1],
      step = rounds[round] - done;
    if (!list.length) break;
    const spent = tally.rounds.reduce(
      (sum, reached, tile) =>
        sum + Math.min(rounds[reached], done) * (tiles[tile + 1] - tiles[tile]),
      0,
    );
    // With `noise`, the tiles that are left are taken to need twice as many samples again.
    const goal = Math.min(
      average ? 1.1 * rounds[round] : noise ? 3 * rounds[round] : Infinity,
      rounds.at(-1)!,
    );
    const expected = Math.max(
      spent + list.length * (goal - done),
      (average ?? 0) / 2 * sums.length / stride,
    );
    await traceAll(stage.tracer, {
      first: cursor[1],
      end: list.length,
      pathsPerItem: 2 * step,
      resultsPerItem: 2 * HALVES_RESULTS,
      signal,
      trace: (first, count) => trace(list.subarray(first, first + count), round),
      commit(first, added) {
        cursor[1] = first + added.length / stride;
        for (let i = first, from = 0; i < cursor[1]; i++) {
          for (let k = 0, at = (list[i] - tiles[0]) * stride; k < stride; k++) {
            sums[at + k] += added[from++];
          }
        }
        onProgress(shown = Math.max(shown, (spent + cursor[1] * step) / (expected + 1)));
        return save();
      },
    });
    if (round + 1 === rounds.length) break;
    tally.rounds.forEach((reached, tile) => {
      if (reached !== round) return;
      if (pilot.goesOn(tally, tile)) tally.rounds[tile]++;
    });
  }
}
