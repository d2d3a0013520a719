// WGSL's operators and built-in functions on four lanes at a time.
import type { Lanes, Listing } from "./listing.ts";
import { adapt, constant, type Numeric, type Scalar, settle, unify, zip } from "./values.ts";

const ARITHMETIC: Record<string, string> = { "+": "add", "-": "sub", "*": "mul", "/": "div" };
const LOGIC: Record<string, string> = {
  "&": "and",
  "&&": "and",
  "|": "or",
  "||": "or",
  "^": "xor",
};
const COMPARISONS: Record<string, string> = {
  "==": "eq",
  "!=": "ne",
  "<": "lt",
  ">": "gt",
  "<=": "le",
  ">=": "ge",
};

function fold(operator: string, a: number, b: number, scalar: Scalar): number | undefined {
  const isWhole = scalar !== "f32" && scalar !== "float";
  if (operator === "*") return scalar === "u32" || scalar === "i32" ? Math.imul(a, b) : a * b;
  if (operator === "/") return isWhole ? Math.trunc(a / b) : a / b;
  return {
    "==": +(a === b),
    "!=": +(a !== b),
    "+": a + b,
    "-": a - b,
    "<<": a << b,
    "|": a | b,
    "&": a & b,
  }[operator];
}

export class Operators {
  constructor(private readonly listing: Listing) {}

  /** Calls an instruction on whole vectors. */
  apply(instruction: string, ...args: Lanes[]): Lanes {
    const code = this.listing.pure(`${instruction}(${args.map(({ code }) => code).join(", ")})`);
    return { code, uniform: args.every(({ uniform }) => uniform) };
  }

