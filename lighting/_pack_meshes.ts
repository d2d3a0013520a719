import { matrixDeterminant } from "../geometry/matrix.ts";
import type { Mesh } from "../geometry/mesh.ts";
import type { Tables } from "./_tables.ts";

/** A mesh on its way into a tree. */
export interface Piece {
  mesh: Mesh;
  /** From the mesh's space to the tree's. */
  matrix: ArrayLike<number>;
  /** The row of its surface, or 0 if each instance has its own. */
  surface: number;
}

/** Where a mesh stands in the tables. */
export interface PackedMesh {
  firstTriangle: number;
  triangleCount: number;
  smooth: boolean;
  uvOffset: number;
  colorOffset: number;
}

/** The rows that a mesh takes at most. */
export function meshRows(mesh: Mesh): number {
  const rowsPerVertex = 1 + (mesh.uvs || mesh.uvs1 ? 1 : 0) + (mesh.colors ? 1 : 0);
  return mesh.indices.length / 3 + mesh.positions.length / 3 * rowsPerVertex;
}

/** Projects a direction onto an octahedron, unfolded into two signed 16-bit coordinates. */
function encodeNormal(x: number, y: number, z: number): number {
  const scale = 32767 / (Math.abs(x) + Math.abs(y) + Math.abs(z));
  const u = z >= 0 ? x * scale : (32767 - Math.abs(y) * scale) * (x < 0 ? -1 : 1);
  const v = z >= 0 ? y * scale : (32767 - Math.abs(x) * scale) * (y < 0 ? -1 : 1);
  return (Math.round(u) & 0xffff) | (Math.round(v) << 16);
}

function writeNormals(words: Uint32Array, normals: Float32Array, m: ArrayLike<number>): void {
  // The cofactors turn normals rightly under any scale, even one that flattens the mesh.
  const ax = m[5] * m[10] - m[6] * m[9],
    ay = m[6] * m[8] - m[4] * m[10],
    az = m[4] * m[9] - m[5] * m[8];
  const bx = m[9] * m[2] - m[10] * m[1],
    by = m[10] * m[0] - m[8] * m[2],
    bz = m[8] * m[1] - m[9] * m[0];
  const cx = m[1] * m[6] - m[2] * m[5],
    cy = m[2] * m[4] - m[0] * m[6],
    cz = m[0] * m[5] - m[1] * m[4];
  for (let from = 0, to = 3; to < words.length; from += 3, to += 4) {
    const x = normals[from], y = normals[from + 1], z = normals[from + 2];
    words[to] = encodeNormal(
      ax * x + bx * y + cx * z,
      ay * x + by * y + cy * z,
      az * x + bz * y + cz * z,
    );
  }
}

function writeUvs(tables: Tables, first: Float32Array, second: Float32Array): number {
  const row = tables.reserve(first.length / 2), { reals } = tables;
  for (let from = 0, to = row * 4; from < first.length; from += 2, to += 4) {
    reals[to] = first[from];
    reals[to + 1] = first[from + 1];
    reals[to + 2] = second[from];
    reals[to + 3] = second[from + 1];
  }
  return row;
}

/** Writes a piece's vertices into the tables and into `out`, and gives the row of the first. */
function writeVertices(tables: Tables, { mesh, matrix: m }: Piece, out: Float32Array): number {
  const { positions, normals } = mesh, count = positions.length / 3;
  const row = tables.reserve(count), { reals } = tables;
  for (let from = 0, to = row * 4; from < positions.length; from += 3, to += 4) {
    const x = positions[from], y = positions[from + 1], z = positions[from + 2];
    reals[to] = out[from] = m[0] * x + m[4] * y + m[8] * z + m[12];
    reals[to + 1] = out[from + 1] = m[1] * x + m[5] * y + m[9] * z + m[13];
    reals[to + 2] = out[from + 2] = m[2] * x + m[6] * y + m[10] * z + m[14];
  }
  if (normals) writeNormals(tables.words.subarray(row * 4, (row + count) * 4), normals, m);
  return row;
}

/** Writes pieces into the tables, their triangles in one run, and joins them into one mesh. */
export function packMeshes(
  tables: Tables,
  pieces: Piece[],
): { joined: Mesh; packed: PackedMesh[] } {
  const total = (length: (mesh: Mesh) => number): number =>
    pieces.reduce((sum, { mesh }) => sum + length(mesh), 0);
  const positions = new Float32Array(total((mesh) => mesh.positions.length));
  const indices = new Uint32Array(total((mesh) => mesh.indices.length));
  const firstRow = tables.reserve(indices.length / 3);
  let vertex = 0, triangle = 0;
  const packed = pieces.map((piece): PackedMesh => {
    const { mesh, matrix, surface } = piece;
    const vertexRow = writeVertices(tables, piece, positions.subarray(vertex * 3));
    const uvs = mesh.uvs ?? mesh.uvs1;
    const result = {
      firstTriangle: firstRow + triangle,
      triangleCount: mesh.indices.length / 3,
      smooth: !!mesh.normals,
      uvOffset: uvs ? writeUvs(tables, uvs, mesh.uvs1 ?? uvs) - vertexRow : 0,
      colorOffset: mesh.colors ? tables.addReals(mesh.colors) / 4 - vertexRow : 0,
    };
    // A mirror would turn the front of each triangle inwards.
    const mirrored = matrixDeterminant(matrix) < 0, { words } = tables;
    for (let from = 0; from < mesh.indices.length; from += 3, triangle++) {
      for (let corner = 0; corner < 3; corner++) {
        const index = mesh.indices[from + (mirrored ? 2 - corner : corner)];
        indices[triangle * 3 + corner] = vertex + index;
        words[(firstRow + triangle) * 4 + corner] = vertexRow + index;
      }
      words[(firstRow + triangle) * 4 + 3] = surface;
    }
    vertex += mesh.positions.length / 3;
    return result;
  });
  return { joined: { positions, indices }, packed };
}

/** The area of each triangle of a packed mesh, in the space of its tree. */
export function triangleAreas({ words, reals }: Tables, mesh: PackedMesh): Float64Array {
  const areas = new Float64Array(mesh.triangleCount);
  for (let i = 0, at = mesh.firstTriangle * 4; i < areas.length; i++, at += 4) {
    const a = words[at] * 4, b = words[at + 1] * 4, c = words[at + 2] * 4;
    const ux = reals[b] - reals[a], uy = reals[b + 1] - reals[a + 1];
    const uz = reals[b + 2] - reals[a + 2], vx = reals[c] - reals[a];
    const vy = reals[c + 1] - reals[a + 1], vz = reals[c + 2] - reals[a + 2];
    const area = Math.hypot(uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx) / 2;
    areas[i] = Number.isFinite(area) ? area : 0;
  }
  return areas;
}
