// Compiles WGSL to AssemblyScript that runs four invocations at a time, one in each SIMD lane, as a
// GPU runs a warp. Every call is inlined, a branch narrows a mask of live lanes, and an assignment
// changes only those.
import { type Lanes, Listing } from "./listing.ts";
import { Memory } from "./memory.ts";
import { Operators } from "./operators.ts";
import type { Expression, FunctionNode, Module, Statement } from "./parse.ts";
import {
  adapt,
  constant,
  literal,
  mapParts,
  member,
  numeric,
  numericType,
  partsOf,
  settle,
  type Value,
} from "./values.ts";

/** A branch with fewer lines runs even if no lane takes it: that costs less than guessing wrong. */
const SHORT_BRANCH = 40;

/** A stretch of code with its own mask. */
interface Region {
  kind: "function" | "loop" | "branch";
  /** The variable that holds the mask, and a name for its present value. */
  variable: string;
  mask: string;
  outer?: Region;
}

interface Scope {
  /** A `var` has the region that it was declared in. */
  names: Map<string, { value: Value; region?: Region }>;
  region: Region;
  /** Takes what the function returns. */
  give(value: Value, region: Region): void;
}

/** Whether lanes may leave these statements early. */
function leaves(statements: Statement[], inLoop = false): boolean {
  return statements.some((s) =>
    s.is === "return" || (s.is === "break" && !inLoop) ||
    (s.is === "if" && leaves([...s.then, ...s.otherwise], inLoop)) ||
    (s.is === "loop" && leaves(s.body, true))
  );
}

/** Whether a test is known before the engine compiles it, so that one of its branches is dropped. */
function isSwitch(test: Expression): boolean {
  return test.is === "unary" ? isSwitch(test.operand) : test.is === "call" && test.name === "has";
}

class Compiler {
  readonly listing = new Listing();
  #operators = new Operators(this.listing);
  #memory = new Memory(this.listing);

  constructor(private readonly module: Module) {}

