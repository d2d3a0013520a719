import { pointItems, type Run } from "../tracer/items.ts";
import { trackState } from "./checkpoint.ts";
import { hash } from "../tracer/fingerprint.ts";
import { addToSh } from "./_light_records.ts";
import type { Place, Placer } from "./_place_probes.ts";
import { addRun, BLOCKS, finishProbe, foldBlocks, PROBE_SUMS } from "./_probe_sums.ts";
import type { Stage } from "./stage.ts";
import { PROBE_RESULTS, traceAll } from "../tracer/tracer.ts";

import type { TraceOptions } from "./bake_options.ts";
import type { ProbeGrid } from "./probe_set.ts";
import { maskOf, type PartTable, positionAt } from "./probe_table.ts";

/** Probes are placed and traced this many at a time, which bounds the memory beside the results. */
const GROUP = 1024;
/** The most samples in one item. */
const RUN_SAMPLES = 256;
/** The paths that a probe starts with when it is traced to a level of noise. */
const FIRST_ROUND = 1024;

/** Which probes to trace, and how well. */
export interface ProbeJob extends TraceOptions {
  first: number;
  end: number;
  directions: number;
  place: Placer;
  bakeId: () => string;
  grid?: ProbeGrid;
}

/** Learns from probes spread over the whole bake, so that every range of it has the same guide. */
export async function learnFromProbes(
  stage: Stage,
  { total, place, seed = 0, paths }: { total: number; place: Placer; seed?: number; paths: number },
): Promise<void> {
  const count = Math.min(total, GROUP), step = total / count;
  const places = await place(
    Array.from({ length: count }, (_, i) => Math.floor(i * step) + hash(i) % Math.floor(step)),
  );
  const runs = places.filter(({ valid }) => valid)
    .map(({ position }) => ({ point: stage.local(position), seed, first: 0, count: 0 }));
  await stage.learn({ kind: "probes", items: pointItems(runs), samples: 0 }, paths);
}

/** Traces a range of probes, a group at a time. Each round doubles the paths of the noisy ones. */
export async function traceProbes(
  stage: Stage,
  job: ProbeJob,
): Promise<Pick<PartTable, "sh" | "positions" | "valid" | "noise" | "sees"> & { paths: number }> {
  const { first, end, directions, noise: target = Infinity, signal, onProgress } = job;
  const count = end - first, seed = hash((job.seed ?? 0) + 1);
  const firstRound = job.noise ? Math.min(FIRST_ROUND, directions) : directions;
  const sh = new Float32Array(count * 27), noise = new Float32Array(count);
  const sums = new Float64Array(Math.min(count, GROUP) * PROBE_SUMS);
  // The group's first probe, the round, the next run of that round, and the paths so far.
  const cursor = new Float64Array(4), [START, ROUND, RUN, PATHS] = [0, 1, 2, 3];
  const save = trackState([cursor, sums, sh, noise], () => `${job.bakeId()}:${first}`, job);
  const sumsOf = (i: number): Float64Array => sums.subarray(i * PROBE_SUMS, (i + 1) * PROBE_SUMS);

  /** Traces the round's new blocks for the probes of the group that are listed. */
  async function traceRound(places: Place[], active: number[]): Promise<void> {
    const start = cursor[START], round = cursor[ROUND];
    const perBlock = firstRound * 2 ** round / BLOCKS, firstBlock = round ? BLOCKS / 2 : 0;
    const runsPerBlock = Math.ceil(perBlock / RUN_SAMPLES);
    const runsPerProbe = (BLOCKS - firstBlock) * runsPerBlock, runs = active.length * runsPerProbe;
    const points = places.map(({ position }) => stage.local(position));
    const runAt = (item: number): Run & { probe: number; block: number } => {
      const probe = active[Math.floor(item / runsPerProbe)];
      const block = firstBlock + Math.floor(item % runsPerProbe / runsPerBlock);
      const offset = item % runsPerBlock * RUN_SAMPLES;
      return {
        probe,
        block,
        point: points[probe],
        seed: hash(seed + first + start + probe),
        first: block * perBlock + offset,
        count: Math.min(RUN_SAMPLES, perBlock - offset),
      };
    };
    await traceAll(stage.tracer, {
      first: cursor[RUN],
      end: runs,
      pathsPerItem: Math.min(perBlock, RUN_SAMPLES),
      resultsPerItem: PROBE_RESULTS,
      signal,
      trace: (item, length) =>
        stage.tracer.trace({
          kind: "probes",
          items: pointItems(Array.from({ length }, (_, i) => runAt(item + i))),
          samples: Math.min(perBlock, RUN_SAMPLES),
        }),
      commit(_, results) {
        for (let at = 0; at < results.length; at += PROBE_RESULTS) {
          const { probe, block, count } = runAt(cursor[RUN]++);
          addRun(sums.subarray(probe * PROBE_SUMS + block * 27), results.subarray(at));
          cursor[PATHS] += count;
        }
        // How many rounds are to come is unknown, so each counts for a third of what is left.
        const part = cursor[RUN] / runs, inGroup = job.noise ? 1 - (2 / 3) ** (round + part) : part;
        onProgress?.((start + inGroup * places.length) / count);
        return save();
      },
    });
  }

  async function traceGroup(places: Place[]): Promise<void> {
    const start = cursor[START];
    const isNoisy = (i: number): boolean => places[i].valid && noise[start + i] > target;
    let active = [...places.keys()].filter((i) => !cursor[ROUND] || isNoisy(i));
    while (active.length) {
      await traceRound(places, active);
      const samples = firstRound * 2 ** cursor[ROUND];
      for (const i of active) {
        noise[start + i] = finishProbe(sumsOf(i), samples, sh.subarray((start + i) * 27));
        foldBlocks(sumsOf(i));
      }
      active = samples * 2 <= directions ? active.filter(isNoisy) : [];
      cursor.set([cursor[ROUND] + 1, 0], ROUND);
    }
    sums.fill(0);
    cursor.set([start + places.length, 0, 0]);
  }

  const positions = new Float64Array(count * 3), valid = new Uint8Array(count);
  const sees = new Uint32Array(count);
  for (let start = 0; start < count; start += GROUP) {
    const length = Math.min(GROUP, count - start);
    const places = await job.place(Array.from({ length }, (_, i) => first + start + i));
    if (cursor[START] === start) await traceGroup(places);
    places.forEach((place, i) => {
      positions.set(place.position, (start + i) * 3);
      valid[start + i] = +place.valid;
      if (place.sees) sees[start + i] = maskOf(job.grid!, first + start + i, place.sees);
    });
  }
  // This comes after the last checkpoint, or a resumed bake would add it again.
  for (let i = 0; job.direct && i < count; i++) {
    const lights = await stage.cpu.traceLights(stage.local(positionAt({ positions }, i)));
    addToSh(sh.subarray(i * 27, (i + 1) * 27), lights);
  }
  return { sh, positions, valid, noise, sees, paths: cursor[PATHS] };
}
