// Makes checked polygon geometry from the index lists and bindings that every version uses.
import { slabArray } from "../geometry/slab.ts";
import type { CornerAttribute, FaceGeometry } from "../scene/geometry.ts";
import { describeNode, type X3dNode } from "./_x3d_node.ts";
import { countUp } from "./_x3d_sets.ts";

/** How the entries of a colour, normal or texture coordinate list reach the corners. */
export interface Binding {
  /** What has an entry: a position, a corner in the order written, or a face. */
  per: "vertex" | "corner" | "face";
  /** The entries, in place of counting up: one an element of the faces, or one a face. */
  index?: Int32Array;
}

/** Gives each element of `faces` its entry of `values`. */
export function bind(
  values: Float32Array | undefined,
  faces: Int32Array,
  { per, index }: Binding,
): CornerAttribute | undefined {
  if (!values?.length) return undefined;
  if (!index?.length) index = undefined;
  if (per === "vertex" && !index) return { values };
  if (per === "vertex" && index?.length === faces.length) return { values, indices: index };
  const indices = slabArray(Int32Array, faces.length).fill(-1);
  for (let at = 0, face = 0, corner = 0; at < faces.length; at++) {
    if (faces[at] === -1) face++;
    else if (per === "face") indices[at] = index ? index[face] ?? -1 : face;
    else indices[at] = index ? index[at] ?? -1 : corner++;
  }
  return { values, indices };
}

/** The faces or polylines, with those that name a missing vertex blanked out in a copy. */
export function dropBadFaces(node: X3dNode, faces: Int32Array, vertexCount: number): Int32Array {
  let checked = faces, dropped = 0, example = 0;
  for (let at = 0, start = 0; at < faces.length; at++) {
    const vertex = faces[at];
    if (vertex === -1) start = at + 1;
    else if (vertex >>> 0 >= vertexCount) {
      if (dropped++ === 0) [checked, example] = [faces.slice(), vertex];
      while (at + 1 < faces.length && faces[at + 1] !== -1) at++;
      checked.fill(-1, start, at + 1);
    }
  }
  if (dropped) {
    const noun = node.type.name.includes("Line") ? "line" : "face";
    node.document.context.warn(
      `${describeNode(node)}: dropped ${dropped} ${noun}${dropped > 1 ? "s" : ""} with an index ` +
        `out of range (${example}, with ${vertexCount} vertices)`,
    );
  }
  return checked;
}

/** The attribute, or nothing but a warning if some corner has no entry in it. */
export function checkAttribute(
  node: X3dNode,
  attribute: CornerAttribute | undefined,
  { faces, size, label }: { faces: Int32Array; size: number; label: string },
): CornerAttribute | undefined {
  if (!attribute) return undefined;
  const indices = attribute.indices ?? faces, count = Math.floor(attribute.values.length / size);
  for (let at = 0; at < faces.length; at++) {
    if (indices[at] >>> 0 < count || faces[at] === -1) continue;
    node.document.context.warn(
      `${describeNode(node)}: ignored ${label} with an index out of range`,
    );
    return undefined;
  }
  return attribute;
}

/** The geometry without its bad faces and attributes; nothing if it has no faces or vertices. */
export function checkFaces(
  node: X3dNode,
  draft: Omit<FaceGeometry, "type">,
): FaceGeometry | undefined {
  if (!draft.faces.length) return undefined;
  const faces = dropBadFaces(node, draft.faces, Math.floor(draft.positions.length / 3));
  if (!draft.positions.length) return undefined;
  const { normals, uvs, colors } = draft;
  return {
    type: "faces",
    positions: draft.positions,
    faces,
    ccw: draft.ccw,
    creaseAngle: Math.max(draft.creaseAngle ?? 0, 0),
    normals: normals && checkAttribute(node, normals, { faces, size: 3, label: "normals" }),
    uvs: uvs && checkAttribute(node, uvs, { faces, size: 2, label: "texture coordinates" }),
    colors: colors && checkAttribute(node, colors, { faces, size: 4, label: "colours" }),
  };
}

/** The default mapping: s runs along the longest side of the bounds, and t along the next. */
export function defaultUvs({ positions, faces }: FaceGeometry): CornerAttribute {
  const min = [Infinity, Infinity, Infinity], max = [-Infinity, -Infinity, -Infinity];
  for (const vertex of faces) {
    for (let axis = 0; axis < 3 && vertex >= 0; axis++) {
      min[axis] = Math.min(min[axis], positions[3 * vertex + axis]);
      max[axis] = Math.max(max[axis], positions[3 * vertex + axis]);
    }
  }
  const [s, t] = [0, 1, 2].sort((a, b) => (max[b] - min[b]) - (max[a] - min[a]));
  const scale = max[s] > min[s] ? 1 / (max[s] - min[s]) : 0;
  // Many small face sets may share one long list of points, so the work goes by corners.
  const values = new Float32Array(2 * faces.length);
  for (let at = 0; at < faces.length; at++) {
    if (faces[at] < 0) continue;
    values[2 * at] = (positions[3 * faces[at] + s] - min[s]) * scale;
    values[2 * at + 1] = 1 - (positions[3 * faces[at] + t] - min[t]) * scale;
  }
  return { values, indices: countUp(faces.length) };
}
