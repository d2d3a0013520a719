// A PNG row stores each byte as its difference from a prediction. `step` is the bytes in a pixel.

/** Of the left, upper and upper left bytes, the one nearest to left + up − corner. */
function paeth(left: number, up: number, corner: number): number {
  const toLeft = Math.abs(up - corner), toUp = Math.abs(left - corner);
  const toCorner = Math.abs(left + up - 2 * corner);
  return toLeft <= toUp && toLeft <= toCorner ? left : toUp <= toCorner ? up : corner;
}

/** The number of the filter that `filterRow` applies. */
export const PAETH = 4;

/** Writes the Paeth differences of a row. */
export function filterRow(row: Uint8Array, above: Uint8Array, step: number, out: Uint8Array): void {
  for (let i = 0; i < step; i++) out[i] = row[i] - above[i];
  for (let i = step; i < row.length; i++) {
    out[i] = row[i] - paeth(row[i - step], above[i], above[i - step]);
  }
}
