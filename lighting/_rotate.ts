import { combine, fillBasis } from "./basis.ts";
import { gaussLegendre } from "./_gauss_legendre.ts";

/**
 * Moves what lies in direction `d` to `matrix · d`, for an orthogonal column-major 3×3 matrix.
 * The function is sampled and projected again, on a grid that is exact for its bands.
 */
export function rotateCoefficients(
  data: ArrayLike<number>,
  { bands, channels, matrix }: { bands: number; channels: number; matrix: ArrayLike<number> },
): Float64Array {
  const result = new Float64Array(data.length);
  const before = new Float64Array(bands * bands), after = new Float64Array(bands * bands);
  const steps = 2 * bands - 1;
  for (const { at: z, weight } of gaussLegendre(bands)) {
    const radius = Math.sqrt(1 - z * z), solidAngle = weight * 2 * Math.PI / steps;
    for (let step = 0; step < steps; step++) {
      const angle = 2 * Math.PI * step / steps;
      const x = radius * Math.cos(angle), y = radius * Math.sin(angle);
      const moved = (row: number) => matrix[row] * x + matrix[3 + row] * y + matrix[6 + row] * z;
      fillBasis(before, bands, x, y, z);
      fillBasis(after, bands, moved(0), moved(1), moved(2));
      for (let c = 0; c < channels; c++) {
        const energy = combine(before, data, channels, c) * solidAngle;
        for (let i = 0; i < after.length; i++) result[i * channels + c] += energy * after[i];
      }
    }
  }
  return result;
}
