// How good a bake has turned out, in words.
import type { ProbeBake } from "../lighting/bake_options.ts";
import { tableOfBake } from "../lighting/probe_bake.ts";
import { note, warn } from "./_terminal.ts";

/** What `--noise` asked for, if anything. */
type Goal = { noise?: number };

function percent(share: number): string {
  return share < 1e-6 ? "0%" : `${+(share * 100).toPrecision(2)}%`;
}

/** The noise of a cube map or of one probe, with a warning if it is above the goal. */
export function noiseText(noise: number, { noise: target }: Goal): string {
  if (target && noise > target) {
    warn(`the most paths allowed left a noise of ${percent(noise)}, not ${percent(target)}`);
  }
  return Number.isNaN(noise) ? "" : `, noise ${percent(noise)}`;
}

/** Tells of the probes that are worse than the goal, or else much worse than the others. */
function tellOfWorst(baked: ProbeBake, { noise: target }: Goal): void {
  const { noise, valid } = tableOfBake(baked), worst = `up to ${percent(baked.noise)}`;
  const count = target
    ? noise.reduce((count, level, i) => count + +(!!valid[i] && level > Math.fround(target)), 0)
    : baked.noisyProbes;
  if (!count) return;
  const some = `${count} of the ${valid.length} probes ${count === 1 ? "is" : "are"}`;
  if (target) {
    warn(
      `the most paths allowed left a noise of ${worst}, not ${
        percent(target)
      }: ${some} above it. Raise --directions to go on`,
    );
  } else {
    note(
      `${some} much noisier than the rest (${worst}), as happens where little light gets in. ` +
        "If that shows, --noise 0.05 --directions 131072 gives more paths to the noisy ones alone",
    );
  }
}

/** What was baked of probes. */
export function probesText(baked: ProbeBake, goal: Goal): string {
  const { valid } = tableOfBake(baked), count = valid.length;
  const invalid = count - valid.reduce((a, b) => a + b);
  const effort = `${invalid ? `${invalid} invalid, ` : ""}${
    Math.round(baked.paths / count)
  } paths each`;
  if (count === 1) return `1 probe (${effort}${noiseText(baked.noise, goal)})`;
  tellOfWorst(baked, goal);
  return `${count} probes (${effort}, typical noise ${percent(baked.typicalNoise)})`;
}
