// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// deno-lint-ignore-file verbatim-module-syntax
// Three floats in the first lanes of a vector.
import { Floats } from "./_list.as.ts";

/** Item `i` of a list of three floats an item, with 0 in the last lane and in place of −0. */
// @inline
export function load3(list: Floats, i: i32): v128 {
  return f32x4.add(f32x4.replace_lane(v128.load(list.at(3 * i)), 3, 0), f32x4.splat(0));
}

// @inline
export function times(vector: v128, factor: f32): v128 {
  return f32x4.mul(vector, f32x4.splat(factor));
}

// @inline
export function dot(a: v128, b: v128): f32 {
  const terms = f32x4.mul(a, b);
  return f32x4.extract_lane(terms, 0) + f32x4.extract_lane(terms, 1) + f32x4.extract_lane(terms, 2);
}

// @inline
export function distance(a: v128, b: v128): f32 {
  const between = f32x4.sub(a, b);
  return sqrt<f32>(dot(between, between));
}

// @inline
export function cross(a: v128, b: v128): v128 {
  const turned = f32x4.sub(
    f32x4.mul(a, v128.shuffle<f32>(b, b, 1, 2, 0, 3)),
    f32x4.mul(b, v128.shuffle<f32>(a, a, 1, 2, 0, 3)),
  );
  return v128.shuffle<f32>(turned, turned, 1, 2, 0, 3);
}

/** The vector at unit length, or zero if it has no direction. */
// @inline
export function unit(vector: v128): v128 {
  const length = sqrt<f32>(dot(vector, vector));
  return length > 0 && length < Infinity ? f32x4.div(vector, f32x4.splat(length)) : f32x4.splat(0);
}

/** A unit vector at right angles to a direction, as near +X as is safe. */
export function perpendicular(direction: v128): v128 {
  const normal = unit(direction);
  const axis = abs(f32x4.extract_lane(normal, 0)) < 0.9 ? f32x4(1, 0, 0, 0) : f32x4(0, 1, 0, 0);
  return unit(f32x4.sub(axis, times(normal, dot(axis, normal))));
}

/** Whether all four lanes have the same bits. */
// @inline
export function same(a: v128, b: v128): bool {
  return !v128.any_true(v128.xor(a, b));
}
