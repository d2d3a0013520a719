import { matrixDeterminant } from "../geometry/matrix.ts";
import type { Mesh } from "../geometry/mesh.ts";
import type { Block, Heap } from "./_heap.ts";
import { FILTERED } from "./constants.ts";

/** A mesh on its way into a tree. */
export interface Piece {
  mesh: Mesh;
  /** From the mesh's space to the tree's. */
  matrix: ArrayLike<number>;
  /** Its positions in the tree's space, where they are known better than the matrix would give. */
  placed?: ArrayLike<number>;
  /** The row of its surface, or 0 if each instance has its own. */
  surface: number;
  filtered: boolean;
  /** Whether any texture reads the first, and the second, set of coordinates. */
  textured: boolean;
  secondUvs: boolean;
}

/** Where a mesh stands in the heap. */
export interface PackedMesh {
  /** It holds the triangles and their vertices. */
  block: Block;
  firstTriangle: number;
  triangleCount: number;
  smooth: boolean;
  tangents: boolean;
  /** As in a surface's record. */
  secondUvs: number;
  colors: number;
}

/** Projects a direction onto an octahedron, unfolded into two signed 16-bit coordinates. */
function encodeNormal(x: number, y: number, z: number): number {
  const scale = 32767 / (Math.abs(x) + Math.abs(y) + Math.abs(z));
  const u = z >= 0 ? x * scale : (32767 - Math.abs(y) * scale) * (x < 0 ? -1 : 1);
  const v = z >= 0 ? y * scale : (32767 - Math.abs(x) * scale) * (y < 0 ? -1 : 1);
  return (Math.round(u) & 0xffff) | (Math.round(v) << 16);
}

/** The columns that turn normals rightly under any scale, even one that flattens the mesh. */
export function cofactors(m: ArrayLike<number>): number[] {
  const sign = matrixDeterminant(m) < 0 ? -1 : 1;
  return [[4, 8], [8, 0], [0, 4]].flatMap(([a, b]) =>
    [[1, 2], [2, 0], [0, 1]].map(([i, j]) => (m[a + i] * m[b + j] - m[a + j] * m[b + i]) * sign)
  );
}

/** All that a vertex has stands together, in so many rows. */
function strideOf({ mesh, textured, secondUvs }: Piece): number {
  return 1 + +textured + +secondUvs + +!!mesh.colors;
}

/** Writes a piece's vertices from a word of a block on, and their positions into `out` too. */
function writeVertices({ words, reals }: Block, to: number, piece: Piece, out: Float32Array): void {
  const { mesh, matrix: m, placed, textured, secondUvs } = piece;
  const { positions, normals, tangents, colors } = mesh, uvs = mesh.uvs ?? mesh.uvs1;
  const step = strideOf(piece) * 4, count = positions.length / 3;
  const n = cofactors(m), isMirrored = matrixDeterminant(m) < 0;
  for (let i = 0, at = to; i < count; i++, at += step) {
    const x = positions[i * 3], y = positions[i * 3 + 1], z = positions[i * 3 + 2];
    for (let axis = 0; axis < 3; axis++) {
      reals[at + axis] = out[i * 3 + axis] = placed
        ? placed[i * 3 + axis]
        : m[axis] * x + m[4 + axis] * y + m[8 + axis] * z + m[12 + axis];
    }
  }
  for (let i = 0, at = to + 3; normals && i < count; i++, at += step) {
    const x = normals[i * 3], y = normals[i * 3 + 1], z = normals[i * 3 + 2];
    words[at] = encodeNormal(
      n[0] * x + n[3] * y + n[6] * z,
      n[1] * x + n[4] * y + n[7] * z,
      n[2] * x + n[5] * y + n[8] * z,
    );
  }
  for (let i = 0, at = to + 6; textured && tangents && i < count; i++, at += step) {
    const x = tangents[i * 4], y = tangents[i * 4 + 1], z = tangents[i * 4 + 2];
    const bits = encodeNormal(
      m[0] * x + m[4] * y + m[8] * z,
      m[1] * x + m[5] * y + m[9] * z,
      m[2] * x + m[6] * y + m[10] * z,
    );
    // The lowest bit must not take a coordinate past −32767.
    words[at] = ((bits & 0xffff) === 0x8001 ? bits + 1 : bits & ~1) |
      +(tangents[i * 4 + 3] < 0 !== isMirrored);
  }
  const copy = (values: Float32Array, width: number, first: number): void => {
    for (let from = 0, at = first; from < count * width; at += step) {
      for (let k = 0; k < width; k++) reals[at + k] = values[from++] || 0;
    }
  };
  if (textured && uvs) copy(uvs, 2, to + 4);
  if (secondUvs) copy(mesh.uvs1!, 2, to + 8);
  if (colors) copy(colors, 4, to + step - 4);
}

