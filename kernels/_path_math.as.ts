// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Vectors and colours in the first three lanes of a v128, and the trigonometry that paths need.

export const PI: f32 = 3.14159265;

// @inline
export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

// @inline
export function vec3(x: f32, y: f32, z: f32): v128 {
  return f32x4(x, y, z, 0);
}

// @inline
export function xOf(a: v128): f32 {
  return f32x4.extract_lane(a, 0);
}

// @inline
export function yOf(a: v128): f32 {
  return f32x4.extract_lane(a, 1);
}

// @inline
export function zOf(a: v128): f32 {
  return f32x4.extract_lane(a, 2);
}

// @inline
export function wOf(a: v128): f32 {
  return f32x4.extract_lane(a, 3);
}

/** Clears the last lane, whose bits may be a slow denormal when read as a float. */
// @inline
export function xyz(a: v128): v128 {
  return v128.and(a, i32x4(-1, -1, -1, 0));
}

// @inline
export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

// @inline
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

// @inline
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

// @inline
export function scale(a: v128, factor: f32): v128 {
  return f32x4.mul(a, splat(factor));
}

// @inline
export function mix(a: v128, b: v128, t: f32): v128 {
  return add(a, scale(sub(b, a), t));
}

// @inline
function yzx(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 1, 2, 0, 3);
}

// @inline
export function sum(a: v128): f32 {
  return xOf(a) + yOf(a) + zOf(a);
}

// @inline
export function largest(a: v128): f32 {
  const b = yzx(a);
  return xOf(f32x4.pmax(f32x4.pmax(a, b), yzx(b)));
}

// @inline
export function dot(a: v128, b: v128): f32 {
  return sum(mul(a, b));
}

// @inline
export function cross(a: v128, b: v128): v128 {
  return yzx(sub(mul(a, yzx(b)), mul(yzx(a), b)));
}

// @inline
export function normalize(a: v128): v128 {
  return f32x4.div(a, splat(sqrt<f32>(dot(a, a))));
}

/** Turns NaN into 0 too. */
// @inline
export function positive(value: f32): f32 {
  return xOf(f32x4.pmax(splat(0), splat(value)));
}

// @inline
export function saturate(value: f32): f32 {
  return xOf(f32x4.pmin(f32x4.pmax(splat(0), splat(value)), splat(1)));
}

/** The cosine and sine of a number of turns, in the first two lanes. */
// @inline
export function circle(turns: f32): v128 {
  const phase = add(splat(turns), f32x4(0, -0.25, 0, 0));
  // A cosine is the sine of what is left of a quarter turn, and there Taylor's series is quick.
  const x = scale(sub(splat(0.25), f32x4.abs(sub(phase, f32x4.nearest(phase)))), 2 * PI);
  const x2 = mul(x, x);
  let series = add(scale(x2, <f32> (-1.0 / 39916800)), splat(<f32> (1.0 / 362880)));
  series = add(mul(series, x2), splat(<f32> (-1.0 / 5040)));
  series = add(mul(series, x2), splat(<f32> (1.0 / 120)));
  series = add(mul(series, x2), splat(<f32> (-1.0 / 6)));
  return add(x, mul(mul(series, x2), x));
}

/** The direction at height `y`, turned from +X towards +Z. */
// @inline
export function onSphere(y: f32, turns: f32): v128 {
  const around = scale(circle(turns), sqrt<f32>(positive((1 - y) * (1 + y))));
  return vec3(xOf(around), y, yOf(around));
}

/** `atan2` of each lane, to about 1e-7. */
// @inline
export function angles(y: v128, x: v128): v128 {
  const ax = f32x4.abs(x), ay = f32x4.abs(y);
  const low = f32x4.pmin(ax, ay), high = f32x4.pmax(f32x4.pmax(ax, ay), splat(1e-30));
  // Past tan(π/8), measure from the diagonal, which keeps the series short.
  const diagonal = f32x4.gt(low, scale(high, 0.41421356));
  const t = f32x4.div(sub(low, v128.and(high, diagonal)), add(high, v128.and(low, diagonal)));
  const t2 = mul(t, t);
  let series = add(scale(t2, <f32> (1.0 / 13)), splat(<f32> (-1.0 / 11)));
  series = add(mul(series, t2), splat(<f32> (1.0 / 9)));
  series = add(mul(series, t2), splat(<f32> (-1.0 / 7)));
  series = add(mul(series, t2), splat(0.2));
  series = add(mul(series, t2), splat(<f32> (-1.0 / 3)));
  let angle = add(add(t, mul(mul(series, t2), t)), v128.and(splat(PI / 4), diagonal));
  angle = v128.bitselect(sub(splat(PI / 2), angle), angle, f32x4.gt(ay, ax));
  angle = v128.bitselect(sub(splat(PI), angle), angle, f32x4.lt(x, splat(0)));
  return v128.xor(angle, v128.and(y, i32x4.splat(1 << 31)));
}
