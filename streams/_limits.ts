import { InputError } from "./input_error.ts";

/** The most bytes that are gathered in memory, unless an option says otherwise. */
export const DEFAULT_TOTAL_LIMIT = 2 ** 30;

/** The longest single value or line, unless an option says otherwise. */
export const DEFAULT_VALUE_LIMIT = 2 ** 28;

/** Gives back a limit, which may be `Infinity`, after refusing a negative one or NaN. */
export function checkLimit(limit: number, name = "limit"): number {
  if (!(limit >= 0)) throw new RangeError(`${name} must be 0 or more, not ${limit}`);
  return limit;
}

/** Gives back a count or position after refusing one that is too small or not whole. */
export function checkWhole(value: number, name: string, least = 0): number {
  if (!Number.isSafeInteger(value) || value < least) {
    throw new RangeError(`${name} must be a whole number, ${least} or more, not ${value}`);
  }
  return value;
}

/** The error for a whole input that is past its limit. */
export function tooLarge(limit: number, file: string | undefined): InputError {
  return new InputError(`larger than the limit of ${limit} bytes`, { file });
}
