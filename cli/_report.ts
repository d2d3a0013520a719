import { duration, note, print, warnings } from "./_terminal.ts";

/** What a command has done. */
export interface Outcome {
  /** A line such as "Baked 8 probes on cpu". */
  summary?: string;
  /** The paths of its results. */
  files: string[];
  /** Whether they were there already. */
  skipped?: boolean;
}

/** Prints what was written, for people or as JSON, and gives the exit code. */
export function report(
  { summary = "Up to date", files, skipped = false }: Outcome,
  { json, out }: { json?: boolean; out: string },
): number {
  const seconds = Math.round(performance.now()) / 1000;
  if (skipped) note(`Skipped: the inputs and flags are unchanged. --force bakes ${out} again`);
  if (json) print(JSON.stringify({ version: 1, out, files, skipped, summary, seconds, warnings }));
  else {
    print(skipped ? summary : `${summary} in ${duration(seconds)}`);
    for (const path of files) print(`  ${path}`);
  }
  return 0;
}
