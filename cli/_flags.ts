// Command lines: `--name value`, `--name=value`, switches, and `--` before plain arguments.
import { UsageError } from "./_command.ts";

/** Turns a flag's text into its value, or gives `undefined` if it is not what `expected` says. */
export interface FlagType<T> {
  expected: string;
  parse(text: string, earlier?: T): T | undefined;
}

/** The flags of a command; `true` marks a switch. */
export type FlagTypes = Record<string, FlagType<unknown> | true>;

/** The values of the flags that were given. */
export type Flags<T extends FlagTypes> = {
  [Name in keyof T]?: T[Name] extends FlagType<infer Value> ? Value : boolean;
};

/** Splits a command line into its flags and its other arguments. */
export function parseFlags<T extends FlagTypes>(
  args: string[],
  types: T,
): { flags: Flags<T>; rest: string[] } {
  const flags: Record<string, unknown> = {}, rest: string[] = [];
  for (let i = 0; i < args.length; i++) {
    if (args[i] === "--") return { flags: flags as Flags<T>, rest: rest.concat(args.slice(i + 1)) };
    if (!args[i].startsWith("-")) {
      rest.push(args[i]);
      continue;
    }
    const [, flag, attached] = args[i].match(/^([^=]*)(?:=(.*))?$/s)!, name = flag.slice(2);
    const type = flag.startsWith("--") && Object.hasOwn(types, name) ? types[name] : undefined;
    if (!type) throw new UsageError(`unknown option ${flag}`);
    if (type === true) {
      if (attached !== undefined) throw new UsageError(`${flag} takes no value`);
      flags[name] = true;
      continue;
    }
    const text = attached ?? (args[i + 1]?.startsWith("--") ? undefined : args[++i]);
    if (text === undefined) throw new UsageError(`${flag} needs ${type.expected}`);
    flags[name] = type.parse(text, flags[name]);
    if (flags[name] === undefined) {
      throw new UsageError(`${flag} needs ${type.expected}, not "${text}"`);
    }
  }
  return { flags: flags as Flags<T>, rest };
}

/** A finite decimal number, or NaN. */
export function parseDecimal(text: string): number {
  const value = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** A flag of numbers between commas, all of which `test` must accept together. */
export function numbers<T extends number[] = number[]>(
  expected: string,
  test: (values: number[]) => boolean,
): FlagType<T> {
  return {
    expected,
    parse(text) {
      const values = text.split(",").map(parseDecimal);
      return !values.some(Number.isNaN) && test(values) ? values as T : undefined;
    },
  };
}

/** A flag of one number that `test` accepts. */
export function number(expected: string, test: (value: number) => boolean): FlagType<number> {
  const list = numbers(expected, (values) => values.length === 1 && test(values[0]));
  return { expected, parse: (text) => list.parse(text)?.[0] };
}

/** A flag of one whole number in a range. */
export function integer(low: number, high: number): FlagType<number> {
  const expected = `a whole number from ${low} to ${high}`;
  return number(expected, (value) => Number.isInteger(value) && value >= low && value <= high);
}

/** A flag that is one of a few words. */
export function choice<T extends string>(...words: T[]): FlagType<T> {
  return {
    expected: `one of ${words.join(", ")}`,
    parse: (text) => words.find((word) => word === text),
  };
}

/** A flag of any text but none. */
export function text(expected: string): FlagType<string> {
  return { expected, parse: (text) => text || undefined };
}

/** A flag that may be given many times. */
export function repeated<T>(type: FlagType<T>): FlagType<T[]> {
  return {
    expected: type.expected,
    parse(text, earlier = []) {
      const value = type.parse(text);
      return value === undefined ? undefined : [...earlier, value];
    },
  };
}
