// The shape nodes of VRML 1.0, which take their vertices and colours from the state.
import { boxMesh } from "../geometry/box_mesh.ts";
import { coneMesh } from "../geometry/cone_mesh.ts";
import { cylinderMesh } from "../geometry/cylinder_mesh.ts";
import type { Mesh, Vec3 } from "../geometry/mesh.ts";
import type { CornerAttribute, Geometry } from "../scene/geometry.ts";
import { isClockwise, palette, type Properties } from "./_vrml1_properties.ts";
import type { VertexArrays } from "./_x3d_arrays.ts";
import { bind, checkFaces } from "./_x3d_faces.ts";
import { getFloat, getInts, getString, getStrings } from "./_x3d_fields.ts";
import { getLength } from "./_x3d_geometry.ts";
import { lineGeometry, pointGeometry } from "./_x3d_lines.ts";
import type { X3dNode } from "./_x3d_node.ts";

/** An index list; none if it is just the default −1. */
function indexList(node: X3dNode, name: string): Int32Array | undefined {
  const index = getInts(node, name);
  return index.length > 1 || index[0] >= 0 ? index : undefined;
}

/** Binds values to faces as a MaterialBinding or NormalBinding says. */
function bindBy(
  mode: string,
  values: Float32Array | undefined,
  { faces, index }: { faces: Int32Array; index?: Int32Array },
): CornerAttribute | undefined {
  if (mode === "OVERALL") return values && { values, indices: new Int32Array(faces.length) };
  const indexed = mode.endsWith("INDEXED");
  const per = !mode.includes("VERTEX") ? "face" : indexed ? "vertex" : "corner";
  return bind(values, faces, { per, index: indexed ? index : undefined });
}

/** The colours of the corners. When they run out they start again from the first. */
function bindColors(node: X3dNode, faces: Int32Array, state: Properties) {
  const values = palette(state);
  if (!values) return undefined;
  const index = indexList(node, "materialIndex");
  const bound = bindBy(getString(state.MaterialBinding!, "value"), values, { faces, index })!;
  const indices = (bound.indices ?? faces).map((entry) => Math.max(entry, 0) % (values.length / 4));
  return { values, indices };
}

/** The colours of `count` vertices, given the number of each one's material. */
function paint(colors: Float32Array, count: number, entry: (vertex: number) => number) {
  const painted = new Float32Array(4 * count);
  for (let at = 0; at < painted.length; at++) {
    painted[at] = colors[(4 * entry(at >> 2) + at % 4) % colors.length];
  }
  return painted;
}

/** A primitive with a colour for each part, which is told by its normal. */
function paintParts(mesh: Mesh, colors: Float32Array, part: (normal: Vec3) => number): Geometry {
  const normals = mesh.normals!;
  const entry = (i: number) => part([normals[3 * i], normals[3 * i + 1], normals[3 * i + 2]]);
  return { ...mesh, type: "triangles", colors: paint(colors, normals.length / 3, entry) };
}

/** A Cube, Cone or Cylinder. */
function primitive(node: X3dNode, state: Properties): Geometry {
  const { name } = node.type, height = getLength(node, "height", 2);
  const mode = state.MaterialBinding ? getString(state.MaterialBinding, "value") : "";
  const byPart = mode.includes("PART") || (name === "Cube_1" && mode.includes("FACE"));
  const colors = byPart ? palette(state) : undefined;
  if (name === "Cube_1") {
    const size: Vec3 = [getLength(node, "width", 2), height, getLength(node, "depth", 2)];
    if (!colors) return { type: "box", size };
    // Front, back, left, right, top, bottom.
    const part = ([x, y, z]: Vec3) => [z, -z, -x, x, y, -y].findIndex((along) => along > 0.5);
    return paintParts(boxMesh({ size }), colors, part);
  }
  const parts = node.fields.parts ? getStrings(node, "parts").join() : "ALL";
  const [side, top, bottom] = [/ALL|SIDES/, /ALL|TOP/, /ALL|BOTTOM/].map((part) =>
    part.test(parts)
  );
  const cone = name === "Cone_1", radius = getLength(node, cone ? "bottomRadius" : "radius", 1);
  const round = { radius, height, side, top, bottom };
  if (!colors) return { type: cone ? "cone" : "cylinder", ...round };
  return cone
    ? paintParts(coneMesh({ ...round, bottomRadius: radius }), colors, ([, y]) => y < 0 ? 1 : 0)
    : paintParts(cylinderMesh(round), colors, ([, y]) => y > 0.5 ? 1 : y < -0.5 ? 2 : 0);
}

/** A run of the current points. */
function pointSet(node: X3dNode, state: Properties, all: Float32Array): Geometry | undefined {
  const first = Math.max(Math.trunc(getFloat(node, "startIndex", 0)), 0);
  const count = Math.trunc(getFloat(node, "numPoints", -1));
  const positions = all.subarray(3 * first, count < 0 ? undefined : 3 * (first + count));
  const colors = palette(state);
  return pointGeometry(positions, colors && paint(colors, positions.length / 3, (i) => first + i));
}

/** What a shape node describes under the current properties; nothing if that is empty. */
export function buildVrml1Geometry(
  node: X3dNode,
  state: Properties,
  arrays: VertexArrays,
): Geometry | undefined {
  const { name } = node.type;
  if (name === "Sphere_1") return { type: "sphere", radius: getLength(node, "radius", 1) };
  if (!name.startsWith("Indexed") && name !== "PointSet_1") return primitive(node, state);
  const positions = arrays.positions(state.Coordinate3);
  if (name === "PointSet_1") return pointSet(node, state, positions);
  const faces = getInts(node, "coordIndex");
  if (name === "IndexedLineSet_1") {
    return lineGeometry(node, { positions, runs: faces, colors: bindColors(node, faces, state) });
  }
  const { NormalBinding, ShapeHints } = state;
  const named = NormalBinding ? getString(NormalBinding, "value") : "";
  const mode = /^(PER|OVERALL)/.test(named) ? named : "PER_VERTEX_INDEXED";
  const normals = arrays.normals(state.Normal), uvs = arrays.uvs(state.TextureCoordinate2);
  return checkFaces(node, {
    positions,
    faces,
    ccw: !isClockwise(state),
    creaseAngle: ShapeHints ? getFloat(ShapeHints, "creaseAngle", 0.5) : 0.5,
    normals: normals?.length
      ? bindBy(mode, normals, { faces, index: indexList(node, "normalIndex") })
      : undefined,
    uvs: bind(uvs, faces, { per: "vertex", index: indexList(node, "textureCoordIndex") }),
    colors: bindColors(node, faces, state),
  });
}
