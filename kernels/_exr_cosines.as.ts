// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// DWA keeps blocks of 8×8 as halves of their cosine transform: the first coefficients of all blocks
// in one list, and the others in another, with runs of zeros.
import { inverseDct } from "./_inverse_dct.as.ts";

const COEFFICIENTS = memory.data(256, 16), SAMPLES = memory.data(3 * 256, 16);
const RUN: u32 = 0xff00;

// @inline
function fromHalf(bits: u32): f32 {
  const size = bits & 0x7fff;
  const value = size < 0x400 ? <f32> size / 16777216 : reinterpret<f32>((size << 13) + (112 << 23));
  return bits & 0x8000 ? -value : value;
}

/** The bits of the halves nearest to four floats. */
// @inline
function toHalves(values: v128): v128 {
  const size = f32x4.abs(values), point = f32x4.splat(0.5);
  const normal = i32x4.shr_s(i32x4.add(size, i32x4.splat(0x1000 - (112 << 23))), 13);
  // Beside 0.5, the last bit of a float is that of a subnormal half.
  const small = i32x4.sub(f32x4.add(size, point), point);
  const half = v128.bitselect(small, normal, i32x4.lt_s(size, i32x4.splat(113 << 23)));
  const sign = i32x4.shl(i32x4.shr_u(values, 31), 15);
  return v128.or(i32x4.min_u(half, i32x4.splat(0x7c00)), sign);
}

/** Turns the three blocks of samples from luma and chroma into RGB. */
function toRgb(): void {
  for (let at = SAMPLES; at < SAMPLES + 256; at += 16) {
    const luma = v128.load(at), blue = v128.load(at, 256), red = v128.load(at, 512);
    const less = f32x4.add(
      f32x4.mul(blue, f32x4.splat(0.1873)),
      f32x4.mul(red, f32x4.splat(0.4682)),
    );
    v128.store(at, f32x4.add(luma, f32x4.mul(red, f32x4.splat(1.5747))));
    v128.store(at, f32x4.sub(luma, less), 256);
    v128.store(at, f32x4.add(luma, f32x4.mul(blue, f32x4.splat(1.8556))), 512);
  }
}

/**
 * Decodes one channel, or three as a colour, to planes of halves one after another, padded to whole
 * blocks. `order` has the index and the factor of each coefficient in turn. Gives the address after
 * the `others` that it used, which is past `end` if they ran out.
 */
export function undoCosines(
  firsts: usize,
  others: usize,
  end: usize,
  order: usize,
  channels: u32,
  across: u32,
  down: u32,
  to: usize,
): usize {
  const blocks = across * down;
  for (let block: u32 = 0; block < blocks && others <= end; block++) {
    for (let c: u32 = 0; c < channels; c++) {
      for (let i = 0; i < 256; i += 16) v128.store(COEFFICIENTS + i, i32x4.splat(0));
      store<f32>(COEFFICIENTS, fromHalf(load<u16>(firsts + 2 * (c * blocks + block))) / 8);
      for (let i: u32 = 1; i < 64 && others <= end; others += 2) {
        const word = <u32> load<u16>(others), at = order + 8 * i;
        if (word < RUN) {
          store<f32>(COEFFICIENTS + 4 * <u32> load<f32>(at), fromHalf(word) * load<f32>(at, 4));
        }
        i += word < RUN ? 1 : word == RUN ? 64 : word - RUN;
      }
      inverseDct(COEFFICIENTS, SAMPLES + 256 * c);
    }
    if (channels == 3) toRgb();
    for (let c: u32 = 0; c < channels; c++) {
      let row = to + 128 * (c * blocks + block - block % across) + 16 * (block % across);
      for (let at = SAMPLES + 256 * c; at < SAMPLES + 256 * (c + 1); at += 32, row += 16 * across) {
        v128.store(row, i16x8.narrow_i32x4_u(toHalves(v128.load(at)), toHalves(v128.load(at, 16))));
      }
    }
  }
  return others;
}
