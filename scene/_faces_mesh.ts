// Polygons with attributes at their corners, to triangles with attributes at their vertices.
import { borrowCreaseNormals } from "../geometry/borrow_crease_normals.ts";
import { borrowCreaseVertices } from "../geometry/borrow_crease_vertices.ts";
import { slabArray } from "../geometry/slab.ts";
import type { Mesh } from "../geometry/mesh.ts";
import { smoothNormals } from "../geometry/smooth_normals.ts";
import { allTriangles, faceTriangles } from "./_face_triangles.ts";
import { gather, type Source, splitVertices } from "./_split_vertices.ts";
import type { FaceGeometry } from "./geometry.ts";

type Polygons = Pick<FaceGeometry, "positions" | "faces">;

// How normals are to be computed.
interface Shading {
  creaseAngle: number;
  clockwise: boolean;
}

/** Triangulates faces, and copies a vertex only where its corners differ. */
export function facesMesh(geometry: FaceGeometry): Mesh {
  // Files often give many small face sets one long list of points; the mesh keeps only its own.
  const sparse = geometry.faces.length < geometry.positions.length / 3;
  const polygons = sparse ? usedVertices(geometry) : geometry;
  const { positions, faces } = polygons, sources = attributeSources(geometry, faces);
  const { creaseAngle = 0, ccw = true } = geometry, shading = { creaseAngle, clockwise: !ccw };
  let mesh: Mesh | undefined;
  if (!geometry.normals && creaseAngle > 0) {
    if (creaseAngle < Math.PI && arePerVertex(sources, polygons)) {
      mesh = creasedMesh(polygons, sources, shading);
    }
    if (!mesh) sources.push(computedNormals(polygons, shading));
  }
  mesh ??= arePerVertex(sources, polygons)
    ? shareAttributes({ positions, indices: faceTriangles(positions, faces) }, sources)
    : splitMesh(polygons, sources);
  if (!ccw) reverseWinding(mesh.indices);
  return mesh;
}

// Whether every attribute has one entry for each position.
function arePerVertex(sources: Source[], { positions, faces }: Polygons): boolean {
  for (const { indices, values, size } of sources) {
    if (indices !== faces || 3 * values.length < size * positions.length) return false;
  }
  return true;
}

// Borrowing is safe: normals at corners are always gathered into a new array.
function computedNormals({ positions, faces }: Polygons, shading: Shading): Source {
  const smooth = shading.creaseAngle >= Math.PI, options = { faces, ...shading };
  const values = (smooth ? smoothNormals : borrowCreaseNormals)(positions, options);
  return { name: "normals", size: 3, values, indices: smooth ? faces : undefined };
}

// Gives a mesh that has the vertices of its geometry the arrays of that geometry too.
function shareAttributes(mesh: Mesh, sources: Source[]): Mesh {
  for (const { name, size, values } of sources) {
    const length = size * mesh.positions.length / 3;
    mesh[name] = values.length === length ? values : values.subarray(0, length);
  }
  return mesh;
}

// The mesh with a vertex for each distinct corner.
function splitMesh({ positions, faces }: Polygons, sources: Source[]): Mesh {
  const { vertexOfCorner, cornerOfVertex } = splitVertices(faces, positions.length / 3, sources);
  const copies = gather({ size: 3, values: positions, indices: faces }, cornerOfVertex);
  // Triangulating the renumbered faces needs no map from triangles back to corners.
  const mesh: Mesh = { positions: copies, indices: faceTriangles(copies, vertexOfCorner) };
  for (const source of sources) mesh[source.name] = gather(source, cornerOfVertex);
  return mesh;
}

// The mesh whose vertices are split by creases alone, which needs no normal for each corner.
function creasedMesh(polygons: Polygons, sources: Source[], shading: Shading): Mesh | undefined {
  const { positions, faces } = polygons, { creaseAngle, clockwise } = shading;
  // Triangles take the kernel less time and memory than polygons.
  const indices = allTriangles(faces) ? faceTriangles(positions, faces) : undefined;
  const options = { indices, faces: indices ? undefined : faces, creaseAngle, clockwise };
  const creased = borrowCreaseVertices(positions, options);
  if (!creased) return undefined;
  const normals = slabArray(Float32Array, creased.normals.length);
  normals.set(creased.normals);
  if (!creased.renumbered) {
    const mesh = { positions, indices: indices ?? faceTriangles(positions, faces), normals };
    return shareAttributes(mesh, sources);
  }
  const { origins, corners } = creased.renumbered;
  const copies = gather({ size: 3, values: positions, indices: undefined }, origins);
  indices?.set(corners);
  const mesh: Mesh = {
    positions: copies,
    indices: indices ?? faceTriangles(copies, corners),
    normals,
  };
  for (const { name, size, values } of sources) {
    mesh[name] = gather({ size, values, indices: undefined }, origins);
  }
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
function usedVertices(geometry: FaceGeometry): Polygons {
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
  if (!geometry.normals && !geometry.uvs && !geometry.colors) return sources;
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

// Turns every triangle over, in place.
function reverseWinding(indices: Uint32Array): void {
  for (let at = 0; at < indices.length; at += 3) {
    const second = indices[at + 1];
    indices[at + 1] = indices[at + 2];
    indices[at + 2] = second;
  }
}
