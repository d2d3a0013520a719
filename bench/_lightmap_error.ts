// The error of a lightmap against a converged one, which need not be baked. If A and B are unbiased
// and independent, the mean of (X − A)(X − B) is that of (X − truth)², whatever their own noise.

/** Gives the root mean square error, each texel's over its own light plus a fifth of the median. */
export function errorMeter(
  smooth: Float32Array,
  counts: (pixel: number) => boolean,
): (x: Float32Array, references: Float32Array[]) => number {
  const light = new Float32Array(smooth.length / 3).map((_, i) =>
    counts(i) ? (smooth[3 * i] + smooth[3 * i + 1] + smooth[3 * i + 2]) / 3 : 0
  );
  const lit = light.filter((value) => value > 0).sort(), floor = lit[lit.length >> 1] / 5;
  return (x, [a, b]) => {
    let sum = 0;
    light.forEach((value, i) => {
      let product = 0;
      for (let at = 3 * i; value && at < 3 * i + 3; at++) {
        product += (x[at] - a[at]) * (x[at] - b[at]);
      }
      // A few wild texels must not decide it.
      sum += Math.min(Math.max(product / 3 / (value + floor) ** 2, -4), 4);
    });
    return Math.sqrt(sum / lit.length);
  };
}
