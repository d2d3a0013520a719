// @internal Shared between modules; no part of the public API.
import { TextPosition } from "./_text_position.ts";
import { InputError } from "./input_error.ts";

const NOTHING_MORE = "nothing more";
const BLANKS = /[ \t\r\n]*/y;
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Finds the first fault of JSON. Engines word it differently, and often leave out the place. */
function findFault(text: string): { at: number; expected: string } {
  let at = 0;
  const match = (pattern: RegExp) => {
    pattern.lastIndex = at;
    return pattern.test(text) && (at = pattern.lastIndex) >= 0;
  };
  const take = (char: string) => match(BLANKS) && text[at] === char && ++at > 0;
  const restOfString = () => {
    while (text[at] !== '"') {
      if (text.charCodeAt(at) >= 32 && text[at] !== "\\") at++;
      else if (!match(ESCAPE)) return false;
    }
    return ++at > 0;
  };
  const closers: string[] = [];
  for (;;) {
    if (closers.at(-1) === "}") {
      if (!take('"') || !restOfString()) return { at, expected: "a name in double quotes" };
      if (!take(":")) return { at, expected: '":"' };
    }
    const closer = take("{") ? "}" : take("[") ? "]" : undefined;
    if (closer && !take(closer)) {
      closers.push(closer);
      continue;
    }
    if (!closer && take('"')) {
      if (!restOfString()) return { at, expected: "the end of the string" };
    } else if (!closer && !match(SCALAR)) return { at, expected: "a value" };
    while (!(match(BLANKS) && closers.length > 0 && take(","))) {
      const innermost = closers.pop();
      if (!innermost) return { at, expected: NOTHING_MORE };
      if (!take(innermost)) return { at, expected: `"," or "${innermost}"` };
    }
  }
}

/** What is wrong with a text that `JSON.parse` has refused, and where. */
function jsonFault(text: string): { reason: string; line: number; column: number } {
  const { at, expected } = findFault(text);
  const before = new TextEncoder().encode(text.slice(0, at)), position = new TextPosition();
  position.advance(before, 0, before.length);
  // The text may end inside a number, a word or an escape.
  const isCut = expected !== NOTHING_MORE && /^[\w.+\\-]{0,5}$/.test(text.slice(at, at + 6));
  const reason = `bad JSON: expected ${expected}${isCut ? ", but the file is cut short" : ""}`;
  return { reason, line: position.line, column: position.column };
}

/** Parses JSON; a syntax error is an `InputError` with its line and column. */
export function parseJson(text: string, file: string | undefined): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const { reason, ...place } = jsonFault(text);
    throw new InputError(reason, { file, cause, ...place });
  }
}
