// The flags of every command that bakes into a folder.
import { type FlagType, number, text } from "./_flags.ts";

/** One of the equal parts of a job. */
export interface Shard {
  /** From 1 to `count`. */
  index: number;
  count: number;
}

const shard: FlagType<Shard> = {
  expected: "k/n with k from 1 to n, such as 2/8",
  parse(text) {
    const [, index, count] = text.match(/^(\d{1,7})\/(\d{1,7})$/)?.map(Number) ?? [];
    return index >= 1 && index <= count ? { index, count } : undefined;
  },
};

export const RUN_FLAGS = {
  out: text("a folder"),
  force: true,
  json: true,
  shard,
  checkpoint: number("a number of seconds", (value) => value >= 0),
} as const;

/** Their lines of help. */
export const RUN_HELP = `  --out DIR         The folder to write to (default baked)
  --force           Bake though nothing has changed, and replace files that
                    Cubelight did not write
  --json            Print what was written as one line of JSON
  --shard K/N       Bake only part K of N, counted from 1, for "cubelight merge"
  --checkpoint S    Seconds between checkpoints (default 5). To resume a bake
                    that was stopped, run the same command again`;

/** A shard's share of so many items. It may be empty. */
export function shardRange({ index, count }: Shard, total: number): { first: number; end: number } {
  return { first: Math.floor((index - 1) * total / count), end: Math.floor(index * total / count) };
}
