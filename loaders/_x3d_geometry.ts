// The geometry nodes of VRML97 and X3D.
import type { Vec3 } from "../geometry/mesh.ts";
import type { FaceGeometry, Geometry } from "../scene/geometry.ts";
import type { VertexArrays } from "./_x3d_arrays.ts";
import { extrusion } from "./_x3d_extrusion.ts";
import { bind, type Binding, checkFaces } from "./_x3d_faces.ts";
import {
  getAngle,
  getBool,
  getFloat,
  getFloats,
  getInts,
  getNode,
  getVec3,
} from "./_x3d_fields.ts";
import { geometry2d } from "./_x3d_geometry_2d.ts";
import { lineGeometry, pointGeometry } from "./_x3d_lines.ts";
import { describeNode, type X3dNode } from "./_x3d_node.ts";
import {
  countUp,
  gridFaces,
  groupFaces,
  runTriangles,
  splitQuads,
  splitRuns,
} from "./_x3d_sets.ts";

/** Faces that have no attributes yet. */
interface Surface extends Pick<FaceGeometry, "positions" | "faces" | "creaseAngle"> {
  /** Which face of the file each is part of, where they were split. */
  faceNumbers?: () => Int32Array;
}

/** The binding that a node's `colorPerVertex` and `colorIndex`, or those for normals, ask for. */
function binding(node: X3dNode, what: "color" | "normal", faceNumbers?: () => Int32Array): Binding {
  const perVertex = getBool(node, what === "color" ? "colorPerVertex" : "normalPerVertex");
  const index = getInts(node, what === "color" ? "colorIndex" : "normalIndex");
  return perVertex ? { per: "vertex", index } : { per: "face", index: faceNumbers?.() ?? index };
}

/** Faces with the colours, normals and texture coordinates of their node. */
function surface(
  node: X3dNode,
  arrays: VertexArrays,
  { positions, faces, creaseAngle, faceNumbers }: Surface,
): FaceGeometry | undefined {
  const normals = arrays.normals(getNode(node, "normal"));
  const colors = arrays.colors(getNode(node, "color")), uvs = arrays.uvs(getNode(node, "texCoord"));
  return checkFaces(node, {
    positions,
    faces,
    ccw: getBool(node, "ccw"),
    creaseAngle,
    normals: normals && bind(normals, faces, binding(node, "normal", faceNumbers)),
    colors: colors && bind(colors, faces, binding(node, "color", faceNumbers)),
    uvs: uvs && bind(uvs, faces, { per: "vertex", index: getInts(node, "texCoordIndex") }),
  });
}

/** Refuses a count that no file of this size could supply. */
function checkCount(node: X3dNode, what: string, count: number): void {
  if (count <= node.document.byteLength) return;
  throw node.document.context.refusal(
    `${describeNode(node)}: ${what} asks for ${count} vertices, more than the file could hold`,
  );
}

/** The runs of vertices that a field such as `stripCount` lays out. */
function countedRuns(node: X3dNode, field: string, vertexCount: number): Int32Array {
  const lengths = getInts(node, field);
  for (const length of lengths) if (length > vertexCount) checkCount(node, field, length);
  return splitRuns(lengths, vertexCount);
}

/** The faces of a triangle or quad set, indexed or not. */
function setFaces(node: X3dNode, vertexCount: number): Int32Array {
  const { name } = node.type, indexed = name.startsWith("Indexed");
  const kind = name.includes("Strip") ? "strip" : name.includes("Fan") ? "fan" : undefined;
  if (kind) {
    const runs = indexed ? getInts(node, "index") : countedRuns(node, `${kind}Count`, vertexCount);
    return runTriangles(runs, kind);
  }
  // Some exporters end each triangle with −1, as they would in a face set.
  const index = getInts(node, "index");
  const listed = index.includes(-1) ? index.filter((vertex) => vertex !== -1) : index;
  return groupFaces(indexed ? listed : countUp(vertexCount), name.includes("Quad") ? 4 : 3);
}

