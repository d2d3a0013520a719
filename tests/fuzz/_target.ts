import type { Mutation } from "./_mutate.ts";

/** A parser, and how to make input for it. */
export interface Target {
  /** Files that it reads. */
  samples(): (string | Uint8Array)[] | Promise<(string | Uint8Array)[]>;
  mutate: Mutation;
  /** Parses a file, or throws. What it returns puts the result to use, which must not fail. */
  read(file: Uint8Array): Use | Promise<Use>;
  /** Whether an error is one that the parser promises. Default: an `InputError`. */
  refuses?(error: unknown): boolean;
}

type Use = () => unknown;
