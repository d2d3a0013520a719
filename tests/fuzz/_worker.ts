// Tries the inputs of one target. It runs in a worker, so that an endless loop can be ended.
import { InputError } from "../../streams/input_error.ts";
import { seededRandom } from "../_random.ts";
import { bytesOf } from "../loaders/_files.ts";
import type { Job, Report } from "./_fuzzer.ts";
import { pick } from "./_mutate.ts";
import type { Target } from "./_target.ts";
import { TARGETS } from "./_targets.ts";

const port = self as unknown as Worker;
const report = (message: Report) => port.postMessage(message);

/** Whether an input is read. Throws unless it is either of use or properly refused. */
async function attempt({ read, refuses }: Target, input: Uint8Array): Promise<boolean> {
  let use;
  try {
    use = await read(input);
  } catch (error) {
    if (refuses?.(error) ?? error instanceof InputError) return false;
    throw error;
  }
  await use();
  return true;
}

port.onmessage = async ({ data: { name, seed: first, rounds } }: MessageEvent<Job>) => {
  const target = TARGETS[name], samples = (await target.samples()).map(bytesOf);
  // Mutations of a sample that is itself refused would test nothing.
  for (const sample of samples) await (await target.read(sample))();
  for (let seed = first; seed < first + rounds; seed++) {
    const random = seededRandom(Math.imul(seed, 0x2c1b3c6d));
    const input = target.mutate(pick(samples, random), random);
    report({ type: "trying", seed, input });
    try {
      if (await attempt(target, input)) report({ type: "loaded" });
    } catch (error) {
      report({ type: "fault", problem: (error as Error)?.stack ?? String(error) });
    }
  }
  report({ type: "done" });
};
