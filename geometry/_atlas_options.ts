// Checks the options of unwrapping, and fills in their defaults.
import type { AtlasOptions } from "./atlas.ts";

/** The options, complete. */
export interface AtlasSettings extends AtlasOptions {
  size: number;
  padding: number;
  maxPages: number;
  /** Free texels along a page's edges, so that a sampler that repeats does no harm. */
  margin: number;
  /** The texels a side that are left for charts. */
  room: number;
}

/** Throws unless an option is absent, or a whole number in a range. */
export function checkWhole(name: string, value: unknown, [least, most]: number[]): void {
  if (value === undefined) return;
  if (Number.isInteger(value) && Number(value) >= least && Number(value) <= most) return;
  const range = most < Infinity ? `from ${least} to ${most}` : `of ${least} or more`;
  throw new RangeError(`${name} must be a whole number ${range}, not ${value}`);
}

/** Throws unless an option is absent, or a finite number above 0. */
export function checkPositive(name: string, value: unknown): void {
  if (value === undefined || typeof value === "number" && value > 0 && value < Infinity) return;
  throw new RangeError(`${name} must be a number above 0, not ${value}`);
}

/** Throws for an option out of range. */
export function atlasSettings(options: AtlasOptions): AtlasSettings {
  const { size = 1024, padding = 2, maxPages = 64, onWarning = options.onNote } = options;
  checkWhole("size", size, [4, 16384]);
  checkWhole("padding", padding, [0, Math.min(size - 2, 64)]);
  checkWhole("maxPages", maxPages, [1, Infinity]);
  checkPositive("density", options.density);
  const margin = padding >> 1;
  return { ...options, size, padding, maxPages, onWarning, margin, room: size - 2 * margin };
}
