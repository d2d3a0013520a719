// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
import { inverseDct } from "./_inverse_dct.as.ts";

const FREQUENCIES: usize = 65536, SAMPLES: usize = FREQUENCIES + 256;

/** Rounds floats and adds 128. Beside 1.5 × 2²³, a float's last bits are its whole part. */
// @inline
function toLevels(values: v128): v128 {
  return i32x4.sub(f32x4.add(values, f32x4.splat(12582912)), i32x4.splat(0x4b400000 - 128));
}

/** Turns a plane's blocks into bytes. `factors` are the quantizer's steps, scaled for the transform. */
export function transformPlane(
  block: usize,
  factors: usize,
  across: i32,
  down: i32,
  plane: usize,
): void {
  const stride = 8 * across;
  for (let y = 0; y < down; y++) {
    for (let x = 0; x < across; x++, block += 128) {
      for (let i: usize = 0; i < 64; i += 8) {
        const words = v128.load(block + 2 * i);
        const low = f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(words));
        const high = f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_s(words));
        v128.store(4 * i, f32x4.mul(low, v128.load(factors + 4 * i)), FREQUENCIES);
        v128.store(4 * i, f32x4.mul(high, v128.load(factors + 4 * i, 16)), FREQUENCIES + 16);
      }
      inverseDct(FREQUENCIES, SAMPLES);
      let target = plane + 8 * (y * stride + x);
      for (let at = SAMPLES; at < SAMPLES + 256; at += 32, target += stride) {
        const words = i16x8.narrow_i32x4_s(toLevels(v128.load(at)), toLevels(v128.load(at, 16)));
        v128.store64_lane(target, i8x16.narrow_i16x8_u(words, words), 0);
      }
    }
  }
}
