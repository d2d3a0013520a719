// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Two doubles in a vector: a point of the plane or, as a complex number, a rotation.

// @inline
export function pair(x: f64, y: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(x), 1, y);
}

// @inline
export function xOf(a: v128): f64 {
  return f64x2.extract_lane(a, 0);
}

// @inline
export function yOf(a: v128): f64 {
  return f64x2.extract_lane(a, 1);
}

// @inline
export function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

// @inline
export function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

// @inline
export function scaled(a: v128, factor: f64): v128 {
  return f64x2.mul(a, f64x2.splat(factor));
}

// @inline
export function dot2(a: v128, b: v128): f64 {
  const terms = f64x2.mul(a, b);
  return xOf(terms) + yOf(terms);
}

/** Positive if `b` points to the left of `a`. */
// @inline
export function cross2(a: v128, b: v128): f64 {
  const terms = f64x2.mul(a, v128.shuffle<f64>(b, b, 1, 0));
  return xOf(terms) - yOf(terms);
}

// @inline
export function length2(a: v128): f64 {
  return sqrt(dot2(a, a));
}

/** The direction of a vector, or +X if it has none. */
// @inline
export function unit2(a: v128): v128 {
  const length = length2(a);
  return length > 0 ? scaled(a, 1 / length) : pair(1, 0);
}

/** A quarter turn to the left. */
// @inline
export function left(a: v128): v128 {
  return f64x2.mul(v128.shuffle<f64>(a, a, 1, 0), f64x2(-1, 1));
}

/** Turns `a` as +X turns to `by`. */
// @inline
export function turn(a: v128, by: v128): v128 {
  return plus(scaled(a, xOf(by)), scaled(left(a), yOf(by)));
}

/** Turns `a` as `by` turns to +X. */
// @inline
export function turnBack(a: v128, by: v128): v128 {
  return minus(scaled(a, xOf(by)), scaled(left(a), yOf(by)));
}
