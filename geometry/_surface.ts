// What all kinds of normals start from: the faces of a mesh, their normals and their angles.
import { badIndex, countVertices } from "./_points.ts";

/** How vertices make up the faces of a mesh. By default each three in turn are a triangle. */
export interface NormalsOptions {
  /** Three vertices a triangle. */
  indices?: ArrayLike<number>;
  /** In place of `indices`: polygons, each a list of vertices that ends with −1. */
  faces?: ArrayLike<number>;
  /** Whether faces run clockwise as seen from the front. Default `false`. */
  clockwise?: boolean;
}

/** A mesh of triangles or polygons, checked. */
export interface Surface {
  positions: ArrayLike<number>;
  vertexCount: number;
  /** The vertex of each corner, or −1 for the end of a polygon. */
  vertices: Int32Array;
  /** Whether −1 ends faces; otherwise they have three corners. */
  polygons: boolean;
  faceCount: number;
  /** −1 to turn the normals round, else 1. */
  facing: number;
}

/** Checks a mesh, and brings it into one form. */
export function readSurface(positions: ArrayLike<number>, options: NormalsOptions): Surface {
  if (options.indices && options.faces) throw new TypeError("Give `indices` or `faces`, not both");
  const vertexCount = countVertices(positions, 3), polygons = options.faces !== undefined;
  const list = options.faces ?? options.indices, count = list?.length ?? vertexCount;
  if (!polygons && count % 3 !== 0) {
    throw new RangeError(`${count} corners do not make whole triangles; polygons go in \`faces\``);
  }
  const vertices = new Int32Array(count);
  let faceCount = polygons ? 0 : count / 3;
  for (let i = 0; i < count; i++) {
    const vertex = vertices[i] = list ? list[i] : i;
    if (polygons && (vertex === -1 || i === count - 1)) faceCount++;
    if (polygons && vertex === -1) continue;
    if (vertex >>> 0 !== vertex || vertex >= vertexCount) throw badIndex(vertex, i, vertexCount);
  }
  return {
    positions,
    vertexCount,
    vertices,
    polygons,
    faceCount,
    facing: options.clockwise ? -1 : 1,
  };
}

/** Where the face that begins at corner `start` ends. */
export function faceEnd({ vertices, polygons }: Surface, start: number): number {
  if (!polygons) return start + 3;
  while (start < vertices.length && vertices[start] >= 0) start++;
  return start;
}

/** Writes a vector at unit length, if it has a direction, and tells whether it had. */
export function writeUnit(
  out: Float32Array | Float64Array,
  at: number,
  x: number,
  y: number,
  z: number,
): boolean {
  const inverse = 1 / Math.sqrt(x * x + y * y + z * z);
  if (!(inverse > 0 && inverse < Infinity)) return false;
  // Adding 0 turns −0 into 0.
  out[at] = x * inverse + 0;
  out[at + 1] = y * inverse + 0;
  out[at + 2] = z * inverse + 0;
  return true;
}

/** Writes each face's unit normal, by Newell's method; a face without one is left as it is. */
export function writeFaceNormals(surface: Surface, normals: Float32Array | Float64Array): void {
  const { positions, vertices, faceCount, facing } = surface, gap = surface.polygons ? 1 : 0;
  for (let face = 0, start = 0, end = 0; face < faceCount; face++, start = end + gap) {
    end = faceEnd(surface, start);
    if (end - start < 3) continue;
    const first = 3 * vertices[start], second = 3 * vertices[start + 1];
    const x = positions[first], y = positions[first + 1], z = positions[first + 2];
    let ax = positions[second] - x, ay = positions[second + 1] - y, az = positions[second + 2] - z;
    let sumX = 0, sumY = 0, sumZ = 0;
    for (let corner = start + 2; corner < end; corner++) {
      const at = 3 * vertices[corner];
      const bx = positions[at] - x, by = positions[at + 1] - y, bz = positions[at + 2] - z;
      sumX += ay * bz - az * by;
      sumY += az * bx - ax * bz;
      sumZ += ax * by - ay * bx;
      ax = bx, ay = by, az = bz;
    }
    writeUnit(normals, 3 * face, facing * sumX, facing * sumY, facing * sumZ);
  }
}

/** Makes the normals that are still zero +Z, so that all have unit length. */
export function fillMissingNormals(normals: Float32Array): Float32Array {
  for (let at = 0; at < normals.length; at += 3) {
    if (normals[at] === 0 && normals[at + 1] === 0 && normals[at + 2] === 0) normals[at + 2] = 1;
  }
  return normals;
}
