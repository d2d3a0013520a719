// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Decodes the scanlines of a Radiance picture. Every buffer needs 64 spare bytes at its end,
// because runs and pixels are moved 16 bytes at a time.

const NEEDS_MORE: i32 = -1;
const OVERRUN: i32 = -2;
const WRONG_LENGTH: i32 = -3;

/** Decodes a scanline into RGBE pixels. Gives the bytes that it took, or a negative code. */
export function decodeScanline(
  input: usize,
  available: i32,
  length: i32,
  planes: usize,
  pixels: usize,
): i32 {
  if (available < 4) return NEEDS_MORE;
  const end = input + available;
  const marked = load<u16>(input) == 0x0202 && load<u8>(input, 2) < 128;
  if (!marked || length < 8 || length > 0x7fff) return decodeFlat(input, end, length, pixels);
  if (<i32> bswap<u16>(load<u16>(input, 2)) != length) return WRONG_LENGTH;

  let source = input + 4, target = planes;
  for (let plane = 1; plane <= 4; plane++) {
    const planeEnd = planes + plane * length;
    while (target < planeEnd) {
      if (source + 2 > end) return NEEDS_MORE;
      let count = <usize> load<u8>(source++);
      if (count > 128) {
        count -= 128;
        const run = v128.load8_splat(source++);
        for (let i: usize = 0; i < count; i += 16) v128.store(target + i, run);
      } else {
        if (count == 0) return OVERRUN;
        if (source + count > end) return NEEDS_MORE;
        for (let i: usize = 0; i < count; i += 16) v128.store(target + i, v128.load(source + i));
        source += count;
      }
      target += count;
      if (target > planeEnd) return OVERRUN;
    }
  }
  interleave(planes, length, pixels);
  return <i32> (source - input);
}

/** Copies whole pixels. In the oldest files, a pixel 1, 1, 1, n repeats the one before it. */
function decodeFlat(input: usize, end: usize, length: i32, pixels: usize): i32 {
  let source = input, shift: u64 = 0;
  for (let x = 0; x < length; source += 4) {
    if (source + 4 > end) return NEEDS_MORE;
    const pixel = load<u32>(source);
    if ((pixel & 0xffffff) != 0x010101 || x == 0) {
      store<u32>(pixels + 4 * x++, pixel);
      shift = 0;
      continue;
    }
    // Repeats in a row are the digits of one count, the lowest first.
    const count = <u64> (pixel >>> 24) << shift;
    if (shift > 24 || count > <u64> (length - x)) return OVERRUN;
    const previous = load<u32>(pixels + 4 * x - 4);
    for (let i: u64 = 0; i < count; i++) store<u32>(pixels + 4 * x++, previous);
    shift += 8;
  }
  return <i32> (source - input);
}

/** Weaves four planes of bytes into pixels. */
function interleave(planes: usize, length: i32, pixels: usize): void {
  for (let x = 0; x < length; x += 8) {
    const red = v128.load8x8_u(planes + x);
    const green = v128.load8x8_u(planes + length + x);
    const blue = v128.load8x8_u(planes + 2 * length + x);
    const exponent = v128.load8x8_u(planes + 3 * length + x);
    const low = v128.or(red, i16x8.shl(green, 8)), high = v128.or(blue, i16x8.shl(exponent, 8));
    v128.store(pixels + 4 * x, v128.shuffle<u16>(low, high, 0, 8, 1, 9, 2, 10, 3, 11));
    v128.store(pixels + 4 * x, v128.shuffle<u16>(low, high, 4, 12, 5, 13, 6, 14, 7, 15), 16);
  }
}

/** The mantissas of a pixel as floats. */
// @inline
function mantissas(pixel: usize): v128 {
  const bytes = v128.load32_zero(pixel);
  return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(bytes)));
}

/** Turns RGBE pixels into three floats each: mantissa × 2^(exponent − 136). */
export function toFloats(pixels: usize, length: i32, floats: usize): void {
  for (let x = 0; x < length; x += 4) {
    const source = pixels + 4 * x, target = floats + 12 * x;
    // The power of two is made from its bits. Exponents too small for a float give zero.
    const biased = i16x8.sub_sat_u(i32x4.shr_u(v128.load(source), 24), i32x4.splat(9));
    const scales = i32x4.shl(biased, 23);
    const first = v128.shuffle<u32>(scales, scales, 0, 0, 0, 0);
    const second = v128.shuffle<u32>(scales, scales, 1, 1, 1, 1);
    const third = v128.shuffle<u32>(scales, scales, 2, 2, 2, 2);
    const fourth = v128.shuffle<u32>(scales, scales, 3, 3, 3, 3);
    v128.store(target, f32x4.mul(mantissas(source), first));
    v128.store(target, f32x4.mul(mantissas(source + 4), second), 12);
    v128.store(target, f32x4.mul(mantissas(source + 8), third), 24);
    v128.store(target, f32x4.mul(mantissas(source + 12), fourth), 36);
  }
}
