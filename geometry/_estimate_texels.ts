// How many texels some pieces will take, as a quadratic in the density.
import type { Piece } from "./_outlines.ts";

/** The estimate, and its inverse, which is not above 0 where the padding alone takes too many. */
export interface Estimate {
  texelsAt(density: number): number;
  densityFor(texels: number): number;
}

/** Counts each chart's area, and a rim of half the padding and half a texel. */
export function estimate(pieces: Piece[], padding: number): Estimate {
  const rim = padding + 1;
  let a = 0, b = 0, c = 0;
  for (const { outlines, scale, importance } of pieces) {
    const factor = scale * importance;
    for (const { area, perimeter } of outlines) {
      a += area * factor * factor, b += perimeter * factor * rim / 2, c += rim * rim;
    }
  }
  return {
    texelsAt: (density) => (a * density + b) * density + c,
    densityFor: (texels) => 2 * (texels - c) / (b + Math.sqrt(b * b + 4 * a * (texels - c))),
  };
}
