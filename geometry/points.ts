// @internal Shared between modules; no part of the public API.

/** Which points of a flat array count, and where they are. */
export interface PointsOptions {
  /** The vertices to take; negative entries are passed over. Default: all. */
  indices?: ArrayLike<number>;
  /** An affine matrix to move each point by. */
  matrix?: ArrayLike<number>;
}

/** How many vertices a flat array holds. */
export function countVertices(positions: ArrayLike<number>, dimensions: number): number {
  if (dimensions !== 2 && dimensions !== 3) {
    throw new RangeError(`dimensions must be 2 or 3, not ${dimensions}`);
  }
  if (positions.length % dimensions !== 0) {
    throw new RangeError(
      `positions holds ${positions.length} numbers, which is no multiple of ${dimensions}`,
    );
  }
  if (positions.length > 0 && typeof positions[0] !== "number") {
    throw new TypeError("positions must be a flat array of numbers");
  }
  return positions.length / dimensions;
}

/** The error for an index that names no vertex. */
export function badIndex(index: number, at: number, vertexCount: number): RangeError {
  return new RangeError(`Index ${index} at place ${at} is not one of the ${vertexCount} vertices`);
}

/** Calls `visit` for each of the chosen points that is finite. */
export function forEachPoint(
  positions: ArrayLike<number>,
  { indices, matrix }: PointsOptions,
  visit: (x: number, y: number, z: number) => void,
): void {
  const vertexCount = countVertices(positions, 3);
  const count = indices ? indices.length : vertexCount;
  for (let i = 0; i < count; i++) {
    const vertex = indices ? indices[i] : i;
    if (vertex < 0) continue;
    if (vertex >>> 0 !== vertex || vertex >= vertexCount) throw badIndex(vertex, i, vertexCount);
    let x = positions[3 * vertex], y = positions[3 * vertex + 1], z = positions[3 * vertex + 2];
    if (matrix) {
      const movedX = matrix[0] * x + matrix[4] * y + matrix[8] * z + matrix[12];
      const movedY = matrix[1] * x + matrix[5] * y + matrix[9] * z + matrix[13];
      z = matrix[2] * x + matrix[6] * y + matrix[10] * z + matrix[14];
      x = movedX;
      y = movedY;
    }
    if (Number.isFinite(x + y + z)) visit(x, y, z);
  }
}