  #scalarBinary(operator: string, a: Lanes, b: Lanes, scalar: Scalar): Lanes {
    if (a.constant !== undefined && b.constant !== undefined) {
      const folded = fold(operator, a.constant, b.constant, scalar);
      if (folded !== undefined) return constant(folded, operator in COMPARISONS ? "bool" : scalar);
    }
    const isReal = scalar === "f32", shape = isReal ? "f32x4" : "i32x4";
    const sign = isReal ? "" : scalar === "u32" ? "_u" : "_s";
    if (operator === "*" && (a.constant === 1 || b.constant === 1)) return a.constant === 1 ? b : a;
    if (operator === "+" && !isReal && (a.constant ?? b.constant) !== undefined) {
      const [other, known] = a.constant === undefined ? [a, b] : [b, a];
      const { base, offset } = other.sum ?? { base: other, offset: 0 };
      const total = offset + known.constant!;
      const added = total ? this.apply("i32x4.add", base, constant(total, scalar)) : base;
      return { ...added, sum: { base, offset: total } };
    }
    if (operator in LOGIC) return this.apply(`v128.${LOGIC[operator]}`, a, b);
    if (operator in COMPARISONS) {
      return this.apply(
        `${shape}.${COMPARISONS[operator]}${/^[=!]/.test(operator) ? "" : sign}`,
        a,
        b,
      );
    }
    if (operator === "<<" || operator === ">>") {
      if (!b.uniform) throw new TypeError("all lanes must shift by the same count");
      const count = { ...b, code: `${b.constant ?? `i32x4.extract_lane(${b.code}, 0)`}` };
      return this.apply(operator === "<<" ? "i32x4.shl" : `i32x4.shr${sign}`, a, count);
    }
    if (operator === "/" && scalar === "u32") return this.apply("quotients", a, b);
    if (operator in ARITHMETIC && (isReal || operator !== "/")) {
      return this.apply(`${shape}.${ARITHMETIC[operator]}`, a, b);
    }
    throw new TypeError(`${operator} is not supported for ${scalar}`);
  }

  /** Both sides of `&&` and `||` are always worked out, so neither may guard a load. */
  binary(operator: string, left: Numeric, right: Numeric): Numeric {
    const isShift = operator === "<<" || operator === ">>";
    const sides = isShift ? [left, adapt(right, "u32")] : unify([left, right]);
    const { scalar } = sides[0];
    const parts = zip(sides, (a, b) => this.#scalarBinary(operator, a, b, scalar));
    return { scalar: operator in COMPARISONS ? "bool" : scalar, parts };
  }

  unary(operator: string, { scalar, parts }: Numeric): Numeric {
    const negate = scalar === "f32" ? "f32x4.neg" : "i32x4.neg";
    return {
      scalar,
      parts: parts.map((part) =>
        operator !== "~" && part.constant !== undefined
          ? constant(operator === "-" ? -part.constant : +!part.constant, scalar)
          : {
            ...this.apply(operator === "-" ? negate : "v128.not", part),
            scalar: part.scalar && `!(${part.scalar})`,
          }
      ),
    };
  }

  /** The same numbers in another type. */
  convert(value: Numeric, scalar: Scalar): Numeric {
    const from = value.scalar;
    const parts = value.parts.map((part) => {
      if (part.constant !== undefined) return constant(part.constant, scalar);
      if (from === "bool") return this.apply("v128.and", part, constant(1, scalar));
      if ((from === "f32") === (scalar === "f32")) return part;
      return from === "f32"
        ? this.apply(`i32x4.trunc_sat_f32x4_${scalar === "u32" ? "u" : "s"}`, part)
        : this.apply(`f32x4.convert_i32x4_${from === "u32" ? "u" : "s"}`, part);
    });
    return { scalar, parts };
  }

  #each(instruction: (scalar: Scalar) => string, args: Numeric[]): Numeric {
    const values = unify(args).map(settle) as Numeric[], { scalar } = values[0];
    return { scalar, parts: zip(values, (...parts) => this.apply(instruction(scalar), ...parts)) };
  }

  /** Of floats, the second wins over a NaN. */
  #extreme(name: string, a: Numeric, b: Numeric): Numeric {
    return this.#each(
      (scalar) =>
        scalar === "f32" ? `f32x4.p${name}` : `i32x4.${name}_${scalar === "u32" ? "u" : "s"}`,
      [b, a],
    );
  }

  #reduce(operator: string, { scalar, parts }: Numeric): Numeric {
    return { scalar, parts: [parts.reduce((a, b) => this.#scalarBinary(operator, a, b, scalar))] };
  }

  builtin(name: string, args: Numeric[]): Numeric {
    const [a, b, c] = args;
    const real = (value: number): Numeric => ({ scalar: "f32", parts: [constant(value, "f32")] });
    const turned = (v: Numeric, by: number): Numeric => (
      { ...v, parts: v.parts.map((_, i) => v.parts[(i + by) % 3]) }
    );
    switch (name) {
      case "abs":
      case "sqrt":
      case "floor":
      case "round":
        return this.#each(() => `f32x4.${name === "round" ? "nearest" : name}`, [adapt(a, "f32")]);
      case "reverseBits":
        return this.#each(() => "reverseLanes", [a]);
      case "min":
      case "max":
        return this.#extreme(name, a, b);
      case "clamp":
        return this.#extreme("min", this.#extreme("max", a, b), c);
      case "saturate":
        return this.builtin("clamp", [a, real(0), real(1)]);
      case "mix":
        return this.binary("+", a, this.binary("*", this.binary("-", b, a), c));
      case "dot":
        return this.#reduce("+", this.binary("*", a, b));
      case "any":
      case "all":
        return this.#reduce(name === "any" ? "|" : "&", a);
      case "length":
        return this.builtin("sqrt", [this.builtin("dot", [a, a])]);
      case "normalize":
        return this.binary("*", a, this.binary("/", real(1), this.builtin("length", [a])));
      case "cross": {
        const product = (i: number): Numeric => this.binary("*", turned(a, i), turned(b, 3 - i));
        return this.binary("-", product(1), product(2));
      }
      case "select": {
        const [no, yes] = unify([a, b]).map(settle) as Numeric[];
        return {
          scalar: no.scalar,
          parts: zip([yes, no, c], (...p) => this.blend(p[0], p[1], p[2])),
        };
      }
    }
    throw new TypeError(`there is no function ${name}`);
  }

  /** `yes` in the lanes of the mask, and `no` in the others. */
  blend(yes: Lanes, no: Lanes, mask: Lanes): Lanes {
    if (mask.constant !== undefined) return mask.constant ? yes : no;
    if (Object.is(no.constant, 0)) return this.apply("v128.and", yes, mask);
    if (Object.is(yes.constant, 0)) return this.apply("v128.andnot", no, mask);
    return this.apply("v128.bitselect", yes, no, mask);
  }
}
