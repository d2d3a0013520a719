/** A place in [−1, 1] and its weight. */
export interface QuadraturePoint {
  at: number;
  weight: number;
}

/** The points that integrate any polynomial of a degree below `2 · count` over [−1, 1] exactly. */
export function gaussLegendre(count: number): QuadraturePoint[] {
  return Array.from({ length: count }, (_, i) => {
    let at = Math.cos(Math.PI * (i + 0.75) / (count + 0.5)), slope = 1;
    // Newton's method, on the Legendre polynomial of degree `count`.
    for (let step = 0; step < 8; step++) {
      let previous = 1, value = at;
      for (let n = 2; n <= count; n++) {
        [previous, value] = [value, ((2 * n - 1) * at * value - (n - 1) * previous) / n];
      }
      slope = count * (at * value - previous) / (at * at - 1);
      at -= value / slope;
    }
    return { at, weight: 2 / ((1 - at * at) * slope * slope) };
  });
}
