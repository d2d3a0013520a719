// Learns a guide from a few rounds of trial paths, each of which follows what the last have found.
// The trials are the same on any back end and at any number of threads, so the guide is too.
import { CellTree } from "./_cell_tree.ts";
import { type Guide, MOST_CELLS } from "./_guide.ts";
import { withOwnPatches } from "./_split_batch.ts";
import { addVisits, Tally } from "./_tally.ts";
import { hash } from "./fingerprint.ts";
import { type Rows, WORK_RECORDS } from "./records.ts";
import type { Batch } from "./tracer.ts";

const { Item, Visit } = WORK_RECORDS, ITEM_WORDS = Item.rows * 4;
/** Trials are this share of a bake's paths, within limits; a smaller bake goes without. */
const SHARE = 1 / 32, LEAST_TRIALS = 1 << 14, MOST_TRIALS = 1 << 19;
/** The share of the trials that each round takes. */
const ROUNDS = [0.25, 0.25, 0.5];
const PATHS_PER_CALL = 4096, PATHS_PER_ITEM = 16;
const VISITS_PER_CELL = 2000;

/** What to learn from, and with what. */
export interface Lesson {
  /** Trials start from its items. */
  batch: Batch;
  /** Of the whole bake. */
  paths: number;
  rows: Rows;
  /** How many calls to keep under way. */
  depth: number;
  /** Gives the `Visit` records of a batch. */
  tryOut(batch: Batch): Promise<Float32Array>;
  /** Makes changes to `rows` known. */
  publish(): void;
}

/** The trials of one call. Successive ones step through the items by the golden ratio. */
function trialOf({ kind, items: all, patches }: Batch, call: number): Batch {
  const count = PATHS_PER_CALL / PATHS_PER_ITEM, items = new Uint32Array(count * ITEM_WORDS);
  for (let i = 0, at = 0; i < count; i++, at += ITEM_WORDS) {
    const number = call * count + i;
    const from = Math.floor(number * 0.6180339887498949 % 1 * all.length / ITEM_WORDS) * ITEM_WORDS;
    items.set(all.subarray(from, from + ITEM_WORDS), at);
    items[at + Item.offsets.seed] = hash(items[at + Item.offsets.seed] ^ hash(~number));
    items[at + Item.offsets.firstSample] = 0;
    items[at + Item.offsets.samples] = PATHS_PER_ITEM;
  }
  return { kind, ...withOwnPatches(items, patches), samples: PATHS_PER_ITEM };
}

/** Runs the trials, and writes the guide after each round. */
export async function learnGuide(guide: Guide, lesson: Lesson): Promise<void> {
  const trials = Math.min(lesson.paths * SHARE, MOST_TRIALS);
  if (trials < LEAST_TRIALS || !lesson.batch.items.length) return;
  let calls = 0, light = 0;
  async function* round(share: number): AsyncGenerator<Float32Array> {
    const pending: Promise<Float32Array>[] = [],
      end = calls + Math.ceil(trials * share / PATHS_PER_CALL);
    while (calls < end || pending.length) {
      while (calls < end && pending.length < lesson.depth) {
        pending.push(lesson.tryOut(trialOf(lesson.batch, calls++)));
        pending.at(-1)!.catch(() => {/* The failure is thrown where it is awaited. */});
      }
      yield await pending.shift()!;
    }
  }

  const first = [];
  for await (const part of round(ROUNDS[0])) first.push(part);
  const visits = first.reduce((total, { length }) => total + length / 4 / Visit.rows, 0) /
    ROUNDS[0];
  const tree = new CellTree(first, Math.min(Math.ceil(visits / VISITS_PER_CELL) || 1, MOST_CELLS));
  const { groups } = guide;
  const tallies = Array.from({ length: tree.cellCount }, () => new Tally(groups?.count ?? 0));
  for (const [i, share] of ROUNDS.entries()) {
    for await (const part of i ? round(share) : first.splice(0)) {
      light += addVisits(part, { tree, tallies, groups });
    }
    // Until some light is found, there is nothing to go by.
    if (!(light > 0)) continue;
    // A view has one exposure. Surfaces are seen at many: a dim hall must not be given up for its roof.
    const typical = light / calls / PATHS_PER_CALL * (lesson.batch.kind === "surfaces" ? 0.02 : 1);
    guide.write(lesson.rows, { tree, tallies, typical });
    lesson.publish();
  }
}