/** A grid of heights over the XZ plane. */
function elevationGrid(node: X3dNode, arrays: VertexArrays): Geometry | undefined {
  const columns = Math.trunc(getFloat(node, "xDimension", 0));
  const rows = Math.trunc(getFloat(node, "zDimension", 0)), heights = getFloats(node, "height");
  if (columns < 2 || rows < 2) return undefined;
  if (heights.length < columns * rows) {
    checkCount(node, "xDimension × zDimension", columns * rows);
    node.document.context.warn(
      `skipped ${describeNode(node)}: it has ${heights.length} heights for ${columns} × ${rows}`,
    );
    return undefined;
  }
  const xSpacing = getFloat(node, "xSpacing", 1), zSpacing = getFloat(node, "zSpacing", 1);
  const positions = new Float32Array(3 * columns * rows);
  const uvs = new Float32Array(2 * columns * rows);
  for (let vertex = 0; vertex < columns * rows; vertex++) {
    const column = vertex % columns, row = (vertex - column) / columns;
    positions[3 * vertex] = column * xSpacing;
    positions[3 * vertex + 1] = heights[vertex];
    positions[3 * vertex + 2] = row * zSpacing;
    uvs[2 * vertex] = column / (columns - 1);
    uvs[2 * vertex + 1] = 1 - row / (rows - 1);
  }
  const quads = gridFaces(columns, rows, (column, row) => row * columns + column);
  const grid = surface(node, arrays, {
    positions,
    faces: splitQuads(quads, heights),
    creaseAngle: getAngle(node, "creaseAngle", 0),
    faceNumbers: () => countUp(2 * (columns - 1) * (rows - 1)).map((triangle) => triangle >> 1),
  });
  return grid && { ...grid, uvs: grid.uvs ?? { values: uvs } };
}

/** A node whose vertices come from a Coordinate node. */
function composed(node: X3dNode, arrays: VertexArrays): Geometry | undefined {
  const coordinates = getNode(node, "coord");
  if (!coordinates) return undefined;
  const positions = arrays.positions(coordinates), vertexCount = positions.length / 3;
  const { name } = node.type;
  if (name === "IndexedFaceSet") {
    const creaseAngle = getAngle(node, "creaseAngle", 0);
    return surface(node, arrays, { positions, faces: getInts(node, "coordIndex"), creaseAngle });
  }
  if (name === "PointSet") return pointGeometry(positions, arrays.colors(getNode(node, "color")));
  if (name.endsWith("LineSet")) {
    const runs = name === "LineSet"
      ? countedRuns(node, "vertexCount", vertexCount)
      : getInts(node, "coordIndex");
    const colors = bind(arrays.colors(getNode(node, "color")), runs, binding(node, "color"));
    return lineGeometry(node, { positions, runs, colors });
  }
  const creaseAngle = getBool(node, "normalPerVertex") ? Math.PI : 0;
  return surface(node, arrays, { positions, faces: setFaces(node, vertexCount), creaseAngle });
}

/** A size, which some files give a sign. */
export function getLength(node: X3dNode, name: string, fallback: number): number {
  return Math.abs(getFloat(node, name, fallback));
}

/** What a geometry node describes; nothing if that is empty. */
export function buildGeometry(node: X3dNode, arrays: VertexArrays): Geometry | undefined {
  const { name } = node.type;
  switch (name) {
    case "Box":
      return { type: "box", size: getVec3(node, "size", [2, 2, 2]).map(Math.abs) as Vec3 };
    case "Sphere":
      return { type: "sphere", radius: getLength(node, "radius", 1) };
    case "Cone":
    case "Cylinder":
      return {
        type: name === "Cone" ? "cone" : "cylinder",
        radius: getLength(node, name === "Cone" ? "bottomRadius" : "radius", 1),
        height: getLength(node, "height", 2),
        side: getBool(node, "side"),
        bottom: getBool(node, "bottom"),
        top: getBool(node, "top"),
      };
    case "ElevationGrid":
      return elevationGrid(node, arrays);
    case "Extrusion":
      return extrusion(node);
  }
  return name.endsWith("2D") ? geometry2d(node) : composed(node, arrays);
}
