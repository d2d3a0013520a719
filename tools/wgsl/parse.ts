// Parses the part of WGSL that the tracer's shading is written in: constants, structures and
// functions over scalars and vectors. Arrays, pointers and matrices are left out.

export type Expression =
  & { place: string }
  & (
    | { is: "number"; text: string }
    | { is: "name"; name: string }
    | { is: "unary"; operator: string; operand: Expression }
    | { is: "binary"; operator: string; left: Expression; right: Expression }
    | { is: "member"; of: Expression; name: string }
    | { is: "call"; name: string; generic?: string; args: Expression[] }
  );

export type Statement =
  | { is: "let" | "var"; name: string; value: Expression }
  | { is: "assign"; target: Expression; value: Expression }
  | { is: "call"; call: Expression }
  | { is: "if"; test: Expression; then: Statement[]; otherwise: Statement[] }
  | { is: "loop"; start?: Statement; test: Expression; step?: Statement; body: Statement[] }
  | { is: "break" }
  | { is: "return"; value?: Expression };

/** Names with their types. */
export type Fields = [name: string, type: string][];

export interface FunctionNode {
  parameters: Fields;
  result?: string;
  body: Statement[];
}

export interface Module {
  constants: Map<string, Expression>;
  structs: Map<string, Fields>;
  functions: Map<string, FunctionNode>;
}

const TOKEN =
  /\/\/.*|0x[\da-f]+[ui]?|\d+\.?\d*(?:e[-+]?\d+)?[fui]?|\w+|->|\+\+|&&|\|\||(?:<<|>>|[-+*/%&|^<>=!])=?|\S/g;
/** From the loosest to the tightest. */
const OPERATORS = ["||", "&&", "|", "^", "&", "== != < > <= >=", "<< >>", "+ -", "* / %"]
  .map((level) => level.split(" "));

class Parser {
  #tokens: { text: string; place: string }[];
  #at = 0;

  constructor(file: string, source: string) {
    this.#tokens = source.split("\n").flatMap((line, i) =>
      (line.match(TOKEN) ?? []).filter((text) => !text.startsWith("//"))
        .map((text) => ({ text, place: `${file}:${i + 1}` }))
    );
    this.#tokens.push({ text: "", place: `the end of ${file}` });
  }

  get #next(): { text: string; place: string } {
    return this.#tokens[this.#at];
  }

  #take(text: string): boolean {
    return this.#next.text === text && ++this.#at > 0;
  }

  #fail(wanted: string): never {
    throw new SyntaxError(`${this.#next.place}: expected ${wanted}, not "${this.#next.text}"`);
  }

  #expect(text: string): void {
    if (!this.#take(text)) this.#fail(`"${text}"`);
  }

  #name(): string {
    return /^[a-z]/i.test(this.#next.text) ? this.#tokens[this.#at++].text : this.#fail("a name");
  }

  #list<T>(open: string, close: string, item: () => T): T[] {
    const items: T[] = [];
    this.#expect(open);
    while (!this.#take(close)) {
      items.push(item());
      if (this.#next.text !== close) this.#expect(",");
    }
    return items;
  }

  #fields(open: string, close: string): Fields {
    return this.#list(open, close, () => [this.#name(), (this.#expect(":"), this.#name())]);
  }

  #between<T>(open: string, close: string, inner: () => T): T {
    this.#expect(open);
    const result = inner();
    this.#expect(close);
    return result;
  }

  #primary(): Expression {
    const { text, place } = this.#next;
    if (text === "(") return this.#between("(", ")", () => this.#expression());
    if (/^\d/.test(text) && this.#take(text)) return { is: "number", text, place };
    const name = this.#name();
    const generic = name === "bitcast" ? this.#between("<", ">", () => this.#name()) : undefined;
    if (this.#next.text !== "(") return { is: "name", name, place };
    const args = this.#list("(", ")", () => this.#expression());
    return { is: "call", name, generic, args, place };
  }

  #unary(): Expression {
    const { text: operator, place } = this.#next;
    if (this.#take("-") || this.#take("!") || this.#take("~")) {
      return { is: "unary", operator, operand: this.#unary(), place };
    }
    let of = this.#primary();
    while (this.#take(".")) of = { is: "member", of, name: this.#name(), place };
    return of;
  }

  #expression(level = 0): Expression {
    if (level === OPERATORS.length) return this.#unary();
    let left = this.#expression(level + 1);
    while (OPERATORS[level].includes(this.#next.text)) {
      const { text: operator, place } = this.#tokens[this.#at++];
      left = { is: "binary", operator, left, right: this.#expression(level + 1), place };
    }
    return left;
  }

  /** A statement that may also stand in the head of a `for`. */
  #simple(): Statement {
    const { text: is, place } = this.#next;
    if ((is === "let" || is === "var") && this.#take(is)) {
      return { is, name: this.#name(), value: (this.#expect("="), this.#expression()) };
    }
    const left = this.#unary(), { text } = this.#next;
    if (left.is === "call") return { is: "call", call: left };
    if (this.#take("=")) return { is: "assign", target: left, value: this.#expression() };
    if (!/^(\+\+|.+=)$/.test(text)) this.#fail("an assignment");
    this.#at++;
    const right: Expression = text === "++"
      ? { is: "number", text: "1", place }
      : this.#expression();
    const operator = text.slice(0, -1);
    return { is: "assign", target: left, value: { is: "binary", operator, left, right, place } };
  }

  #statement(): Statement {
    if (this.#take("if")) {
      const test = this.#expression(), then = this.#block();
      if (!this.#take("else")) return { is: "if", test, then, otherwise: [] };
      const otherwise = this.#next.text === "if" ? [this.#statement()] : this.#block();
      return { is: "if", test, then, otherwise };
    }
    if (this.#take("while")) return { is: "loop", test: this.#expression(), body: this.#block() };
    if (this.#take("for")) {
      const start = this.#between("(", ";", () => this.#simple()), test = this.#expression();
      const step = this.#between(";", ")", () => this.#simple());
      return { is: "loop", start, test, step, body: this.#block() };
    }
    const statement: Statement = this.#take("break")
      ? { is: "break" }
      : this.#take("return")
      ? { is: "return", value: this.#next.text === ";" ? undefined : this.#expression() }
      : this.#simple();
    this.#expect(";");
    return statement;
  }

  #block(): Statement[] {
    const statements: Statement[] = [];
    this.#expect("{");
    while (!this.#take("}")) statements.push(this.#statement());
    return statements;
  }

  declarations({ constants, structs, functions }: Module): void {
    while (this.#next.text) {
      if (this.#take("const")) {
        constants.set(this.#name(), this.#between("=", ";", () => this.#expression()));
      } else if (this.#take("struct")) {
        structs.set(this.#name(), this.#fields("{", "}"));
      } else {
        this.#expect("fn");
        const name = this.#name(), parameters = this.#fields("(", ")");
        const result = this.#take("->") ? this.#name() : undefined;
        functions.set(name, { parameters, result, body: this.#block() });
      }
    }
  }
}

/** Parses sources, given by their file names, into one module. */
export function parse(sources: Record<string, string>): Module {
  const module: Module = { constants: new Map(), structs: new Map(), functions: new Map() };
  for (const [file, source] of Object.entries(sources)) {
    new Parser(file, source).declarations(module);
  }
  return module;
}
