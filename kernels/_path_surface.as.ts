// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// A point on a triangle: where it is, which way it faces, and what it is made of.
import { BLENDED, INSTANCE_ROWS, INSTANCES, MASKED, UNLIT } from "./_path_layout.as.ts";
import {
  add,
  cross,
  dot,
  largest,
  mul,
  normalize,
  positive,
  scale,
  splat,
  sub,
  vec3,
  wOf,
  xOf,
  xyz,
  yOf,
  zOf,
} from "./_path_math.as.ts";
import { field, row, word } from "./_path_tables.as.ts";
import { sampleTexture } from "./_path_texture.as.ts";

// What `locate` found.
export let position: v128 = f32x4(0, 0, 0, 0);
/** The triangle's first corner, and the edges from there. */
export let corner: v128 = f32x4(0, 0, 0, 0);
export let edgeU: v128 = f32x4(0, 0, 0, 0);
export let edgeV: v128 = f32x4(0, 0, 0, 0);
/** Normal to the triangle, and as long as twice its area. */
export let areaNormal: v128 = f32x4(0, 0, 0, 0);
/** Along each axis, the largest number that went into `position`. */
let magnitude: v128 = f32x4(0, 0, 0, 0);

// @inline
export function instanceRow(instance: u32): u32 {
  return word(INSTANCES) + instance * INSTANCE_ROWS;
}

// @inline
export function triangleRow(instance: u32, triangle: u32): u32 {
  return field(instance + 4, 0) + triangle;
}

// @inline
export function surfaceRow(instance: u32, triangle: u32): u32 {
  return field(instance + 4, 1) + field(triangle, 3);
}

// @inline
export function flagsOf(surface: u32): u32 {
  return field(surface + 2, 0);
}

// @inline
function combine(a: v128, b: v128, c: v128, weights: v128): v128 {
  return add(add(scale(a, xOf(weights)), scale(b, yOf(weights))), scale(c, zOf(weights)));
}

/** Finds a point of a triangle in the world. */
// @inline
export function locate(instance: u32, triangle: u32, u: f32, v: f32): void {
  let a = xyz(row(field(triangle, 0)));
  const b = xyz(row(field(triangle, 1))), c = xyz(row(field(triangle, 2)));
  let ab = sub(b, a), ac = sub(c, a);
  magnitude = f32x4.pmax(f32x4.abs(a), f32x4.pmax(f32x4.abs(b), f32x4.abs(c)));
  if (field(instance + 4, 2)) {
    const x = row(instance), y = row(instance + 1), z = row(instance + 2);
    const shift = row(instance + 3);
    a = add(combine(x, y, z, a), shift);
    ab = combine(x, y, z, ab);
    ac = combine(x, y, z, ac);
    magnitude = add(combine(f32x4.abs(x), f32x4.abs(y), f32x4.abs(z), magnitude), f32x4.abs(shift));
  }
  corner = a;
  edgeU = ab;
  edgeV = ac;
  position = add(a, add(scale(ab, u), scale(ac, v)));
  areaNormal = cross(ab, ac);
}

/**
 * The located point, lifted along a unit normal just past what rounding can have done to it and to
 * a test against its triangle. The lift follows the numbers' own size, so it suits any scale.
 */
// @inline
export function liftedPosition(normal: v128): v128 {
  const lift = dot(f32x4.abs(normal), magnitude) * 1e-6 + largest(magnitude) * 2e-7;
  return add(position, scale(normal, lift));
}

// @inline
function vertexNormal(vertex: u32): v128 {
  const bits = <i32> field(vertex, 3);
  const x = <f32> ((bits << 16) >> 16), y = <f32> (bits >> 16);
  const z: f32 = 32767 - abs<f32>(x) - abs<f32>(y), fold = positive(-z);
  return normalize(vec3(x - copysign<f32>(fold, x), y - copysign<f32>(fold, y), z));
}

/** A smooth surface's interpolated normal, on the same side as the flat one. */
// @inline
export function shadingNormal(instance: u32, triangle: u32, u: f32, v: f32, flat: v128): v128 {
  let normal = combine(
    vertexNormal(field(triangle, 0)),
    vertexNormal(field(triangle, 1)),
    vertexNormal(field(triangle, 2)),
    vec3(1 - u - v, u, v),
  );
  if (field(instance + 4, 2)) {
    const x = row(instance), y = row(instance + 1), z = row(instance + 2);
    normal = combine(cross(y, z), cross(z, x), cross(x, y), normal);
  }
  normal = normalize(normal);
  const side = dot(normal, flat);
  return side > 0 ? normal : side < 0 ? f32x4.neg(normal) : flat;
}

/** Interpolates the attribute that lies `offset` rows from each vertex; zero if there is none. */
// @inline
function attribute(offset: u32, triangle: u32, u: f32, v: f32): v128 {
  if (!offset) return splat(0);
  const a = row(field(triangle, 0) + offset);
  const ab = sub(row(field(triangle, 1) + offset), a),
    ac = sub(row(field(triangle, 2) + offset), a);
  return add(a, add(scale(ab, u), scale(ac, v)));
}

/** Base colour and alpha: the product of factor, texture and vertex colour. */
// @inline
export function baseColor(surface: u32, triangle: u32, u: f32, v: f32): v128 {
  let color = row(surface);
  const texture = field(surface + 2, 1), colors = field(surface + 3, 1);
  if (texture) {
    color = mul(color, sampleTexture(texture, attribute(field(surface + 3, 0), triangle, u, v)));
  }
  return colors ? mul(color, attribute(colors, triangle, u, v)) : color;
}

/** The radiance that a surface with the `EMITS` flag gives off. */
export function emission(surface: u32, triangle: u32, u: f32, v: f32): v128 {
  if (flagsOf(surface) & UNLIT) return xyz(baseColor(surface, triangle, u, v));
  const color = xyz(row(surface + 1)), texture = field(surface + 2, 2);
  if (!texture) return color;
  return mul(color, sampleTexture(texture, attribute(field(surface + 3, 0), triangle, u, v)));
}

/** The chance that a ray stops at this point. */
// @inline
export function coverage(surface: u32, triangle: u32, u: f32, v: f32): f32 {
  const flags = flagsOf(surface);
  if (!(flags & (MASKED | BLENDED))) return 1;
  const alpha = wOf(baseColor(surface, triangle, u, v));
  if (flags & BLENDED) return alpha;
  return alpha >= wOf(row(surface + 1)) ? 1 : 0;
}
