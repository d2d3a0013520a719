// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// From the samples of a line of each channel to a row of pixels.

const HALF = 1, FLOAT = 2;

/** Four halves as floats. */
// @inline
function widenHalves(at: usize): v128 {
  const halves = v128.load16x4_s(at), size = v128.and(halves, i32x4.splat(0x7fff));
  const bias = i32x4.splat(112 << 23), normal = i32x4.add(i32x4.shl(size, 13), bias);
  // Infinity and NaN take the highest exponent.
  const large = i32x4.add(normal, v128.and(bias, i32x4.gt_s(size, i32x4.splat(0x7bff))));
  const small = f32x4.mul(f32x4.convert_i32x4_s(size), f32x4.splat(1.0 / 16777216));
  const value = v128.bitselect(small, large, i32x4.lt_s(size, i32x4.splat(0x400)));
  return v128.or(value, v128.and(halves, i32x4.splat(0x80000000)));
}

/** Eight halves as floats. Nearly all are normal, and then only their exponent's bias changes. */
// @inline
function widenEight(from: usize, to: usize): void {
  const halves = v128.load(from), exponents = i16x8.add(halves, i16x8.splat(0x400));
  if (i16x8.all_true(v128.and(exponents, i16x8.splat(0x7800)))) {
    const shifted = v128.and(i16x8.shr_s(halves, 3), i16x8.splat(-0x7001));
    const high = i16x8.add(shifted, i16x8.splat(112 << 7)), low = i16x8.shl(halves, 13);
    v128.store(to, v128.shuffle<u16>(low, high, 0, 8, 1, 9, 2, 10, 3, 11));
    v128.store(to, v128.shuffle<u16>(low, high, 4, 12, 5, 13, 6, 14, 7, 15), 16);
  } else {
    v128.store(to, widenHalves(from));
    v128.store(to, widenHalves(from + 8), 16);
  }
}

/** Turns samples of a type into floats, each repeated `spread` times, until there are `count`. */
export function widenLine(from: usize, type: i32, count: u32, spread: u32, to: usize): void {
  const samples = (count + spread - 1) / spread;
  if (type == HALF) {
    for (let i: u32 = 0; i < samples; i += 8) widenEight(from + 2 * i, to + 4 * i);
  } else if (type == FLOAT) memory.copy(to, from, 4 * samples);
  else {
    for (let i: u32 = 0; i < 4 * samples; i += 16) {
      v128.store(to + i, f32x4.convert_i32x4_u(v128.load(from + i)));
    }
  }
  for (let x = count - 1; spread > 1 && x > 0; x--) {
    store<u32>(to + 4 * x, load<u32>(to + 4 * (x / spread)));
  }
}

/** Weaves three or four lines of floats, `stride` bytes apart, into pixels. */
export function joinLines(lines: usize, stride: usize, channels: u32, count: u32, to: usize): void {
  const step = 4 * channels;
  for (let at = lines; at < lines + 4 * count; at += 16, to += 4 * step) {
    const r = v128.load(at), g = v128.load(at + stride);
    const b = v128.load(at + 2 * stride), a = v128.load(at + 3 * stride);
    const rg0 = v128.shuffle<u32>(r, g, 0, 4, 1, 5), rg1 = v128.shuffle<u32>(r, g, 2, 6, 3, 7);
    const ba0 = v128.shuffle<u32>(b, a, 0, 4, 1, 5), ba1 = v128.shuffle<u32>(b, a, 2, 6, 3, 7);
    v128.store(to, v128.shuffle<u64>(rg0, ba0, 0, 2));
    v128.store(to + step, v128.shuffle<u64>(rg0, ba0, 1, 3));
    v128.store(to + 2 * step, v128.shuffle<u64>(rg1, ba1, 0, 2));
    v128.store(to + 3 * step, v128.shuffle<u64>(rg1, ba1, 1, 3));
  }
}
