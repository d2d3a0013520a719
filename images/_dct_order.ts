// The order and the scale in which the kernels' inverse cosine transform takes a block.

/** For each step of the zigzag through a block, the index of its coefficient, column by column. */
export function zigzag(): Uint8Array {
  const rank = (index: number) => {
    const u = index >> 3, v = index & 7;
    return 8 * (u + v) + ((u + v) % 2 ? v : u);
  };
  return Uint8Array.from({ length: 64 }, (_, index) => index).sort((a, b) => rank(a) - rank(b));
}

/** What the coefficient at an index must be multiplied by. */
export function dctFactor(index: number): number {
  const scale = (k: number) => k === 0 ? 1 : Math.SQRT2 * Math.cos(k * Math.PI / 16);
  return scale(index >> 3) * scale(index & 7) / 8;
}
