/** The solid angles, row by row, of the cells of a cube face cut at `cuts` along both axes. */
export function gridSolidAngles(cuts: ArrayLike<number>): Float64Array {
  const cells = cuts.length - 1;
  const angles = new Float64Array(cells * cells);
  let above = new Float64Array(cells + 1), below = new Float64Array(cells + 1);
  for (let y = 0; y <= cells; y++) {
    // The signed solid angle of the rectangle between the face's centre and each corner.
    for (let x = 0; x <= cells; x++) {
      const s = cuts[x], t = cuts[y];
      below[x] = Math.atan(s * t / Math.sqrt(1 + s * s + t * t));
    }
    for (let x = 0; y > 0 && x < cells; x++) {
      angles[(y - 1) * cells + x] = below[x + 1] - below[x] - above[x + 1] + above[x];
    }
    [above, below] = [below, above];
  }
  return angles;
}
