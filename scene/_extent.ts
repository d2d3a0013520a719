import { type Box, boxFromPoints, emptyBox, isEmptyBox } from "../geometry/box.ts";

// Sorting into cells costs about as much as this many plain passes over the points.
const PASSES_BEFORE_CELLS = 3;
const CELLS_A_SIDE = 8;
const LEAST_POINTS_FOR_CELLS = 512;

// Points sorted by grid cell: cell c has the floats from starts[c] to starts[c + 1] and the six
// floats of its box, least corner first, at boxes[6c].
interface Cells {
  points: Float32Array;
  starts: number[];
  boxes: Float32Array;
}

/** The tight box of a set of points under any affine matrix, quickly when it is asked for often. */
export class Extent {
  /** The box of the points as they are. */
  readonly box: Box;
  #positions: Float32Array;
  #indices: Uint32Array | undefined;
  #passes = 0;
  #cells: Cells | undefined;

  /** Takes the finite points that the indices name, or all of them. */
  constructor(positions: Float32Array, indices: Uint32Array | undefined) {
    this.#positions = positions;
    this.#indices = indices && distinct(indices, positions.length / 3);
    this.box = boxFromPoints(positions, { indices: this.#indices });
  }

  /** The smallest box around the moved points; empty if the matrix is not finite. */
  transformed(matrix: Float64Array): Box {
    const box = emptyBox();
    if (isEmptyBox(this.box) || !matrix.every(Number.isFinite)) return box;
    const turns = [0, 1, 2].some((row) => countNonZero(matrix, row) > 1);
    if (turns && !this.#cells) {
      const few = (this.#indices?.length ?? this.#positions.length / 3) < LEAST_POINTS_FOR_CELLS;
      if (few || this.#passes++ < PASSES_BEFORE_CELLS) {
        return boxFromPoints(this.#positions, { indices: this.#indices, matrix });
      }
      this.#cells = sortIntoCells(this.#positions, this.#indices, this.box);
    }
    const { min, max } = this.box;
    for (let row = 0; row < 3; row++) {
      const x = matrix[row], y = matrix[4 + row], z = matrix[8 + row];
      if (countNonZero(matrix, row) > 1) {
        box.min[row] = matrix[12 + row] - reach(this.#cells!, -x, -y, -z);
        box.max[row] = matrix[12 + row] + reach(this.#cells!, x, y, z);
      } else {
        const a = x * min[0] + y * min[1] + z * min[2], b = x * max[0] + y * max[1] + z * max[2];
        box.min[row] = matrix[12 + row] + Math.min(a, b);
        box.max[row] = matrix[12 + row] + Math.max(a, b);
      }
    }
    return box;
  }
}

// How many local axes go into one world axis.
function countNonZero(matrix: Float64Array, row: number): number {
  return +(matrix[row] !== 0) + +(matrix[4 + row] !== 0) + +(matrix[8 + row] !== 0);
}

// Each index once, or nothing if that is every vertex.
function distinct(indices: Uint32Array, vertexCount: number): Uint32Array | undefined {
  if (indices.length < vertexCount) return indices;
  const used = new Uint8Array(vertexCount);
  for (let at = 0; at < indices.length; at++) used[indices[at]] = 1;
  if (!used.includes(0)) return undefined;
  const list = new Uint32Array(vertexCount);
  let count = 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) if (used[vertex]) list[count++] = vertex;
  return list.subarray(0, count);
}

// A counting sort of the finite points by the cell that they are in.
function sortIntoCells(positions: Float32Array, indices: Uint32Array | undefined, box: Box): Cells {
  const count = indices?.length ?? positions.length / 3, notFinite = CELLS_A_SIDE ** 3;
  const cellOf = new Uint16Array(count), next = new Uint32Array(notFinite + 2);
  for (let at = 0; at < count; at++) {
    const from = 3 * (indices ? indices[at] : at);
    let cell = 0;
    for (let axis = 0; axis < 3; axis++) {
      const share = (positions[from + axis] - box.min[axis]) / (box.max[axis] - box.min[axis] || 1);
      cell = cell * CELLS_A_SIDE + Math.min(CELLS_A_SIDE - 1, Math.floor(share * CELLS_A_SIDE));
    }
    const finite = Number.isFinite(positions[from] + positions[from + 1] + positions[from + 2]);
    cellOf[at] = finite ? cell : notFinite;
    next[cellOf[at] + 1] += 3;
  }
  for (let cell = 1; cell < next.length; cell++) next[cell] += next[cell - 1];
  const starts = [...new Set(next.subarray(0, notFinite + 1))];
  const points = new Float32Array(3 * count);
  for (let at = 0; at < count; at++) {
    const from = 3 * (indices ? indices[at] : at);
    for (let axis = 0; axis < 3; axis++) points[next[cellOf[at]]++] = positions[from + axis];
  }
  const boxes = new Float32Array(6 * (starts.length - 1));
  for (let cell = 0; cell + 1 < starts.length; cell++) {
    const { min, max } = boxFromPoints(points.subarray(starts[cell], starts[cell + 1]));
    boxes.set([...min, ...max], 6 * cell);
  }
  return { points, starts, boxes };
}

// The greatest dot product of a point with (x, y, z). The most promising cell goes first, and then
// few others can hold a better point.
function reach(cells: Cells, x: number, y: number, z: number): number {
  const { boxes } = cells;
  const xAt = x > 0 ? 3 : 0, yAt = y > 0 ? 4 : 1, zAt = z > 0 ? 5 : 2;
  let promising = 0, promise = -Infinity;
  for (let at = 0; at < boxes.length; at += 6) {
    const bound = x * boxes[at + xAt] + y * boxes[at + yAt] + z * boxes[at + zAt];
    if (bound <= promise) continue;
    promise = bound;
    promising = at;
  }
  let best = reachInCell(cells, promising / 6, x, y, z);
  for (let at = 0; at < boxes.length; at += 6) {
    const bound = x * boxes[at + xAt] + y * boxes[at + yAt] + z * boxes[at + zAt];
    if (bound <= best || at === promising) continue;
    best = Math.max(best, reachInCell(cells, at / 6, x, y, z));
  }
  return best;
}

// The same within one cell.
function reachInCell({ points, starts }: Cells, cell: number, x: number, y: number, z: number) {
  let best = -Infinity;
  for (let at = starts[cell], end = starts[cell + 1]; at < end; at += 3) {
    const dot = x * points[at] + y * points[at + 1] + z * points[at + 2];
    if (dot > best) best = dot;
  }
  return best;
}
