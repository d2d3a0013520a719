// Polygons with attributes at their corners, to triangles with attributes at their vertices.
import { borrowCreaseNormals } from "../geometry/_borrow_crease_normals.ts";
import type { Mesh } from "../geometry/mesh.ts";
import { smoothNormals } from "../geometry/smooth_normals.ts";
import { triangulateFaces } from "../geometry/triangulate_faces.ts";
import type { FaceGeometry } from "./geometry.ts";

// Corner c takes entry indices[c] of the values, or entry c if there are no indices.
interface Source {
  name: "positions" | "normals" | "uvs" | "colors";
  size: number;
  values: Float32Array;
  indices: Int32Array | undefined;
}

// How many earlier copies of a vertex are tried before it is copied again. Without a bound, the
// apex of a fan with a normal for each face would take quadratic time.
const MAX_COPIES_TRIED = 12;
const SMALL_MESH = 4096;

let smallWorkspace: Int32Array[] | undefined;

/** Triangulates faces, and copies a vertex only where its corners differ. */
export function facesMesh(geometry: FaceGeometry): Mesh {
  // Files often give many small face sets one long list of points; the mesh keeps only its own.
  const sparse = geometry.faces.length < geometry.positions.length / 3;
  const { positions, faces } = sparse ? usedVertices(geometry) : geometry;
  const sources = attributeSources(geometry, faces);
  const { creaseAngle = 0, ccw = true } = geometry;
  if (!geometry.normals && creaseAngle > 0) {
    const smooth = creaseAngle >= Math.PI, options = { faces, clockwise: !ccw };
    // Borrowing is safe: normals at corners are always gathered into a new array below.
    const values = smooth
      ? smoothNormals(positions, options)
      : borrowCreaseNormals(positions, { creaseAngle, ...options });
    sources.push({ name: "normals", size: 3, values, indices: smooth ? faces : undefined });
  }

  const vertexCount = positions.length / 3;
  const isPerVertex = ({ indices, values, size }: Source) =>
    indices === faces && values.length >= size * vertexCount;
  const mesh: Mesh = { positions, indices: new Uint32Array(0) };
  if (sources.every(isPerVertex)) {
    mesh.indices = triangulateFaces(positions, faces).indices;
    for (const { name, size, values } of sources) {
      mesh[name] = values.subarray(0, size * vertexCount);
    }
  } else {
    const { vertexOfCorner, cornerOfVertex } = splitVertices(faces, vertexCount, sources);

    sources.push({ name: "positions", size: 3, values: positions, indices: faces });
    for (const source of sources) mesh[source.name] = gather(source, cornerOfVertex);
    // Triangulating the renumbered faces needs no map from triangles back to corners.
    mesh.indices = triangulateFaces(mesh.positions, vertexOfCorner).indices;
  }
  if (!ccw) reverseWinding(mesh.indices);
  return mesh;
}

// Whether two lists of indices hold the same numbers.
function sameIndices(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

// The same faces over just the vertices that they use.
function usedVertices(geometry: FaceGeometry): { positions: Float32Array; faces: Int32Array } {
  const source: Source = {
    name: "positions",
    size: 3,
    values: geometry.positions,
    indices: geometry.faces,
  };
  checkEntries(source, geometry.faces);
  const renumbered = new Map<number, number>(), firstCorners: number[] = [];
  const faces = geometry.faces.map((vertex, corner) => {
    if (vertex < 0) return vertex;
    if (!renumbered.has(vertex)) renumbered.set(vertex, firstCorners.push(corner) - 1);
    return renumbered.get(vertex)!;
  });
  return { positions: gather(source, Int32Array.from(firstCorners)), faces };
}

// The attributes that the geometry brings. One that is indexed like `faces` gets that very array.
function attributeSources(geometry: FaceGeometry, faces: Int32Array): Source[] {
  const sources: Source[] = [];
  for (const [name, size] of [["normals", 3], ["uvs", 2], ["colors", 4]] as const) {
    const attribute = geometry[name];
    if (!attribute) continue;
    const { values, indices = geometry.faces } = attribute;
    const source = { name, size, values, indices: sameIndices(indices, faces) ? faces : indices };
    checkEntries(source, faces);
    sources.push(source);
  }
  return sources;
}

// Refuses an attribute that has no entry for some corner.
function checkEntries({ name, size, values, indices }: Source, faces: Int32Array): void {
  const count = Math.floor(values.length / size);
  for (let corner = 0; corner < faces.length; corner++) {
    const entry = indices![corner];
    if (faces[corner] < 0 || (entry >= 0 && entry < count)) continue;
    throw new RangeError(
      `The corner at place ${corner} of faces asks for entry ${entry} of ${name}, which has ${count}`,
    );
  }
}

// Working arrays for `splitVertices`. Small meshes share one set: allocating would be most of their time.
function workspace(positionCount: number, cornerCount: number): Int32Array[] {
  if (Math.max(positionCount, cornerCount) > SMALL_MESH) {
    return [positionCount, cornerCount, cornerCount, cornerCount].map((n) => new Int32Array(n));
  }
  return smallWorkspace ??= Array.from({ length: 4 }, () => new Int32Array(SMALL_MESH));
}

// Numbers the distinct corners; the result is good until the next call. The copies of a position
// are chained, newest first.
function splitVertices(faces: Int32Array, positionCount: number, sources: Source[]) {
  const [newestCopy, olderCopy, vertexOfCorner, cornerOfVertex] = workspace(
    positionCount,
    faces.length,
  );
  newestCopy.fill(-1, 0, positionCount);
  let count = 0;
  for (let corner = 0; corner < faces.length; corner++) {
    const position = faces[corner];
    vertexOfCorner[corner] = position;
    if (position < 0) continue;
    let vertex = newestCopy[position];
    for (let tried = 1; vertex >= 0; tried++) {
      if (sameCorner(sources, corner, cornerOfVertex[vertex])) break;
      vertex = tried < MAX_COPIES_TRIED ? olderCopy[vertex] : -1;
    }
    if (vertex < 0) {
      vertex = count++;
      cornerOfVertex[vertex] = corner;
      olderCopy[vertex] = newestCopy[position];
      newestCopy[position] = vertex;
    }
    vertexOfCorner[corner] = vertex;
  }
  return {
    vertexOfCorner: vertexOfCorner.subarray(0, faces.length),
    cornerOfVertex: cornerOfVertex.subarray(0, count),
  };
}

// Whether two corners agree in every attribute.
function sameCorner(sources: Source[], a: number, b: number): boolean {
  for (let at = 0; at < sources.length; at++) {
    const { size, values, indices } = sources[at];
    const first = size * (indices ? indices[a] : a), second = size * (indices ? indices[b] : b);
    if (first === second) continue;
    for (let k = 0; k < size; k++) if (values[first + k] !== values[second + k]) return false;
  }
  return true;
}

// The values at these corners, one after another.
function gather({ size, values, indices }: Source, corners: Int32Array): Float32Array {
  const gathered = new Float32Array(size * corners.length);
  for (let at = 0; at < corners.length; at++) {
    const from = size * (indices ? indices[corners[at]] : corners[at]);
    for (let k = 0; k < size; k++) gathered[size * at + k] = values[from + k];
  }
  return gathered;
}

// Turns every triangle over, in place.
function reverseWinding(indices: Uint32Array): void {
  for (let at = 0; at < indices.length; at += 3) {
    const second = indices[at + 1];
    indices[at + 1] = indices[at + 2];
    indices[at + 2] = second;
  }
}
