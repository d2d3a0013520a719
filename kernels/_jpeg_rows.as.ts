// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Rows of a JPEG's planes become rows of pixels. All may be read and written past their ends.

// @inline
function thrice(words: v128): v128 {
  return i16x8.add(i16x8.add(words, words), words);
}

/**
 * Makes a row of `width` samples from one that has `share` of each `whole`. It is blended 3:1 with
 * the row `far`, and likewise with its neighbours where it is doubled.
 */
export function widenRow(
  near: usize,
  far: usize,
  share: i32,
  whole: i32,
  width: i32,
  sums: usize,
  row: usize,
): void {
  const count = (width * share + whole - 1) / whole;
  for (let x = 0; x < count; x += 8) {
    v128.store(sums + 2 * x, i16x8.add(thrice(v128.load8x8_u(near + x)), v128.load8x8_u(far + x)));
  }
  if (whole != 2 * share) {
    for (let x = 0; x < width; x++) {
      store<u8>(row + x, (load<u16>(sums + 2 * (x * share / whole)) + 2) >> 2);
    }
    return;
  }
  store<u16>(sums - 2, load<u16>(sums));
  store<u16>(sums + 2 * count, load<u16>(sums + 2 * count - 2));
  for (let i = 0; i < 2 * count; i += 16) {
    const own = thrice(v128.load(sums + i));
    const left = i16x8.add(i16x8.add(own, v128.load(sums + i - 2)), i16x8.splat(8));
    const right = i16x8.add(i16x8.add(own, v128.load(sums + i + 2)), i16x8.splat(7));
    v128.store(row + i, v128.or(i16x8.shr_u(left, 4), i16x8.shl(i16x8.shr_u(right, 4), 8)));
  }
}

/** Eight samples of chroma, times 64. */
// @inline
function chromaAt(row: usize): v128 {
  return i16x8.shl(i16x8.sub(v128.load8x8_u(row), i16x8.splat(128)), 6);
}

/** Chroma times a factor, in 32nds. */
// @inline
function scaled(chroma: v128, factor: f32): v128 {
  return i16x8.q15mulr_sat_s(chroma, i16x8.splat(<i16> (factor * 16384 + 0.5)));
}

/** Weaves three rows into RGB pixels, converting them if they are luma and chroma. */
export function joinRow(a: usize, b: usize, c: usize, isLuma: bool, width: i32, rgb: usize): void {
  for (let x = 0; x < width; x += 8, rgb += 24) {
    let red = v128.load8x8_u(a + x), green = v128.load8x8_u(b + x), blue = v128.load8x8_u(c + x);
    if (isLuma) {
      const luma = i16x8.add(i16x8.shl(red, 5), i16x8.splat(16));
      const toBlue = chromaAt(b + x), toRed = chromaAt(c + x);
      const lessGreen = i16x8.add(scaled(toBlue, 0.344136), scaled(toRed, 0.714136));
      red = i16x8.shr_s(i16x8.add(luma, scaled(toRed, 1.402)), 5);
      green = i16x8.shr_s(i16x8.sub(luma, lessGreen), 5);
      blue = i16x8.shr_s(i16x8.add(luma, scaled(toBlue, 1.772)), 5);
    }
    const pair = i8x16.narrow_i16x8_u(red, green), last = i8x16.narrow_i16x8_u(blue, blue);
    const head = v128.shuffle<u8>(
      pair,
      last,
      0,
      8,
      16,
      1,
      9,
      17,
      2,
      10,
      18,
      3,
      11,
      19,
      4,
      12,
      20,
      5,
    );
    const tail = v128.shuffle<u8>(pair, last, 13, 21, 6, 14, 22, 7, 15, 23, 0, 0, 0, 0, 0, 0, 0, 0);
    v128.store(rgb, head);
    v128.store64_lane(rgb + 16, tail, 0);
  }
}

/** Darkens joined pixels by a fourth row. With `flip` 255, they held ink rather than its lack. */
export function joinInks(black: usize, flip: i32, width: i32, rgb: usize): void {
  for (let x = 0; x < width; x++) {
    const white = <u32> load<u8>(black + x);
    for (const end = rgb + 3; rgb < end; rgb++) {
      store<u8>(rgb, ((<u32> load<u8>(rgb) ^ flip) * white + 127) / 255);
    }
  }
}
