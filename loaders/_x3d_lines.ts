// Makes checked line and point geometry.
import type { CornerAttribute, LineGeometry } from "../scene/geometry.ts";
import { checkAttribute, dropBadFaces } from "./_x3d_faces.ts";
import type { X3dNode } from "./_x3d_node.ts";

/** Vertices, and runs of them that −1 separates. */
export interface Polylines {
  positions: Float32Array;
  runs: Int32Array;
  colors?: CornerAttribute;
}

/** The entry of `values` for each of some elements of an index list. */
function gather(
  { values, indices }: Required<CornerAttribute>,
  elements: Uint32Array,
  size: number,
): Float32Array {
  const gathered = new Float32Array(size * elements.length);
  for (let i = 0; i < elements.length; i++) {
    for (let k = 0; k < size; k++) gathered[size * i + k] = values[size * indices[elements[i]] + k];
  }
  return gathered;
}

/** The segments of polylines; nothing if there are none. */
export function lineGeometry(node: X3dNode, draft: Polylines): LineGeometry | undefined {
  const runs = dropBadFaces(node, draft.runs, draft.positions.length / 3);
  const room = new Uint32Array(2 * runs.length);
  let count = 0;
  for (let at = 1; at < runs.length; at++) {
    if (runs[at - 1] === -1 || runs[at] === -1) continue;
    room[count++] = at - 1;
    room[count++] = at;
  }
  if (!count) return undefined;
  const ends = room.subarray(0, count);
  const colors = checkAttribute(node, draft.colors, { faces: runs, size: 4, label: "colours" });
  if (!colors) {
    return {
      type: "lines",
      positions: draft.positions,
      indices: ends.map((at) => runs[at]),
    };
  }
  // A vertex may have another colour in each line, so none is shared.
  return {
    type: "lines",
    positions: gather({ values: draft.positions, indices: runs }, ends, 3),
    colors: gather({ values: colors.values, indices: colors.indices ?? runs }, ends, 4),
  };
}

/** Points, with their colours if there are enough; nothing if there are no points. */
export function pointGeometry(
  positions: Float32Array,
  colors?: Float32Array,
): LineGeometry | undefined {
  if (!positions.length) return undefined;
  const needed = positions.length / 3 * 4;
  const enough = colors && colors.length >= needed;
  return { type: "points", positions, colors: enough ? colors.subarray(0, needed) : undefined };
}
