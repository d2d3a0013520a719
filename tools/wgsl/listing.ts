// The AssemblyScript of one function as it is being written. Equal expressions are computed once,
// and what nothing uses is dropped.

/** One scalar of the source: a `v128` with a lane for each of four invocations. */
export interface Lanes {
  code: string;
  /** Whether all lanes are sure to be equal. */
  uniform: boolean;
  /** The value, if it is known already. */
  constant?: number;
  /** Set if it is `base` plus a constant, which a load takes for free. */
  sum?: { base: Lanes; offset: number };
}

interface Line {
  text: string;
  /** The line is needed only if this name is. */
  defines?: string;
}

const NAME = /\b_\d+\b/g;

export class Listing {
  #lines: Line[] = [];
  #known = new Map<string, string>();
  #names = 0;

  /** Names a value that never changes. `key` tells equal ones apart; by default its code does. */
  pure(code: string, key: string = code): string {
    if (!this.#known.has(key)) this.#known.set(key, this.variable(code));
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
    const known = new Map(this.#known), opening: Line = { text: `${head} {` };
    const start = this.#lines.push(opening);
    body();
    if (this.#lines.length - start < least) opening.text = "{";
    this.effect("}");
    this.#known = known;
  }

  toString(): string {
    const definitions = Map.groupBy(this.#lines, ({ defines }) => defines);
    const needed = new Set(definitions.get(undefined));
    for (const { text } of needed) {
      for (const name of text.match(NAME) ?? []) {
        for (const line of definitions.get(name)!) needed.add(line);
      }
    }
    return this.#lines.filter((line) => needed.has(line)).map(({ text }) => text).join("\n");
  }
}
