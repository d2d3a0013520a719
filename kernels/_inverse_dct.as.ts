// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// The inverse cosine transform of 8×8 floats, by the method of Arai, Agui and Nakajima.

// @inline
function times(values: v128, factor: f32): v128 {
  return f32x4.mul(values, f32x4.splat(factor));
}

/** Transforms four columns of a block, in place. */
// @inline
function transformColumns(at: usize): void {
  const f0 = v128.load(at),
    f2 = v128.load(at, 64),
    f4 = v128.load(at, 128),
    f6 = v128.load(at, 192);
  const sum04 = f32x4.add(f0, f4), gap04 = f32x4.sub(f0, f4), sum26 = f32x4.add(f2, f6);
  const turn26 = f32x4.sub(times(f32x4.sub(f2, f6), 1.414213562), sum26);
  const even0 = f32x4.add(sum04, sum26), even3 = f32x4.sub(sum04, sum26);
  const even1 = f32x4.add(gap04, turn26), even2 = f32x4.sub(gap04, turn26);

  const f1 = v128.load(at, 32), f3 = v128.load(at, 96);
  const f5 = v128.load(at, 160), f7 = v128.load(at, 224);
  const sum53 = f32x4.add(f5, f3), gap53 = f32x4.sub(f5, f3);
  const sum17 = f32x4.add(f1, f7), gap17 = f32x4.sub(f1, f7);
  const shared = times(f32x4.add(gap53, gap17), 1.847759065), odd0 = f32x4.add(sum17, sum53);
  const odd1 = f32x4.sub(f32x4.sub(shared, times(gap53, 2.613125930)), odd0);
  const odd2 = f32x4.sub(times(f32x4.sub(sum17, sum53), 1.414213562), odd1);
  const odd3 = f32x4.sub(f32x4.sub(shared, times(gap17, 1.082392200)), odd2);

  v128.store(at, f32x4.add(even0, odd0));
  v128.store(at, f32x4.add(even1, odd1), 32);
  v128.store(at, f32x4.add(even2, odd2), 64);
  v128.store(at, f32x4.add(even3, odd3), 96);
  v128.store(at, f32x4.sub(even3, odd3), 128);
  v128.store(at, f32x4.sub(even2, odd2), 160);
  v128.store(at, f32x4.sub(even1, odd1), 192);
  v128.store(at, f32x4.sub(even0, odd0), 224);
}

/** Copies a quarter of a block with its rows as columns. */
// @inline
function transposeQuarter(from: usize, to: usize): void {
  const a = v128.load(from), b = v128.load(from, 32);
  const c = v128.load(from, 64), d = v128.load(from, 96);
  const ab0 = v128.shuffle<u32>(a, b, 0, 4, 1, 5), ab1 = v128.shuffle<u32>(a, b, 2, 6, 3, 7);
  const cd0 = v128.shuffle<u32>(c, d, 0, 4, 1, 5), cd1 = v128.shuffle<u32>(c, d, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<u64>(ab0, cd0, 0, 2));
  v128.store(to, v128.shuffle<u64>(ab0, cd0, 1, 3), 32);
  v128.store(to, v128.shuffle<u64>(ab1, cd1, 0, 2), 64);
  v128.store(to, v128.shuffle<u64>(ab1, cd1, 1, 3), 96);
}

/**
 * Turns coefficients, column by column, into samples, row by row, and spoils the former. They must
 * have been multiplied by s(u) s(v) / 8, where s(0) = 1 and s(k) = √2 cos(kπ / 16).
 */
export function inverseDct(coefficients: usize, samples: usize): void {
  transformColumns(coefficients);
  transformColumns(coefficients + 16);
  transposeQuarter(coefficients, samples);
  transposeQuarter(coefficients + 16, samples + 128);
  transposeQuarter(coefficients + 128, samples + 16);
  transposeQuarter(coefficients + 144, samples + 144);
  transformColumns(samples);
  transformColumns(samples + 16);
}
