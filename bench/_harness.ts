// What the benchmarks share: timing in turns, and one way to print a ratio.

/** The least seconds that each job took. They take turns, so drift touches all alike. */
export async function race(jobs: (() => unknown)[], rounds = 5): Promise<number[]> {
  const best = jobs.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    for (const [i, job] of jobs.entries()) {
      const start = performance.now();
      await job();
      best[i] = Math.min(best[i], (performance.now() - start) / 1000);
    }
  }
  return best;
}

/** Prints our seconds beside a peer's for the same work, and how many times faster we are. */
export function report(
  title: string,
  { ours, theirs, peer }: { ours: number; theirs: number; peer: string },
): void {
  const time = (seconds: number) => `${Number((seconds * 1000).toPrecision(3))} ms`;
  const ratio = (theirs / ours).toFixed(2);
  console.log(`${title}: ${ratio}× ${peer} (${time(ours)} against ${time(theirs)})`);
}

/** The folder of real data, for the benchmarks that use it: `BENCH_DATA`, or `../shared`. */
export function dataFolder(): string {
  return Deno.env.get("BENCH_DATA") ?? `${import.meta.dirname}/../../shared`;
}
