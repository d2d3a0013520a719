// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The Fourier sums of one row of a panorama, from which its spherical harmonics follow.

/** Pixels that are summed in single precision before the total is kept in double. */
const RUN: u32 = 64;

/** Loads a grey, RGB or RGBA pixel as RGB and 0. It may read 12 bytes past the pixel. */
// @inline
function loadColor(row: usize, x: u32, components: u32): v128 {
  const at = row + 4 * components * x;
  const color = components == 1 ? v128.load32_splat(at) : v128.load(at);
  return v128.and(color, i32x4(-1, -1, -1, 0));
}

/**
 * Folds a row about its middle, where cosines are even and sines odd: each pair of pixels gives its
 * sum and its difference. Components that are not finite become 0; returns how many pixels had one.
 */
export function fold(row: usize, width: u32, components: u32, folded: usize): u32 {
  const infinity = f32x4.splat(Infinity);
  let bad: u32 = 0;
  for (let x: u32 = 0; x + x < width; x++) {
    const mirror = width - 1 - x;
    let left = loadColor(row, x, components);
    let right = mirror == x ? f32x4.splat(0) : loadColor(row, mirror, components);
    const leftFinite = f32x4.lt(f32x4.abs(left), infinity);
    const rightFinite = f32x4.lt(f32x4.abs(right), infinity);
    if (!i32x4.all_true(v128.and(leftFinite, rightFinite))) {
      bad += u32(!i32x4.all_true(leftFinite)) + u32(!i32x4.all_true(rightFinite));
      left = v128.and(left, leftFinite);
      right = v128.and(right, rightFinite);
    }
    v128.store(folded + 32 * x, f32x4.add(left, right));
    v128.store(folded + 32 * x, f32x4.sub(left, right), 16);
  }
  return bad;
}

/** Loads a Radiance pixel as RGB and 0. Values under 2⁻¹¹⁸ become 0. */
// @inline
function loadRgbe(at: usize): v128 {
  const bytes = v128.load32_splat(at);
  const mantissas = v128.swizzle(bytes, i32x4(0xffffff00, 0xffffff01, 0xffffff02, -1));
  const exponent = i8x16.sub_sat_u(i32x4.shr_u(bytes, 24), i32x4.splat(9));
  return f32x4.mul(f32x4.convert_i32x4_s(mantissas), i32x4.shl(exponent, 23));
}

/** Folds a row of Radiance pixels, as `fold` does one of floats. */
export function foldRgbe(row: usize, width: u32, folded: usize): void {
  for (let x: u32 = 0; x + x < width; x++) {
    const mirror = width - 1 - x, left = loadRgbe(row + 4 * x);
    const right = mirror == x ? f32x4.splat(0) : loadRgbe(row + 4 * mirror);
    v128.store(folded + 32 * x, f32x4.add(left, right));
    v128.store(folded + 32 * x, f32x4.sub(left, right), 16);
  }
}

/** Adds four floats to four doubles. */
// @inline
function addToDoubles(at: usize, value: v128): void {
  const high = v128.shuffle<f32>(value, value, 2, 3, 2, 3);
  v128.store(at, f64x2.add(v128.load(at), f64x2.promote_low_f32x4(value)));
  v128.store(at, f64x2.add(v128.load(at, 16), f64x2.promote_low_f32x4(high)), 16);
}

/** Sums a folded row against each wave, into eight doubles for each of `bands` frequencies. */
export function sumWaves(folded: usize, width: u32, waves: usize, bands: u32, out: usize): void {
  const pairs = (width + 1) >> 1;
  memory.fill(out, 0, 64 * bands);
  for (let start: u32 = 0; start < pairs; start += RUN) {
    const end = folded + 32 * min(start + RUN, pairs);
    for (let m: u32 = 0; m < bands; m++) {
      let cosine = f32x4.splat(0), sine = f32x4.splat(0);
      let wave = waves + 8 * (m * width + start);
      for (let pair = folded + 32 * start; pair < end; pair += 32, wave += 8) {
        cosine = f32x4.add(cosine, f32x4.mul(v128.load(pair), v128.load32_splat(wave)));
        sine = f32x4.add(sine, f32x4.mul(v128.load(pair, 16), v128.load32_splat(wave, 4)));
      }
      addToDoubles(out + 64 * m, cosine);
      addToDoubles(out + 64 * m + 32, sine);
    }
  }
}
