// @internal Shared between modules; no part of the public API.

/** The brightest source: sums over many paths must still fit single precision. */
export const MOST_LIGHT = 1e24;

/** A source's strength, brought within what the tracer can add up. NaN is no light. */
export function boundedLight(value: number): number {
  return value > 0 ? Math.min(value, MOST_LIGHT) : 0;
}
