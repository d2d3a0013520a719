// @ts-nocheck: AssemblyScript, type-checked by `deno task kernels`.
// PIZ renumbers the 16-bit words that occur, and applies a Haar wavelet to each channel. Numbers of
// up to 14 bits have differences that fit a signed word; wide ones are taken modulo 2¹⁶.

/** Lists the words in some bytes of a bitmap, and gives their count. Zero is always one. */
export function listWords(bitmap: usize, first: u32, bytes: u32, list: usize): u32 {
  let count: u32 = 1;
  store<u16>(list, 0);
  for (let i: u32 = 0; i < bytes; i++) {
    for (let bits = <u32> load<u8>(bitmap + i); bits; bits &= bits - 1) {
      const word = 8 * (first + i) + ctz(bits);
      if (word) store<u16>(list + 2 * count++, word);
    }
  }
  memory.fill(list + 2 * count, 0, 2 * (65536 - count));
  return count;
}

/** Replaces numbers with the words of a list. It may do up to three too many. */
export function renameWords(at: usize, count: u32, list: usize): void {
  for (const end = at + 2 * count; at < end; at += 8) {
    store<u16>(at, load<u16>(list + 2 * <usize> load<u16>(at)));
    store<u16>(at, load<u16>(list + 2 * <usize> load<u16>(at, 2)), 2);
    store<u16>(at, load<u16>(list + 2 * <usize> load<u16>(at, 4)), 4);
    store<u16>(at, load<u16>(list + 2 * <usize> load<u16>(at, 6)), 6);
  }
}

/** The second of two values, from their mean and their difference. */
// @inline
function secondOf(mean: v128, difference: v128, isWide: bool): v128 {
  return i16x8.sub(mean, isWide ? i16x8.shr_u(difference, 1) : i16x8.shr_s(difference, 1));
}

// @inline
function firstOf(second: v128, difference: v128, isWide: bool): v128 {
  const sum = i16x8.add(second, difference);
  return isWide ? v128.xor(sum, i16x8.splat(-0x8000)) : sum;
}

/** Turns a mean and a difference, at two places, back into the two values. */
// @inline
function join(first: usize, second: usize, isWide: bool): void {
  const difference = isWide ? <i32> load<u16>(second) : <i32> load<i16>(second);
  const value = <i32> load<u16>(first) - (difference >> 1);
  store<u16>(first, value + difference + (isWide ? 0x8000 : 0));
  store<u16>(second, value);
}

/** Joins the neighbouring samples in a vector. */
// @inline
function joinAcross(pairs: v128, sampleBytes: u32, isWide: bool): v128 {
  const isShort = sampleBytes == 2, lower = isShort ? i32x4.splat(0xffff) : i64x2.splat(0xffffffff);
  const difference = i64x2.shr_u(pairs, 8 * sampleBytes);
  const second = secondOf(pairs, difference, isWide), first = firstOf(second, difference, isWide);
  return v128.bitselect(first, i64x2.shl(second, 8 * sampleBytes), lower);
}

/** Undoes the scale at which partners are `right` and `down` bytes apart, in a row of squares. */
// @inline
function joinRow(
  at: usize,
  end: usize,
  right: u32,
  down: u32,
  sampleBytes: u32,
  isWide: bool,
): void {
  for (; right == sampleBytes && at + 16 <= end; at += 16) {
    const difference = v128.load(at + down), lower = secondOf(v128.load(at), difference, isWide);
    v128.store(at, joinAcross(firstOf(lower, difference, isWide), sampleBytes, isWide));
    v128.store(at + down, joinAcross(lower, sampleBytes, isWide));
  }
  for (; at < end; at += 2 * right) {
    // The two words of a 32-bit sample are transformed apart.
    for (let word = at; word < at + sampleBytes; word += 2) {
      join(word, word + down, isWide);
      join(word + right, word + right + down, isWide);
      join(word, word + right, isWide);
      join(word + down, word + right + down, isWide);
    }
  }
}

/** Undoes the wavelet of a plane in place, from the coarsest scale to the finest. */
export function undoWavelet(
  plane: usize,
  columns: u32,
  rows: u32,
  sampleBytes: u32,
  isWide: bool,
): void {
  if (rows == 0) return;
  const stride = columns * sampleBytes;
  for (let span: u32 = 1 << (31 - clz(min(columns, rows))); span >= 2; span >>= 1) {
    const half = span >> 1, right = half * sampleBytes, down = half * stride;
    const rowBytes = (columns - columns % span) * sampleBytes;
    let row = plane;
    for (let y = span; y <= rows; y += span, row += 2 * down) {
      const end = row + rowBytes;
      if (isWide) joinRow(row, end, right, down, sampleBytes, true);
      else joinRow(row, end, right, down, sampleBytes, false);
      // A column or a row left over has partners in one direction only.
      for (let at = end; columns & half && at < end + sampleBytes; at += 2) {
        join(at, at + down, isWide);
      }
    }
    for (let at = row; rows & half && at < row + rowBytes; at += 2 * right) {
      for (let word = at; word < at + sampleBytes; word += 2) join(word, word + right, isWide);
    }
  }
}
