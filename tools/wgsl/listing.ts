// The AssemblyScript of one function as it is being written. Equal expressions are computed once,
// as late as may be, and what nothing uses is dropped.

/** One scalar of the source: a `v128` with a lane for each of four invocations. */
export interface Lanes {
  code: string;
  /** Whether all lanes are sure to be equal. */
  uniform: boolean;
  /** The value, if it is known already. */
  constant?: number;
  /** Of a test on the scene's features: the same test as a plain condition. */
  scalar?: string;
  /** Set if it is `base` plus a constant, which a load takes for free. */
  sum?: { base: Lanes; offset: number };
}

interface Line {
  text: string;
  /** The line is needed only if this name is. */
  defines?: string;
  /** Whether it may stand anywhere before its uses. */
  isPure?: boolean;
  /** The lines between its braces, if it has any. */
  body?: Line[];
}

const NAME = /\b_\d+\b/g;

function namesIn({ text }: Line): string[] {
  return text.match(NAME) ?? [];
}

function flatten(lines: Line[]): Line[] {
  return lines.flatMap((line) => line.body ? [line, ...flatten(line.body)] : line);
}

/** Moves what only one branch uses into that branch, so that it is not worked out for nothing. */
function sink(lines: Line[], needed: Set<Line>): Line[] {
  // For each name, the one branch that uses it from here on, or null if there are other uses.
  const users = new Map<string, Line | null>(), kept: Line[] = [];
  const note = (line: Line, user: Line | null): void => {
    for (const name of namesIn(line)) {
      users.set(name, users.has(name) && users.get(name) !== user ? null : user);
    }
  };
  for (const line of lines.toReversed()) {
    const user = line.isPure && users.get(line.defines!) || null;
    (user?.body ?? kept).unshift(line);
    note(line, user);
    const branch = line.text.startsWith("while") ? null : line;
    for (const inner of flatten(line.body ?? [])) if (needed.has(inner)) note(inner, branch);
  }
  return kept;
}

export class Listing {
  #lines: Line[] = [];
  #known = new Map<string, string>();
  #names = 0;

  /** Names a value that never changes. `key` tells equal ones apart; by default its code does. */
  pure(code: string, key: string = code): string {
    if (!this.#known.has(key)) {
      this.#known.set(key, this.variable(code));
      this.#lines.at(-1)!.isPure = true;
    }
    return this.#known.get(key)!;
  }

  /** Names the value that an expression has now. */
  variable(code: string): string {
    const name = `_${this.#names++}`;
    this.#lines.push({ text: `let ${name} = ${code};`, defines: name });
    return name;
  }

  assign(name: string, code: string): void {
    this.#lines.push({ text: `${name} = ${code};`, defines: name });
  }

  /** Adds a statement that is kept whatever uses it. */
  effect(text: string): void {
    this.#lines.push({ text });
  }

  /** Writes `head { body }`. A body shorter than `least` lines runs without the head. */
  block(head: string, body: () => void, least = 0): void {
    const known = new Map(this.#known), outer = this.#lines, inner: Line[] = this.#lines = [];
    body();
    outer.push({ text: flatten(inner).length < least ? "" : head, body: inner });
    this.#lines = outer;
    this.#known = known;
  }

  toString(): string {
    const definitions = Map.groupBy(flatten(this.#lines), ({ defines }) => defines);
    const needed = new Set(definitions.get(undefined));
    for (const line of needed) {
      for (const name of namesIn(line)) for (const used of definitions.get(name)!) needed.add(used);
    }
    const write = (lines: Line[]): string =>
      sink(lines.filter((line) => needed.has(line)), needed)
        .map(({ text, body }) => body ? `${text} {\n${write(body)}\n}` : text).join("\n");
    return write(this.#lines);
  }
}
