import type { CornerAttribute, FaceGeometry } from "../scene/geometry.ts";
import type { LoadContext } from "./_context.ts";
import { dropBadFaces } from "./_face_lists.ts";
import { type PlacedGeometry, placeNearOrigin } from "./_far_points.ts";
import type { ObjPart } from "./_obj_parser.ts";
import { warnDropped } from "./_vertex_data.ts";

/** Where a file says only that some faces are smooth, edges sharper than this stay sharp. */
const CREASE_ANGLE = Math.PI / 3;

/** The vertex data of a whole file. */
export interface ObjVertices {
  positions: Float32Array;
  /** What rounding took from the positions, if they are far out. */
  remainders: Float32Array | undefined;
  colors: Float32Array | undefined;
  /** With one more entry than the file has, for corners that name none. */
  uvs: Float32Array;
  /** Of unit length, or zero. */
  normals: Float32Array;
}

/** Makes indices count from the least of them, in place, and gives the range that they had. */
function rebase(indices: Int32Array): [number, number] {
  let least = 2 ** 30, greatest = -1;
  for (let at = 0; at < indices.length; at++) {
    const index = indices[at];
    if (index > greatest) greatest = index;
    if (index < least && index >= 0) least = index;
  }
  if (least > 0) {
    for (let at = 0; at < indices.length; at++) if (indices[at] >= 0) indices[at] -= least;
  }
  return [least, greatest + 1];
}

/** An attribute over just the stretch of the file's values that it uses. */
function narrow(values: Float32Array, indices: Int32Array, size: number): CornerAttribute {
  const [start, end] = rebase(indices);
  return { values: values.subarray(size * start, size * end), indices };
}

/** Whether every corner has a normal with a direction. */
function hasAllNormals(faces: Int32Array, indices: Int32Array, normals: Float32Array): boolean {
  for (let at = 0; at < faces.length; at++) {
    if (faces[at] < 0) continue;
    const first = 3 * indices[at];
    if (first < 0 || !(normals[first] || normals[first + 1] || normals[first + 2])) return false;
  }
  return true;
}

/** The faces of a part, without the bad ones. It takes over the part's lists. */
export function objFaces(
  part: ObjPart,
  vertices: ObjVertices,
  context: LoadContext,
): PlacedGeometry | undefined {
  // Exporters often write `f 1/1/1` whether or not they wrote any texture vertices or normals.
  const [uvs, normals] = ([[part.uvs, vertices.uvs.length / 2 - 1], [
    part.normals,
    vertices.normals.length / 3,
  ]] as const)
    .map(([list, count]) => {
      if (list.length === 0 || count === 0) return undefined;
      list.pad(part.faces.length, -1);
      return { indices: list.view(), count };
    });
  const attributes = [uvs, normals].filter((attribute) => attribute !== undefined);
  const { length, dropped } = dropBadFaces(vertices.positions, part.faces.view(), attributes);
  warnDropped(context, dropped, part.name);
  if (length === 0) return undefined;

  const faces = part.faces.data.subarray(0, length), [start, end] = rebase(faces);
  const geometry: FaceGeometry = {
    type: "faces",
    positions: vertices.positions.subarray(3 * start, 3 * end),
    faces,
  };
  if (vertices.colors) geometry.colors = { values: vertices.colors.subarray(4 * start, 4 * end) };
  if (uvs) {
    const indices = uvs.indices.subarray(0, length);
    for (let at = 0; at < length; at++) {
      if (indices[at] < 0 && faces[at] >= 0) indices[at] = uvs.count;
    }
    geometry.uvs = narrow(vertices.uvs, indices, 2);
  }
  if (normals && hasAllNormals(faces, normals.indices, vertices.normals)) {
    geometry.normals = narrow(vertices.normals, normals.indices.subarray(0, length), 3);
  } else if (normals || Number.isNaN(part.smoothing)) geometry.creaseAngle = CREASE_ANGLE;
  else if (part.smoothing) geometry.creaseAngle = Math.PI;
  return placeNearOrigin(geometry, vertices.remainders?.subarray(3 * start, 3 * end));
}
