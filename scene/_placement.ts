import type { Vec3 } from "../geometry/mesh.ts";

/** Where a matrix puts the origin. */
export function worldOrigin(matrix: Float64Array): Vec3 {
  return [matrix[12], matrix[13], matrix[14]];
}

/** The unit direction that a matrix turns −Z into. */
export function worldForward(matrix: Float64Array): Vec3 {
  return unitVector(0 - matrix[8], 0 - matrix[9], 0 - matrix[10]);
}

/** A vector scaled to length 1; zero stays zero. */
export function unitVector(x: number, y: number, z: number): Vec3 {
  const length = Math.sqrt(x * x + y * y + z * z) || 1;
  return [x / length + 0, y / length + 0, z / length + 0];
}

/** The determinant of a matrix's linear part: negative for a mirror. */
export function linearDeterminant(m: Float64Array): number {
  return m[0] * (m[5] * m[10] - m[6] * m[9]) + m[1] * (m[6] * m[8] - m[4] * m[10]) +
    m[2] * (m[4] * m[9] - m[5] * m[8]);
}

/**
 * The 3×3 matrix, column after column, that moves a triangle's normal and scales it as the area is
 * scaled. Unlike the inverse transpose it exists for a matrix that flattens. An outward normal stays
 * outward under a mirror.
 */
export function normalMatrix(m: Float64Array): number[] {
  const sign = linearDeterminant(m) < 0 ? -1 : 1;
  const columns: number[] = [];
  for (let column = 0; column < 3; column++) {
    const a = 4 * ((column + 1) % 3), b = 4 * ((column + 2) % 3);
    columns.push(
      sign * (m[a + 1] * m[b + 2] - m[a + 2] * m[b + 1]),
      sign * (m[a + 2] * m[b] - m[a] * m[b + 2]),
      sign * (m[a] * m[b + 1] - m[a + 1] * m[b]),
    );
  }
  return columns;
}

/** A matrix whose last row is 0, 0, 0, 1: this one, or a copy divided by its last number. */
export function affinePart(m: Float64Array): Float64Array {
  if (m[3] === 0 && m[7] === 0 && m[11] === 0 && m[15] === 1) return m;
  return m.map((value, at) => at === 15 ? 1 : at % 4 === 3 ? 0 : value / (m[15] || 1));
}