  #region(kind: Region["kind"], mask: string, outer?: Region): Region {
    const variable = this.listing.variable(mask);
    return { kind, variable, mask: this.listing.variable(variable), outer };
  }

  /** Takes note that lanes may have left a region. */
  #refresh(region: Region): void {
    region.mask = this.listing.variable(region.variable);
  }

  #copy(value: Value): Value {
    return mapParts(value, ({ code }) => ({ code: this.listing.variable(code), uniform: false }));
  }

  #construct(type: string, args: Value[]): Value {
    const fields = this.module.structs.get(type);
    if (fields) {
      if (args.length && args.length !== fields.length) throw new TypeError(`not a whole ${type}`);
      const field = (of: string, i: number): Value =>
        args.length ? this.#expect(args[i], of) : this.#construct(of, []);
      return { fields: new Map(fields.map(([name, of], i) => [name, field(of, i)])) };
    }
    const { scalar, size } = numericType(type)!;
    const given = args.flatMap((arg) => this.#operators.convert(numeric(arg), scalar).parts);
    const parts = given.length > 1 ? given : Array(size).fill(given[0] ?? constant(0, scalar));
    return this.#expect({ scalar, parts }, type);
  }

  #expect(value: Value, type: string): Value {
    const wanted = numericType(type);
    if (!wanted) return value;
    if (numeric(value).parts.length !== wanted.size) throw new TypeError(`expected a ${type}`);
    return adapt(numeric(value), wanted.scalar);
  }

  inline({ parameters, result, body }: FunctionNode, args: Value[], mask: string): Value | void {
    if (args.length !== parameters.length) throw new TypeError("wrong number of arguments");
    const names = new Map(
      parameters.map(([name, type], i) => [name, { value: this.#expect(args[i], type) }]),
    );
    const returnsEarly = leaves(body.slice(0, -1)) || body.at(-1)?.is !== "return";
    let given = result && returnsEarly ? this.#copy(this.#construct(result, [])) : undefined;
    let isFirst = true;
    const give = (value: Value, region: Region): void => {
      value = this.#expect(value, result!);
      if (!returnsEarly) return void (given = value);
      let inLoop = false;
      for (let r: Region | undefined = region; r; r = r.outer) inLoop ||= r.kind === "loop";
      this.#assign(given!, value, isFirst && !inLoop ? undefined : region.mask);
      // Where all lanes return together, no other value is left to keep.
      isFirst &&= region.kind === "function";
    };
    const region = { kind: "function" as const, variable: this.listing.variable(mask), mask };
    this.#statements(body, { names, region, give });
    return given;
  }

  #call(call: Expression & { is: "call" }, scope: Scope): Value | void {
    const { name, generic } = call, { mask } = scope.region;
    const args = call.args.map((arg) => this.#evaluate(arg, scope));
    if (name === "has") {
      const scalar = `(sceneFeatures() & ${partsOf(args[0])[0].constant}) != 0`;
      const code = this.listing.pure(`i32x4.splat(-i32(${scalar}))`);
      return { scalar: "bool", parts: [{ code, uniform: true, scalar }] };
    }
    const node = this.module.functions.get(name);
    if (node) return this.inline(node, args, mask);
    if (numericType(name) || this.module.structs.has(name)) return this.#construct(name, args);
    if (Memory.provides(name)) return this.#memory.call(name, args.map(numeric), mask);
    if (!generic) return this.#operators.builtin(name, args.map(numeric));
    const parts = partsOf(settle(args[0])).map(({ code, uniform }) => ({ code, uniform }));
    return this.#expect({ scalar: numericType(generic)!.scalar, parts }, generic);
  }

  /** What a name or a member of one stands for, and its region if it is a variable. */
  #locate(node: Expression, scope: Scope): { value: Value; region?: Region } {
    if (node.is === "member") {
      const { value, region } = this.#locate(node.of, scope);
      return { value: member(value, node.name), region };
    }
    if (node.is !== "name") return { value: this.#evaluate(node, scope) };
    if (node.name === "true" || node.name === "false") {
      return { value: { scalar: "bool", parts: [constant(+(node.name === "true"), "bool")] } };
    }
    const local = scope.names.get(node.name), global = this.module.constants.get(node.name);
    if (!local && !global) throw new TypeError(`${node.name} is not declared`);
    return local ?? { value: this.#evaluate(global!, { ...scope, names: new Map() }) };
  }

  #evaluate(node: Expression, scope: Scope): Value {
    const operand = (inner: Expression) => numeric(this.#evaluate(inner, scope));
    try {
      switch (node.is) {
        case "number":
          return literal(node.text);
        case "unary":
          return this.#operators.unary(node.operator, operand(node.operand));
        case "binary":
          return this.#operators.binary(node.operator, operand(node.left), operand(node.right));
        case "call":
          return this.#call(node, scope) ?? { fields: new Map() };
        default: {
          const { value, region } = this.#locate(node, scope);
          return region ? this.#copy(value) : value;
        }
      }
    } catch (error) {
      throw error instanceof TypeError ? new Error(`${node.place}: ${error.message}`) : error;
    }
  }

  #assign(target: Value, value: Value, mask: string | undefined): void {
    const parts = partsOf("parts" in target ? adapt(numeric(value), target.scalar) : value);
    if (parts.length !== partsOf(target).length) throw new TypeError("the sides differ in size");
    partsOf(target).forEach(({ code: name }, i) => {
      const { code } = parts[i];
      this.listing.assign(name, mask ? `v128.bitselect(${code}, ${name}, ${mask})` : code);
    });
  }

  #test(node: Expression, scope: Scope): Lanes {
    return numeric(this.#expect(this.#evaluate(node, scope), "bool")).parts[0];
  }

  #branch(test: Lanes, body: Statement[], scope: Scope, mask: string): void {
    if (!body.length || test.constant === 0) return;
    // A test that is the same in all lanes needs no mask, so its branch must truly be skipped.
    const region = test.uniform
      ? scope.region
      : this.#region("branch", `v128.and(${mask}, ${test.code})`, scope.region);
    this.listing.block(
      `if (${test.scalar ?? `v128.any_true(${test.uniform ? test.code : region.mask})`})`,
      () => this.#statements(body, { ...scope, region }),
      test.constant ? Infinity : test.uniform ? 0 : SHORT_BRANCH,
    );
    if (leaves(body)) this.#refresh(scope.region);
  }

  /** A counter that starts the same in all lanes stays so: only the loop's head may step it. */
  #loop({ start, test, step, body }: Statement & { is: "loop" }, outer: Scope): void {
    const region = this.#region("loop", outer.region.mask, outer.region);
    const scope = { ...outer, names: new Map(outer.names), region };
    const first = start?.is === "var" ? settle(this.#evaluate(start.value, outer)) : undefined;
    const counter = first && this.#copy(first);
    this.listing.block("while (true)", () => {
      this.#refresh(region);
      if (start?.is === "var") {
        const { uniform } = partsOf(first!)[0];
        const value = mapParts(this.#copy(counter!), (part) => ({ ...part, uniform }));
        scope.names.set(start.name, { value });
      }
      const { code } = this.#test(test, scope);
      this.listing.assign(region.variable, `v128.and(${region.mask}, ${code})`);
      this.#refresh(region);
      this.listing.effect(`if (!v128.any_true(${region.mask})) break;`);
      this.#statements(body, scope);
      if (step?.is !== "assign") return;
      const next = this.#evaluate(step.value, scope);
      if (partsOf(first!)[0].uniform && !partsOf(next)[0].uniform) {
        throw new Error(`${test.place}: a counter that starts alike must step alike`);
      }
      this.#assign(counter!, next, undefined);
    });
    if (leaves(body, true)) this.#refresh(outer.region);
  }

  #leave(from: Region, kind: Region["kind"]): void {
    for (let region = from;; region = region.outer!) {
      this.listing.assign(region.variable, `v128.andnot(${region.variable}, ${from.mask})`);
      if (region.kind === kind) return;
    }
  }

  #statement(statement: Statement, scope: Scope): void {
    const { region } = scope;
    switch (statement.is) {
      case "let":
      case "var": {
        const value = settle(this.#evaluate(statement.value, scope));
        const isVariable = statement.is === "var";
        scope.names.set(
          statement.name,
          isVariable ? { value: this.#copy(value), region } : { value },
        );
        return;
      }
      case "assign": {
        const target = this.#locate(statement.target, scope);
        if (!target.region) throw new Error(`${statement.target.place}: this is no variable`);
        const mask = target.region === region ? undefined : region.mask;
        return this.#assign(target.value, this.#evaluate(statement.value, scope), mask);
      }
      case "call":
        return void this.#evaluate(statement.call, scope);
      case "if": {
        const test = this.#test(statement.test, scope), { mask } = region;
        const [opposite] = this.#operators.unary("!", { scalar: "bool", parts: [test] }).parts;
        this.#branch(test, statement.then, scope, mask);
        return this.#branch(opposite, statement.otherwise, scope, mask);
      }
      case "loop":
        return this.#loop(statement, scope);
      case "break":
        return this.#leave(region, "loop");
      case "return":
        if (statement.value) scope.give(this.#evaluate(statement.value, scope), region);
        return this.#leave(region, "function");
    }
  }

  #statements(statements: Statement[], outer: Scope): void {
    const scope = { ...outer, names: new Map(outer.names) };
    for (const [i, statement] of statements.entries()) {
      if (
        statement.is === "if" && isSwitch(statement.test) && statement.then.at(-1)?.is === "return"
      ) {
        const otherwise = [...statement.otherwise, ...statements.slice(i + 1)];
        return this.#statement({ ...statement, otherwise }, scope);
      }
      this.#statement(statement, scope);
      if (i === statements.length - 1 || !leaves([statement])) continue;
      const rest = (): void => this.#statements(statements.slice(i + 1), scope);
      this.listing.block(`if (v128.any_true(${scope.region.mask}))`, rest);
      return this.#refresh(scope.region);
    }
  }
}

/**
 * Gives AssemblyScript that exports `name(job, count)` for each entry. It runs the WGSL function
 * `name(job: u32, index: u32)` for every index below `count`. `header` imports what the code calls:
 * `SCENE_ADDRESS`, `sceneFeatures` (for `has`), `spareRows`, `claimLanes`, `quotients` and `reverseLanes`.
 */
export function compile(module: Module, entries: string[], header: string): string {
  const functions = entries.map((name) => {
    const compiler = new Compiler(module), { listing } = compiler;
    const argument = (code: string, uniform: boolean): Value => (
      { scalar: "u32", parts: [{ code: listing.pure(code), uniform }] }
    );
    const index = argument("i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3))", false);
    const mask = listing.pure(`i32x4.lt_s(${partsOf(index)[0].code}, i32x4.splat(count))`);
    compiler.inline(module.functions.get(name)!, [argument("i32x4.splat(job)", true), index], mask);
    return `export function ${name}(job: u32, count: u32): void {
      for (let first: u32 = 0; first < count; first += 4) {\n${listing}\n}\n}`;
  });
  // An engine builds a constant vector in several steps, but loads one in a single step.
  const constants: string[] = [];
  const code = functions.join("\n").replace(/(?<!\.)splat\((-?\d+)\)/g, (_, bits) => {
    if (bits === "0") return "i32x4(0, 0, 0, 0)";
    if (!constants.includes(bits)) constants.push(bits);
    return `v128.load(CONSTANTS + ${constants.indexOf(bits) * 16})`;
  });
  const table = constants.flatMap((bits) => [bits, bits, bits, bits]).join(", ");
  return `${header}\nconst CONSTANTS: usize = memory.data<i32>([${table}], 16);\n${code}\n`;
}
