// Extrusion: a cross-section swept along a spine, as clause 6.18 of VRML97 lays it down.
import { composeMatrix, transformDirection } from "../geometry/matrix.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import type { FaceGeometry } from "../scene/geometry.ts";
import { checkFaces } from "./_x3d_faces.ts";
import { getAngle, getBool, getFloats } from "./_x3d_fields.ts";
import type { X3dNode } from "./_x3d_node.ts";
import { getPoints } from "./_x3d_points.ts";
import { gridFaces } from "./_x3d_sets.ts";
import { cross, dot, quaternion, turnTowards, unit } from "./_x3d_transform.ts";

const SQUARE = [1, 1, 1, -1, -1, -1, -1, 1, 1, 1];
// Spine points are floats, so a straight spine bends by about this many radians.
const STRAIGHT = 1e-5;
// What a vertex comes to with its faces, its texture coordinates and the mesh made of them.
const BYTES_A_VERTEX = 200;

const minus = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const same = (a: number[], b: number[]) => a.every((value, k) => value === b[k]);

/** A list as vectors, or its default if the node does not set it. */
function vectors(node: X3dNode, name: string, fallback: number[], size: number): number[][] {
  const given = name === "spine" ? getPoints(node, name).values : getFloats(node, name);
  const values = node.fields[name] ? given : fallback;
  return Array.from(
    { length: Math.floor(values.length / size) },
    (_, i) => Array.from(values.slice(size * i, size * (i + 1))),
  );
}

/** The X, Y and Z axes of the cross-section's plane at each point of a spine with no repeats. */
function distinctFrames(points: Vec3[]): Vec3[][] {
  const last = points.length - 1, closed = last > 1 && same(points[0], points[last]);
  const before = (i: number) => points[i > 0 ? i - 1 : closed ? last - 1 : 0];
  const after = (i: number) => points[i < last ? i + 1 : closed ? 1 : last];
  const bends = points.map((point, i) => {
    const ahead = unit(minus(after(i), point)), behind = unit(minus(before(i), point));
    return ahead && behind && unit(cross(ahead, behind), STRAIGHT);
  });
  let y: Vec3 = last ? unit(minus(points[1], points[0]))! : [0, 1, 0];
  let z = bends.find((bend) => bend) ??
    transformDirection(composeMatrix({ rotation: turnTowards([0, 1, 0], y) }), [0, 0, 1]);
  return points.map((_, i) => {
    y = unit(minus(after(i), before(i))) ?? y;
    const bend = bends[i];
    if (bend) z = dot(bend, z) < 0 ? minus([0, 0, 0], bend) : bend;
    return [unit(cross(y, z)) ?? [1, 0, 0], y, z];
  });
}

/** The axes at each point of a spine. Points that coincide share theirs. */
function spineFrames(spine: Vec3[]): Vec3[][] {
  const distinct: Vec3[] = [];
  const places = spine.map((point, i) => {
    if (i === 0 || !same(point, spine[i - 1])) distinct.push(point);
    return distinct.length - 1;
  });
  const frames = distinctFrames(distinct);
  return places.map((place) => frames[place]);
}

/** The cross-section at every point of the spine, one ring after another. */
function sweep(node: X3dNode, spine: Vec3[], section: number[][]): Float32Array {
  const scales = vectors(node, "scale", [], 2), turns = vectors(node, "orientation", [], 4);
  const positions = new Float32Array(3 * spine.length * section.length);
  let end = 0;
  for (const [i, [x, y, z]] of spineFrames(spine).entries()) {
    const [width, depth] = scales[scales.length < spine.length ? 0 : i] ?? [1, 1];
    const turn = turns[turns.length < spine.length ? 0 : i] ?? [0, 0, 1, 0];
    const rotation = quaternion(turn, turn[3] * node.document.angleUnit);
    const local = composeMatrix({ rotation, scale: [width, 1, depth] });
    for (const point of section) {
      const [a, b, c] = transformDirection(local, [point[0], 0, point[1]]);
      for (let k = 0; k < 3; k++) positions[end++] = spine[i][k] + a * x[k] + b * y[k] + c * z[k];
    }
  }
  return positions;
}

/** How far along a line each of its points is, from 0 to 1. */
function fractions(points: number[][]): number[] {
  let length = 0;
  const lengths = points.map((point, i) =>
    length += i && Math.hypot(...point.map((value, k) => value - points[i - 1][k]))
  );
  return lengths.map((distance) => length && distance / length);
}

/** Texture coordinates for the vertices of the sides, and then for the points of a cap. */
function sweptUvs(spine: Vec3[], section: number[][]): Float32Array {
  const values = new Float32Array(2 * (spine.length + 1) * section.length);
  const around = fractions(section);
  let end = 0;
  for (const t of fractions(spine)) {
    for (const s of around) {
      values[end++] = s;
      values[end++] = 1 - t;
    }
  }
  const min = [0, 1].map((k) => section.reduce((low, point) => Math.min(low, point[k]), Infinity));
  const size = section.reduce((most, [x, z]) => Math.max(most, x - min[0], z - min[1]), 0) || 1;
  for (const [x, z] of section) {
    values[end++] = (x - min[0]) / size;
    values[end++] = 1 - (z - min[1]) / size;
  }
  return values;
}

/** The sides and caps of an Extrusion. */
export function extrusion(node: X3dNode): FaceGeometry | undefined {
  const spine = vectors(node, "spine", [0, 0, 0, 0, 1, 0], 3) as Vec3[];
  const section = vectors(node, "crossSection", SQUARE, 2);
  const rings = spine.length, around = section.length;
  if (rings < 2 || around < 2) return undefined;
  node.document.context.spendBytes(BYTES_A_VERTEX * rings * around);
  const positions = sweep(node, spine, section);
  const ring = (i: number) => Array.from(positions.subarray(3 * around * i, 3 * around * (i + 1)));
  // Where the surface meets itself it shares vertices, so that the seam can be smooth.
  const corners = same(section[0], section[around - 1]) ? around - 1 : around;
  const distinctRings = same(ring(0), ring(rings - 1)) ? rings - 1 : rings;
  const caps = [getBool(node, "beginCap") ? 0 : -1, getBool(node, "endCap") ? rings - 1 : -1];

  const list = (side: (i: number, k: number) => number, cap: typeof side): Int32Array => {
    const sides = gridFaces(rings, around, side);
    const ends = caps.filter((i) => i >= 0 && corners > 2).flatMap((i) => [
      ...Array.from({ length: corners }, (_, k) => cap(i, i ? k : corners - 1 - k)),
      -1,
    ]);
    const faces = new Int32Array(sides.length + ends.length);
    faces.set(sides);
    faces.set(ends, sides.length);
    return faces;
  };
  const vertex = (i: number, k: number) => (i % distinctRings) * around + k % corners;
  return checkFaces(node, {
    positions,
    faces: list(vertex, vertex),
    ccw: getBool(node, "ccw"),
    creaseAngle: getAngle(node, "creaseAngle", 0),
    uvs: {
      values: sweptUvs(spine, section),
      indices: list((i, k) => i * around + k, (_, k) => rings * around + k),
    },
  });
}
