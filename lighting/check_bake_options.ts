// @internal Shared between modules; no part of the public API.
import type { TraceOptions } from "./bake_options.ts";

/** The limits of a bake's options. */
export const BAKE_LIMITS = {
  size: 2048,
  samples: 2 ** 24,
  directions: 2 ** 30,
  bounces: 1024,
  threads: 256,
  probes: 2 ** 20,
  reflections: 16,
  seed: 2 ** 32 - 1,
} as const;

/** Throws unless the value is missing or a whole number in a range. */
export function checkInteger(
  name: string,
  value: number | undefined,
  [low, high]: [number, number],
): void {
  if (value === undefined || (Number.isInteger(value) && value >= low && value <= high)) return;
  throw new RangeError(`${name} must be a whole number from ${low} to ${high}, not ${value}`);
}

/** Throws unless the value is three finite numbers. */
export function checkPoint(name: string, value: ArrayLike<number>): void {
  if (value?.length === 3 && Array.from(value).every(Number.isFinite)) return;
  throw new RangeError(`${name} must be three finite numbers, not ${value}`);
}

/** Throws for the first option that is out of range. */
export function checkTraceOptions(options: TraceOptions): void {
  checkInteger("bounces", options.bounces, [0, BAKE_LIMITS.bounces]);
  checkInteger("seed", options.seed, [0, BAKE_LIMITS.seed]);
  checkInteger("threads", options.threads, [1, BAKE_LIMITS.threads]);
  if (options.noise !== undefined && !(options.noise > 0)) {
    throw new RangeError(`noise must be above 0, not ${options.noise}`);
  }
  const { materials = "full", causticBlur = 0 } = options;
  if (materials !== "full" && materials !== "matte") {
    throw new RangeError(`materials must be full or matte, not ${materials}`);
  }
  if (!(causticBlur >= 0 && causticBlur <= 1)) {
    throw new RangeError(`causticBlur must be from 0 to 1, not ${causticBlur}`);
  }
  if (Array.isArray(options.sky)) {
    checkPoint("sky", options.sky);
    if (options.sky.some((value) => value < 0)) throw new RangeError("sky must not be negative");
  }
}
