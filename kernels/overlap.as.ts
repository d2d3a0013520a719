// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Resamples between a panorama and a cube by the solid angles that their cells share.
import { overlaps } from "./_footprint.as.ts";

export { prepare, trace } from "./_footprint.as.ts";

/** The overlaps that are summed as floats before the sum goes into doubles. */
const BLOCK: usize = 16 * 256;

/** Red, green and blue of a Radiance pixel, and 1. */
// @inline
function lightOf(at: usize): v128 {
  const pixel = v128.load32_splat(at);
  const bytes = i8x16.swizzle(pixel, i32x4(0x80808000, 0x80808001, 0x80808002, 0x80808080));
  const power = i8x16.sub_sat_u(i32x4.shr_u(pixel, 24), i32x4.splat(9));
  const light = f32x4.mul(f32x4.convert_i32x4_s(bytes), i32x4.shl(power, 23));
  return v128.or(light, f32x4(0, 0, 0, 1));
}

/** Adds four floats to four doubles in memory. */
// @inline
function addTo(sums: usize, values: v128): void {
  const upper = v128.shuffle<u64>(values, values, 1, 1);
  v128.store(sums, f64x2.add(v128.load(sums), f64x2.promote_low_f32x4(values)));
  v128.store(sums, f64x2.add(v128.load(sums, 16), f64x2.promote_low_f32x4(upper)), 16);
}

/**
 * Sums the light and the solid angle of the RGBE pixels that `trace` found, into four doubles, and
 * of their mirror images below the horizon into four more. `columns` maps the columns.
 */
export function gatherRgbe(
  pixels: usize,
  stride: u32,
  height: u32,
  columns: usize,
  count: u32,
  sums: usize,
): void {
  const lastRow = stride * (height - 1), end = overlaps + 16 * count;
  for (let i = 0; i < 64; i += 16) v128.store(sums + i, i32x4.splat(0));
  for (let at = overlaps; at < end;) {
    let upper = f32x4.splat(0), lower = upper;
    for (const stop = min(end, at + BLOCK); at < stop; at += 16) {
      const column = pixels + 4 * load<u32>(columns + 4 * load<u32>(at));
      const row = stride * load<u32>(at, 4),
        twice = f32x4.demote_f64x2_zero(v128.load64_splat(at, 8));
      const weight = v128.shuffle<u64>(twice, twice, 0, 0);
      upper = f32x4.add(upper, f32x4.mul(weight, lightOf(column + row)));
      lower = f32x4.add(lower, f32x4.mul(weight, lightOf(column + lastRow - row)));
    }
    addTo(sums, upper);
    addTo(sums + 32, lower);
  }
}
