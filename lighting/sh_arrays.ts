// @internal Shared between modules; no part of the public API.
// What the functions on spherical harmonics share: checks, and the last step of a projection.
import type { Vec3 } from "../geometry/mesh.ts";
import type { ProjectShOptions, Sh } from "./sh.ts";

/** The most bands that any function takes. */
export const MAX_BANDS = 16;

/** Refuses a band count that is not a whole number from 1 to 16. */
export function checkBands(bands: number): void {
  if (!Number.isInteger(bands) || bands < 1 || bands > MAX_BANDS) {
    throw new RangeError(`bands must be a whole number from 1 to ${MAX_BANDS}, not ${bands}`);
  }
}

/** Refuses a channel count other than 1 or 3. */
function checkChannels(channels: number): void {
  if (channels !== 1 && channels !== 3) {
    throw new RangeError(`channels must be 1 or 3, not ${channels}`);
  }
}

/** Refuses coefficients whose number does not fit their bands and channels. */
export function checkSh({ bands, channels, data }: Sh): void {
  checkBands(bands);
  checkChannels(channels);
  const expected = bands * bands * channels;
  if (data.length !== expected) {
    throw new RangeError(
      `${bands} bands of ${channels} channels need ${expected} numbers, not ${data.length}`,
    );
  }
}

/** Checks the options of a projection, and gives its band count. */
export function projectedBands({ bands = 3, channels = 3, scale = 1 }: ProjectShOptions): number {
  checkBands(bands);
  checkChannels(channels);
  if (!Number.isFinite(scale)) throw new RangeError(`scale must be finite, not ${scale}`);
  return bands;
}

/** The Rec. 709 luminance of a linear colour. */
export function luminance(red: number, green: number, blue: number): number {
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** Turns RGB sums, `stride` numbers apart, into the channels and scale that were asked for. */
export function finishSh(sums: ArrayLike<number>, options: ProjectShOptions, stride = 3): Sh {
  const { bands = 3, channels = 3, scale = 1 } = options;
  const data = new Float32Array(bands * bands * channels);
  for (let i = 0; i < bands * bands; i++) {
    const at = i * stride;
    if (channels === 1) data[i] = scale * luminance(sums[at], sums[at + 1], sums[at + 2]);
    else for (let c = 0; c < 3; c++) data[3 * i + c] = scale * sums[at + c];
  }
  return { bands, channels, data };
}

/** A copy with each band multiplied by its own factor. */
export function scaleBands(sh: Sh, factor: (band: number) => number): Sh {
  const { bands, channels } = sh;
  const data = Float32Array.from(sh.data);
  for (let band = 0; band < bands; band++) {
    const scale = factor(band);
    for (let i = band ** 2 * channels; i < (band + 1) ** 2 * channels; i++) data[i] *= scale;
  }
  return { bands, channels, data };
}

/** The direction at unit length. */
export function unitDirection(direction: ArrayLike<number>): Vec3 {
  const x = direction[0], y = direction[1], z = direction[2];
  const length = Math.hypot(x, y, z);
  if (!(length > 0 && length < Infinity)) {
    throw new RangeError(`A direction must be finite and not zero: ${x}, ${y}, ${z}`);
  }
  return [x / length, y / length, z / length];
}

/** Reports pixels that could not be used, if there were any. */
export function warnOfBadPixels(count: number, onWarning?: (message: string) => void): void {
  if (count === 0) return;
  onWarning?.(`${count} NaN or infinite ${count === 1 ? "pixel was" : "pixels were"} replaced`);
}
