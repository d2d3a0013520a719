// @internal Shared between modules; no part of the public API.
// For callers without a type checker: a message that names the option that is wrong.

/** What an option must be, in words and as a test. */
export type OptionType = readonly [expected: string, test: (value: unknown) => boolean];

/** The commonest types. */
export const BOOLEAN: OptionType = ["true or false", (value) => typeof value === "boolean"];
export const NUMBER: OptionType = ["a number", (value) => typeof value === "number"];
export const FUNCTION: OptionType = ["a function", (value) => typeof value === "function"];
export const LOCATION: OptionType = [
  "a path or a URL",
  (value) => typeof value === "string" || value instanceof URL,
];
export const SIGNAL: OptionType = [
  "an AbortSignal",
  (value) => typeof (value as AbortSignal).throwIfAborted === "function",
];

/** The type of an option that is one of a few words. */
export function oneOf(...words: string[]): OptionType {
  return [
    words.map((word) => `"${word}"`).join(" or "),
    (value) => words.includes(value as string),
  ];
}

/** Whether at most so many letters must be added, dropped, changed or swapped to turn `a` into `b`. */
function isWithin(edits: number, a: string, b: string): boolean {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  if (same === a.length && same === b.length) return true;
  if (edits === 0 || Math.abs(a.length - b.length) > edits) return false;
  const rest = (i: number, j: number) => isWithin(edits - 1, a.slice(same + i), b.slice(same + j));
  const swapped = a[same] === b[same + 1] && a[same + 1] === b[same];
  return rest(1, 0) || rest(0, 1) || rest(1, 1) || (swapped && rest(2, 2));
}

/** Whether a name is plainly meant as another. A short one is too easily another word, so only
 * a swap of its letters counts. */
function misspells(given: string, known: string): boolean {
  const [a, b] = [given, known].map((name) => name.toLowerCase().replace(/[-_]/g, ""));
  if (b.length >= 5) return isWithin(b.length < 11 ? 1 : 2, a, b);
  return isWithin(1, a, b) && [...a].sort().join() === [...b].sort().join();
}

function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 60));
  if (typeof value === "function") return "a function";
  return typeof value !== "object"
    ? String(value)
    : Array.isArray(value)
    ? "an array"
    : "an object";
}

/**
 * Throws a `TypeError` for an option of the wrong type, or for a misspelt one. Callers may pass an
 * object that holds much else, so a name counts as misspelt only if it is next to that of an option
 * that is not given, and its value would suit that option. `null` stands for none.
 */
export function checkOptions<T extends object>(
  options: T,
  types: Record<keyof T & string, OptionType>,
): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError(
      `The options must be an object, not ${options === null ? null : describe(options)}`,
    );
  }
  const given = options as Record<string, unknown>, known = Object.entries<OptionType>(types);
  const isGiven = (name: string) => given[name] !== undefined && given[name] !== null;
  for (const [name, [expected, test]] of known) {
    if (!isGiven(name) || test(given[name])) continue;
    throw new TypeError(`The option ${name} must be ${expected}, not ${describe(given[name])}`);
  }
  for (
    const name of Object.keys(given).filter((name) => !Object.hasOwn(types, name) && isGiven(name))
  ) {
    const meant = known.find(([other, [, test]]) =>
      !(other in given) && misspells(name, other) && test(given[name])
    );
    if (meant) throw new TypeError(`There is no option ${name}; did you mean ${meant[0]}?`);
  }
}
