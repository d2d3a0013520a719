// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// Decompresses the chunks of OpenEXR, and turns their samples into pixels of floats.
export { undoCosines } from "./_exr_cosines.as.ts";
export { decodeHuffman } from "./_exr_huffman.as.ts";
export { joinLines, widenLine } from "./_exr_lines.as.ts";
export { listWords, renameWords, undoWavelet } from "./_exr_wavelet.as.ts";
export { inflate } from "./_inflate.as.ts";

/** Sums the steps between bytes in place, and weaves their two halves into even and odd places. */
export function undoPrediction(steps: usize, length: usize, to: usize): void {
  const zero = i8x16.splat(0), bias = i8x16.splat(-128);
  let before = bias;
  for (let at = steps; at < steps + length; at += 16) {
    let sums = v128.xor(v128.load(at), bias);
    sums = i8x16.add(sums, i64x2.shl(sums, 8));
    sums = i8x16.add(sums, i64x2.shl(sums, 16));
    sums = i8x16.add(sums, i64x2.shl(sums, 32));
    const lower = v128.shuffle<u8>(
      zero,
      sums,
      0,
      0,
      0,
      0,
      0,
      0,
      0,
      0,
      23,
      23,
      23,
      23,
      23,
      23,
      23,
      23,
    );
    sums = i8x16.add(sums, lower);
    v128.store(at, i8x16.add(sums, before));
    before = i8x16.add(before, i8x16.swizzle(sums, i8x16.splat(15)));
  }
  const half = (length + 1) >> 1;
  for (let i: usize = 0; i < half; i += 8) {
    const odd = i16x8.shl(v128.load8x8_u(steps + half + i), 8);
    v128.store(to + 2 * i, v128.or(v128.load8x8_u(steps + i), odd));
  }
}
