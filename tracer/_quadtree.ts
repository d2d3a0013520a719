// Writes the distributions that `_quadtree.wgsl` draws from.

/** The rows of the levels before this one. */
export function levelStart(level: number): number {
  return (4 ** level - 1) / 3;
}

/** Writes the tree for the weights of a square, line by line, 2 to the power `levels` a side. */
export function writeQuadtree(out: Float32Array, weights: ArrayLike<number>, levels: number): void {
  let total = 0;
  for (let i = 0; i < weights.length; i++) total += weights[i];
  let scale = total > 0 ? 1 / total : 0;
  for (let level = levels - 1; level >= 0; level--, scale = 1) {
    const side = 1 << level, sums = new Float64Array(side * side);
    for (let y = 0, at = levelStart(level) * 4; y < side; y++) {
      for (let x = 0, from = y * side * 4; x < side; x++, from += 2, at += 4) {
        out[at] = weights[from] * scale;
        out[at + 1] = weights[from + 1] * scale;
        out[at + 2] = weights[from + side * 2] * scale;
        out[at + 3] = weights[from + side * 2 + 1] * scale;
        sums[y * side + x] = out[at] + out[at + 1] + out[at + 2] + out[at + 3];
      }
    }
    weights = sums;
  }
}
