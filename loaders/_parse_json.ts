import type { LoadContext } from "./_context.ts";
import { NumberScanner } from "./_number_scanner.ts";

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
      if (!innermost) return { at, expected: "nothing more" };
      if (!take(innermost)) return { at, expected: `"," or "${innermost}"` };
    }
  }
}

/** Parses JSON in UTF-8; a syntax error gives its line and column. */
export function parseJson(bytes: Uint8Array, context: LoadContext): unknown {
  const text = new TextDecoder().decode(bytes);
  try {
    return JSON.parse(text);
  } catch {
    const { at, expected } = findFault(text);
    const before = new TextEncoder().encode(text.slice(0, at));
    const reason = `expected ${expected}${at < text.length ? "" : ", but the file ends"}`;
    throw context.error(`bad JSON: ${reason}`, new NumberScanner(before).place(before.length));
  }
}
