import { concatBytes, fromLatin1, words } from "./bytes.ts";
import { RangeEncoder } from "./_range_encoder.ts";
import { buildLevel, halfToFloat, halvesOfLogs, TOP } from "./decode_compact_hdr.ts";
import type { FloatImage } from "./image.ts";

/** The share of values that are corrected twice. */
const BRIGHT_SHARE = 0.002;
/** A correction is rounded towards none a little, which saves more than it costs. */
const ROUNDING = 0.4;

/** Levels of RGB light as the logarithms that a compact file is to come near. */
export interface LogLevels {
  levels: { image: FloatImage; logs: Uint16Array; bright: number }[];
  /** The light of a half of 1 is 2 to this power. */
  exponent: number;
}

/** Takes the logarithms of finite light that is not negative. */
export function toLogLevels(images: FloatImage[]): LogLevels {
  let peak = 0;
  for (const { data } of images) {
    for (let i = 0; i < data.length; i++) peak = Math.max(peak, data[i]);
  }
  const wanted = peak > 65504
    ? Math.ceil(Math.log2(peak / 65504))
    : peak > 0 && peak < 2 ** -6
    ? Math.floor(Math.log2(peak))
    : 0;
  const exponent = Math.max(-128, wanted);
  const levels = images.map((image) => {
    const { data } = image, logs = new Uint16Array(data.length / 3 * 4);
    const counts = new Uint32Array(TOP + 1);
    for (let i = 0, j = 0; i < data.length; i++, j += j % 4 === 2 ? 2 : 1) {
      const log = Math.round(1024 * (Math.log2(data[i]) + 25 - exponent));
      counts[logs[j] = Math.max(0, Math.min(TOP, log))]++;
    }
    let bright = TOP;
    for (let above = 0; (above += counts[bright]) <= BRIGHT_SHARE * data.length;) bright--;
    // Light that is merely even, as a white sky is, stays clear of the limit.
    return { image, logs, bright: bright + 256 };
  });
  return { levels, exponent };
}

/**
 * Writes a compact file with corrections of some `step`, and measures the mean error of its worst
 * level: of each value against itself, or of all against their sum, whichever is larger.
 */
export function writeCompact(
  { levels, exponent }: LogLevels,
  step: number,
): { file: Uint8Array<ArrayBuffer>; error: number } {
  const stream = new RangeEncoder(), fields: number[] = [];
  const lights = Float32Array.from(halvesOfLogs(), (bits) => halfToFloat(bits) * 2 ** exponent);
  // Below this, the halves themselves are coarse.
  const darkest = 2 ** (exponent - 17);
  let error = 0;
  for (const [index, { image: { width, height, depth, data }, logs, bright }] of levels.entries()) {
    // The smaller levels are cheap, and are shown enlarged.
    const level = { width, rows: height * depth, bright, step: Math.ceil(step / (index ? 3 : 1)) };
    fields.push(level.step | bright << 16);
    const built = buildLevel(level, (context, at, guess, unit) => {
      const exact = (logs[at] - guess) / unit;
      // Black is passed rather than missed, and so stays black.
      const units = logs[at] === 0
        ? Math.min(0, Math.floor(exact))
        : exact + (exact < 0 ? -ROUNDING : ROUNDING) | 0;
      stream.write(context, units);
      return units | 0;
    });
    let shares = 0, lit = 0, differences = 0, sum = 0;
    for (let i = 0, j = 0; i < data.length; i++, j += j % 4 === 2 ? 2 : 1) {
      if (data[i] < darkest) continue;
      const difference = Math.abs(lights[built[j]] - data[i]);
      shares += difference / data[i];
      differences += difference;
      sum += data[i];
      lit++;
    }
    if (lit) error = Math.max(error, shares / lit, differences / sum);
  }
  const { width, height, depth } = levels[0].image, body = stream.finish();
  const file = concatBytes([
    fromLatin1("CHDR"),
    Uint8Array.of(1, depth, levels.length, exponent),
    words(width, height, 20 + 4 * fields.length + body.length, ...fields),
    body,
  ]);
  return { file, error };
}
