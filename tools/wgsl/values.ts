// WGSL's values as the compiler holds them: every scalar on its own.
import type { Lanes } from "./listing.ts";

/** `int` and `float` are the types of literals, which adapt to what they meet. */
export type Scalar = "f32" | "u32" | "i32" | "bool" | "int" | "float";

/** A scalar or a vector. */
export interface Numeric {
  scalar: Scalar;
  parts: Lanes[];
}

export type Value = Numeric | { fields: Map<string, Value> };

/** The scalar and the size of a type such as `vec3f`; nothing for a structure. */
export function numericType(name: string): { scalar: Scalar; size: number } | undefined {
  if (/^([fui]32|bool)$/.test(name)) return { scalar: name as Scalar, size: 1 };
  const [, size, letter] = name.match(/^vec([234])([fui])$/) ?? [];
  return size ? { scalar: `${letter}32` as Scalar, size: +size } : undefined;
}

export function constant(value: number, scalar: Scalar): Lanes {
  if (scalar === "f32") value = Math.fround(value);
  else if (scalar === "u32") value >>>= 0;
  else if (scalar === "i32") value |= 0;
  const bits = scalar === "f32"
    ? new Int32Array(Float32Array.of(value).buffer)[0]
    : scalar === "bool"
    ? -value | 0
    : value | 0;
  return { code: `splat(${bits})`, uniform: true, constant: value };
}

export function literal(text: string): Numeric {
  const isHex = text.startsWith("0x"), suffix = text.match(isHex ? /[ui]$/ : /[fui]$/)?.[0];
  const plain = !isHex && /[.e]/.test(text) ? "float" : "int";
  const scalar = suffix ? `${suffix}32` as Scalar : plain;
  return { scalar, parts: [constant(Number(suffix ? text.slice(0, -1) : text), scalar)] };
}

export function numeric(value: Value | undefined): Numeric {
  if (value && "parts" in value) return value;
  throw new TypeError("expected a scalar or a vector");
}

/** Gives a literal the type; anything else must have it already. */
export function adapt(value: Numeric, scalar: Scalar): Numeric {
  if (value.scalar === scalar) return value;
  const fits = value.scalar === "int" ? scalar !== "bool" : value.scalar + scalar === "floatf32";
  if (!fits) throw new TypeError(`expected ${scalar}, not ${value.scalar}`);
  return { scalar, parts: value.parts.map((part) => constant(part.constant!, scalar)) };
}

/** Gives a literal that meets nothing its default type. */
export function settle(value: Value): Value {
  if ("fields" in value) return value;
  return adapt(
    value,
    { int: "i32", float: "f32" }[value.scalar as string] as Scalar ?? value.scalar,
  );
}

/** The values in the one type that they can share. */
export function unify(values: Numeric[]): Numeric[] {
  const scalars = values.map(({ scalar }) => scalar);
  const scalar = scalars.find((name) => name !== "int" && name !== "float") ??
    (scalars.includes("float") ? "float" : "int");
  return values.map((value) => adapt(value, scalar));
}

/** Applies a function to each component; a scalar goes with every component of a vector. */
export function zip(values: Numeric[], each: (...parts: Lanes[]) => Lanes): Lanes[] {
  const length = Math.max(...values.map(({ parts }) => parts.length));
  if (values.some(({ parts }) => parts.length !== 1 && parts.length !== length)) {
    throw new TypeError("the vectors differ in size");
  }
  return Array.from({ length }, (_, i) => each(...values.map(({ parts }) => parts[i] ?? parts[0])));
}

export function partsOf(value: Value): Lanes[] {
  return "parts" in value ? value.parts : [...value.fields.values()].flatMap(partsOf);
}

export function mapParts(value: Value, each: (part: Lanes) => Lanes): Value {
  if ("parts" in value) return { scalar: value.scalar, parts: value.parts.map(each) };
  return { fields: new Map([...value.fields].map(([name, v]) => [name, mapParts(v, each)])) };
}

/** A field of a structure, or components of a vector. */
export function member(value: Value, name: string): Value {
  const found = "fields" in value ? value.fields.get(name) : {
    scalar: value.scalar,
    parts: [...name].map((letter) => value.parts["xyzwrgba".indexOf(letter) % 4]),
  };
  if (!found || partsOf(found).some((part) => !part)) throw new TypeError(`there is no .${name}`);
  return found;
}