/** Writes pieces, and joins them into one mesh whose triangles' packets are to hold `numbers`. */
export function packMeshes(
  heap: Heap,
  pieces: Piece[],
): { joined: Mesh; numbers: Uint32Array; packed: PackedMesh[] } {
  const total = (length: (piece: Piece) => number): number =>
    pieces.reduce((sum, piece) => sum + length(piece), 0);
  const positions = new Float32Array(total(({ mesh }) => mesh.positions.length));
  const indices = new Uint32Array(total(({ mesh }) => mesh.indices.length));
  const numbers = new Uint32Array(indices.length / 3);
  const vertexRows = total((piece) => piece.mesh.positions.length / 3 * strideOf(piece));
  // Shading reads the row after a vertex whether it has one or not.
  const block = heap.reserve(numbers.length + vertexRows + 1), { words, first } = block;
  let vertex = 0, triangle = 0, row = numbers.length;
  const packed = pieces.map((piece): PackedMesh => {
    const { mesh, matrix, surface } = piece,
      stride = strideOf(piece),
      firstTriangle = first + triangle;
    writeVertices(block, row * 4, piece, positions.subarray(vertex * 3));
    // A mirror would turn the front of each triangle inwards.
    const isMirrored = matrixDeterminant(matrix) < 0;
    for (let from = 0; from < mesh.indices.length; from += 3, triangle++) {
      for (let corner = 0; corner < 3; corner++) {
        const index = mesh.indices[from + (isMirrored ? 2 - corner : corner)];
        indices[triangle * 3 + corner] = vertex + index;
        words[triangle * 4 + corner] = first + row + index * stride;
      }
      words[triangle * 4 + 3] = surface;
      numbers[triangle] = first + triangle | (piece.filtered ? FILTERED : 0);
    }
    vertex += mesh.positions.length / 3;
    row += mesh.positions.length / 3 * stride;
    return {
      block,
      firstTriangle,
      triangleCount: mesh.indices.length / 3,
      smooth: !!mesh.normals,
      tangents: !!mesh.tangents,
      secondUvs: piece.secondUvs ? 2 : 0,
      colors: mesh.colors ? stride - 1 : 0,
    };
  });
  return { joined: { positions, indices }, numbers, packed };
}

/** The word of its block at which a corner of a mesh's triangle has its position. */
export function cornerWord(
  { block, firstTriangle }: PackedMesh,
  triangle: number,
  corner: number,
): number {
  return (block.words[(firstTriangle - block.first + triangle) * 4 + corner] - block.first) * 4;
}

/** Writes a triangle's normal, as long as twice its area, and gives that area; 0 if it has none. */
export function triangleNormal(mesh: PackedMesh, triangle: number, out: Float64Array): number {
  const { reals } = mesh.block, a = cornerWord(mesh, triangle, 0);
  const b = cornerWord(mesh, triangle, 1), c = cornerWord(mesh, triangle, 2);
  const ux = reals[b] - reals[a],
    uy = reals[b + 1] - reals[a + 1],
    uz = reals[b + 2] - reals[a + 2];
  const vx = reals[c] - reals[a],
    vy = reals[c + 1] - reals[a + 1],
    vz = reals[c + 2] - reals[a + 2];
  const x = out[0] = uy * vz - uz * vy,
    y = out[1] = uz * vx - ux * vz,
    z = out[2] = ux * vy - uy * vx;
  const area = Math.sqrt(x * x + y * y + z * z) / 2;
  return area < Infinity ? area : 0;
}
