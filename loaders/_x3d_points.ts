// Lists of points in VRML and X3D, about an origin of their own where they hold map coordinates.
import { farOrigin, originMatrix } from "./_far_points.ts";
import { getFloats, getNode } from "./_x3d_fields.ts";
import type { X3dNode } from "./_x3d_node.ts";

interface Points {
  values: Float32Array;
  matrix?: Float64Array;
}

/** The field that holds the points of a geometry that has no Coordinate node. */
const OWN_POINTS = new Map([
  ["Extrusion", "spine"],
  ["Polyline2D", "lineSegments"],
  ["Polypoint2D", "point"],
  ["TriangleSet2D", "vertices"],
]);

const moved = new WeakMap<Float32Array, Points>();

/** The points in a field, and the matrix that puts them in their place if they have been moved. */
export function getPoints(node: X3dNode, field: string): Points {
  const values = getFloats(node, field), exact = node.document.context.exactNumbers.get(values);
  if (!exact) return { values };
  if (!moved.has(values)) {
    const size = node.type.name.endsWith("2D") ? 2 : 3, origin = farOrigin(values, { size });
    const next = origin && exact();
    moved.set(values, {
      values: next ? values.map((_, at) => next() - origin[at % size]) : values,
      matrix: origin && originMatrix(origin),
    });
  }
  return moved.get(values)!;
}

/** The matrix that goes with the points of a geometry node, or of a Coordinate3. */
export function pointsMatrix(node: X3dNode): Float64Array | undefined {
  const field = OWN_POINTS.get(node.type.name);
  const holder = field || node.type.vrml1 ? node : getNode(node, "coord");
  return holder && getPoints(holder, field ?? "point").matrix;
}
