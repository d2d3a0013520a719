// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// The tangent that a fan of corners shares.
import { Vectors } from "./_list.as.ts";
import { dot, times, unit } from "./_vector3.as.ts";

// Fans of more corners than this are not searched for opposite pairs, which takes quadratic time.
const MAX_COMPARED = 64;

// Abramowitz and Stegun 4.4.46, which is as precise as a float.
// @inline
function arccos(cosine: f32): f32 {
  const x = min<f32>(abs(cosine), 1), xx = x * x;
  const low: f32 = 1.5707963050 - 0.2145988016 * x + xx * (0.0889789874 - 0.0501743046 * x);
  const high: f32 = 0.0308918810 - 0.0170881256 * x + xx * (0.0066700901 - 0.0012624911 * x);
  const angle = sqrt<f32>(1 - x) * (low + xx * xx * high);
  return cosine < 0 ? Mathf.PI - angle : angle;
}

// @inline
function dots(x: v128, y: v128, z: v128, a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(x, a), f32x4.mul(y, b)), f32x4.mul(z, c));
}

/**
 * Lays a triangle's directions of u and v, and its two edges at a corner, into the plane of the
 * corner's normal. Writes two vectors to `out`: u with the corner's angle in the last lane, and v.
 */
// @inline
export function project(u: v128, v: v128, a: v128, b: v128, normal: v128, out: Vectors): void {
  const uvLow = v128.shuffle<f32>(u, v, 0, 4, 1, 5), abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  let x = v128.shuffle<f32>(uvLow, abLow, 0, 1, 4, 5);
  let y = v128.shuffle<f32>(uvLow, abLow, 2, 3, 6, 7);
  const uvHigh = v128.shuffle<f32>(u, v, 2, 6, 3, 7), abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  let z = v128.shuffle<f32>(uvHigh, abHigh, 0, 1, 4, 5);
  const nx = v128.shuffle<f32>(normal, normal, 0, 0, 0, 0);
  const ny = v128.shuffle<f32>(normal, normal, 1, 1, 1, 1);
  const nz = v128.shuffle<f32>(normal, normal, 2, 2, 2, 2), along = dots(x, y, z, nx, ny, nz);
  x = f32x4.sub(x, f32x4.mul(along, nx));
  y = f32x4.sub(y, f32x4.mul(along, ny));
  z = f32x4.sub(z, f32x4.mul(along, nz));
  const length = f32x4.sqrt(dots(x, y, z, x, y, z));
  const scale = v128.and(f32x4.div(f32x4.splat(1), length), f32x4.gt(length, f32x4.splat(0)));
  x = f32x4.mul(x, scale), y = f32x4.mul(y, scale), z = f32x4.mul(z, scale);
  const low = v128.shuffle<f32>(x, y, 0, 4, 1, 5), high = v128.shuffle<f32>(x, y, 2, 6, 3, 7);
  const cosine = dot(
    v128.shuffle<f32>(high, z, 0, 1, 6, 6),
    v128.shuffle<f32>(high, z, 2, 3, 7, 7),
  );
  out[0] = f32x4.replace_lane(v128.shuffle<f32>(low, z, 0, 1, 4, 4), 3, arccos(cosine));
  out[1] = v128.shuffle<f32>(low, z, 2, 3, 5, 5);
}

/** Whether two of the projected corners might have directions that are exactly opposite. */
// @inline
export function mayOppose(projected: Vectors, count: i32): bool {
  if (count > MAX_COMPARED) return false;
  const u = projected[0], v = projected[1];
  for (let i = 1; i < count; i++) {
    if (dot(u, projected[2 * i]) <= 0 || dot(v, projected[2 * i + 1]) <= 0) return true;
  }
  return false;
}

/** The mean of u by angle, without the corners that are opposite to `own`, unless that is −1. */
// @inline
export function blend(projected: Vectors, count: i32, own: i32): v128 {
  let sum = f32x4.splat(0);
  for (let i = 0; i < count; i++) {
    const u = projected[2 * i];
    if (own >= 0 && dot(u, projected[2 * own]) <= -1) continue;
    if (own >= 0 && dot(projected[2 * i + 1], projected[2 * own + 1]) <= -1) continue;
    sum = f32x4.add(sum, times(u, f32x4.extract_lane(u, 3)));
  }
  return unit(sum);
}
