// The nodes of X3D's Geometry2D component, which lie in the plane z = 0 and face +Z.
import type { Geometry } from "../scene/geometry.ts";
import { checkFaces } from "./_x3d_faces.ts";
import { getAngle, getFloat, getString, getVec2 } from "./_x3d_fields.ts";
import { lineGeometry, pointGeometry } from "./_x3d_lines.ts";
import type { X3dNode } from "./_x3d_node.ts";
import { getPoints } from "./_x3d_points.ts";
import { countUp, gridFaces, groupFaces } from "./_x3d_sets.ts";

const TURN = 2 * Math.PI;
const SEGMENTS_IN_A_TURN = 64;

/** Pairs of numbers as points in space. */
function lift(points: ArrayLike<number>): Float32Array {
  const positions = new Float32Array(3 * (points.length >> 1));
  for (let i = 0; 3 * i < positions.length; i++) {
    positions[3 * i] = points[2 * i];
    positions[3 * i + 1] = points[2 * i + 1];
  }
  return positions;
}

/** Points along an arc, both ends included. */
function arc(radius: number, start = 0, sweep = TURN): number[] {
  const segments = Math.max(8, Math.ceil(SEGMENTS_IN_A_TURN * sweep / TURN)), points = [];
  for (let i = 0; i <= segments; i++) {
    const angle = start + (sweep * i / segments) % TURN;
    points.push(radius * Math.cos(angle), radius * Math.sin(angle));
  }
  return points;
}

/** The counter-clockwise arc of a node. Equal angles mean a whole circle. */
function nodeArc(node: X3dNode): { points: number[]; whole: boolean } {
  const start = getAngle(node, "startAngle", 0), end = getAngle(node, "endAngle", Math.PI / 2);
  const sweep = ((end - start) % TURN + TURN) % TURN;
  // Files round π, so an arc from 0 to 6.2832 passes its own start by a hair.
  const whole = sweep === 0 || Math.abs(Math.abs(end - start) - TURN) < 1e-3;
  return { points: arc(getFloat(node, "radius", 1), start, whole ? TURN : sweep), whole };
}

/** One open line through the points. */
function polyline(node: X3dNode, points: ArrayLike<number>): Geometry | undefined {
  return lineGeometry(node, { positions: lift(points), runs: countUp(points.length >> 1) });
}

/** Faces over the points, with a texture that spans the given width and height about the origin. */
function filled(
  node: X3dNode,
  points: number[],
  { size, faces = countUp(points.length / 2) }: { size: number[]; faces?: Int32Array },
): Geometry | undefined {
  const values = Float32Array.from(points, (x, i) => 0.5 + (i % 2 ? -x : x) / (size[i % 2] || 1));
  return checkFaces(node, { positions: lift(points), faces, uvs: { values } });
}

/** A disk, a ring, or just a circle where the radii are equal. */
function disk(node: X3dNode): Geometry | undefined {
  const inner = getFloat(node, "innerRadius", 0), outer = getFloat(node, "outerRadius", 1);
  if (inner === outer) return polyline(node, arc(outer));
  const size = [2 * outer, 2 * outer];
  if (inner === 0) return filled(node, arc(outer).slice(0, -2), { size });
  const columns = SEGMENTS_IN_A_TURN + 1;
  const faces = gridFaces(columns, 2, (column, row) => row * columns + column);
  return filled(node, [...arc(inner), ...arc(outer)], { size, faces });
}

/** An arc closed by its chord or through its centre. */
function closedArc(node: X3dNode): Geometry | undefined {
  const { points, whole } = nodeArc(node), diameter = 2 * getFloat(node, "radius", 1);
  if (whole) points.length -= 2;
  else if (getString(node, "closureType") !== "CHORD") points.push(0, 0);
  return filled(node, points, { size: [diameter, diameter] });
}

/** The geometry of a 2D node. */
export function geometry2d(node: X3dNode): Geometry | undefined {
  switch (node.type.name) {
    case "Arc2D":
      return polyline(node, nodeArc(node).points);
    case "ArcClose2D":
      return closedArc(node);
    case "Circle2D":
      return polyline(node, arc(getFloat(node, "radius", 1)));
    case "Disk2D":
      return disk(node);
    case "Polyline2D":
      return polyline(node, getPoints(node, "lineSegments").values);
    case "Polypoint2D":
      return pointGeometry(lift(getPoints(node, "point").values));
    case "Rectangle2D": {
      const size = getVec2(node, "size", 2), x = size[0] / 2, y = size[1] / 2;
      return filled(node, [-x, -y, x, -y, x, y, -x, y], { size });
    }
    case "TriangleSet2D": {
      const positions = lift(getPoints(node, "vertices").values);
      return checkFaces(node, { positions, faces: groupFaces(countUp(positions.length / 3), 3) });
    }
  }
}
