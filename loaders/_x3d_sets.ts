// Writes triangle, quad, strip, fan and line sets as lists of vertices that −1 separates.

/** The numbers from 0 up to `count`. */
export function countUp(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let i = 0; i < count; i++) numbers[i] = i;
  return numbers;
}

/** Ends a face after every `size` vertices. Those left over are ignored. */
export function groupFaces(vertices: Int32Array, size: number): Int32Array {
  const count = Math.floor(vertices.length / size);
  const faces = new Int32Array(count * (size + 1)).fill(-1);
  for (let face = 0; face < count; face++) {
    for (let k = 0; k < size; k++) faces[face * (size + 1) + k] = vertices[face * size + k];
  }
  return faces;
}

/** Consecutive vertices in runs of the given lengths, up to the first that does not exist. */
export function splitRuns(lengths: Int32Array, vertexCount: number): Int32Array {
  const runs = new Int32Array(vertexCount + lengths.length + 1);
  let end = 0, vertex = 0;
  for (const length of lengths) {
    for (let k = 0; k < length && vertex <= vertexCount; k++) runs[end++] = vertex++;
    runs[end++] = -1;
  }
  return runs.subarray(0, end);
}

/** The triangles of strips or fans, all wound like the first of their run. */
export function runTriangles(runs: Int32Array, kind: "strip" | "fan"): Int32Array {
  const faces = new Int32Array(4 * runs.length);
  let end = 0;
  for (let at = 0, start = 0; at < runs.length; at++) {
    if (runs[at] === -1) start = at + 1;
    if (at - start < 2) continue;
    const turned = kind === "strip" && (at - start) % 2 === 1;
    const first = runs[kind === "fan" ? start : at - 2];
    faces[end++] = turned ? runs[at - 1] : first;
    faces[end++] = turned ? first : runs[at - 1];
    faces[end++] = runs[at];
    faces[end++] = -1;
  }
  return faces.slice(0, end);
}

/** The quads of a grid whose rows follow one another, given the number of each vertex. */
export function gridFaces(
  columns: number,
  rows: number,
  vertexAt: (column: number, row: number) => number,
): Int32Array {
  const faces = new Int32Array(5 * (columns - 1) * (rows - 1));
  for (let row = 0, end = 0; row < rows - 1; row++) {
    for (let column = 0; column < columns - 1; column++) {
      faces[end++] = vertexAt(column, row);
      faces[end++] = vertexAt(column, row + 1);
      faces[end++] = vertexAt(column + 1, row + 1);
      faces[end++] = vertexAt(column + 1, row);
      faces[end++] = -1;
    }
  }
  return faces;
}

/** Splits the quads of a height field, which are seldom flat, along their shorter diagonals. */
export function splitQuads(quads: Int32Array, heights: Float32Array): Int32Array {
  const faces = new Int32Array(quads.length / 5 * 8).fill(-1);
  const rise = (at: number) => Math.abs(heights[quads[at]] - heights[quads[at + 2]]);
  for (let at = 0, end = 0; at < quads.length; at += 5, end += 8) {
    const first = rise(at) < rise(at + 1) ? 0 : 1;
    for (let k = 0; k < 3; k++) {
      faces[end + k] = quads[at + (first + k) % 4];
      faces[end + 4 + k] = quads[at + (first + 2 + k) % 4];
    }
  }
  return faces;
}
