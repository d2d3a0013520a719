// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Owen-scrambled Sobol points in four dimensions. Each use along a path shuffles and scrambles the
// sequence anew, by hashing (Burley's construction with Vegdahl's permutation).
import { SOBOL_ROWS } from "./_path_layout.as.ts";
import { scale } from "./_path_math.as.ts";
import { row } from "./_path_tables.as.ts";

// @inline
export function hash(value: u32): u32 {
  value = (value ^ (value >> 16)) * 0x7feb352d;
  value = (value ^ (value >> 15)) * 0x846ca68b;
  return value ^ (value >> 16);
}

/** A number in [0, 1) from the top of 32 random bits. */
// @inline
export function unit(bits: u32): f32 {
  return <f32> <i32> (bits >> 8) * <f32> (1.0 / 16777216);
}

// @inline
export function units(bits: v128): v128 {
  return scale(f32x4.convert_i32x4_s(i32x4.shr_u(bits, 8)), <f32> (1.0 / 16777216));
}

// @inline
function reverseLanes(bits: v128): v128 {
  const nibbles = i8x16(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15);
  const bytes = i8x16.shuffle(bits, bits, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
  const low = i8x16.swizzle(nibbles, v128.and(bytes, i8x16.splat(15)));
  const high = i8x16.swizzle(nibbles, v128.and(i32x4.shr_u(bytes, 4), i8x16.splat(15)));
  return v128.or(i32x4.shl(low, 4), high);
}

/** The form of a sample's number that `sobol` takes. */
// @inline
export function reverseBits(bits: u32): u32 {
  return i32x4.extract_lane(reverseLanes(i32x4.splat(bits)), 0);
}

/** Four lanes of 32 bits: the point of a bit-reversed index in the sequence that `seed` names. */
// @inline
export function sobol(reversed: u32, seed: u32): v128 {
  let index = ((reversed ^ (reversed * 0x3d20adea)) + seed) * ((seed >> 16) | 1);
  index ^= index * 0x05526c56;
  index ^= index * 0x53a22864;
  let point = v128.xor(
    v128.xor(row(SOBOL_ROWS + (index & 255)), row(SOBOL_ROWS + 256 + ((index >> 8) & 255))),
    v128.xor(row(SOBOL_ROWS + 512 + ((index >> 16) & 255)), row(SOBOL_ROWS + 768 + (index >> 24))),
  );
  let seeds = i32x4.mul(i32x4.splat(seed), i32x4(0x2c1b3c6d, 0x297a2d39, 0x1b873593, 0x27d4eb2f));
  seeds = i32x4.mul(v128.xor(seeds, i32x4.shr_u(seeds, 15)), i32x4.splat(0x7feb352d));
  seeds = v128.xor(seeds, i32x4.shr_u(seeds, 16));
  point = i32x4.add(v128.xor(point, i32x4.mul(point, i32x4.splat(0x3d20adea))), seeds);
  point = i32x4.mul(point, v128.or(i32x4.shr_u(seeds, 16), i32x4.splat(1)));
  point = v128.xor(point, i32x4.mul(point, i32x4.splat(0x05526c56)));
  return reverseLanes(v128.xor(point, i32x4.mul(point, i32x4.splat(0x53a22864))));
}
