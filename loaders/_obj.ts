import type { Material } from "../scene/material.ts";
import { SceneNode } from "../scene/scene_node.ts";
import { Shape } from "../scene/shape.ts";
import type { LoadContext } from "./_context.ts";
import { linearizeColors } from "./_face_lists.ts";
import { type PlacedGeometry, placeNearOrigin } from "./_far_points.ts";
import { loadMaterials } from "./_mtl.ts";
import { objFaces, type ObjVertices } from "./_obj_faces.ts";
import { ObjParser, type ObjPart } from "./_obj_parser.ts";
import { plainMaterial } from "./_plain_material.ts";
import { normalizeAll, usableElements, warnDropped } from "./_vertex_data.ts";

/** Brings the vertex lists into the form that geometry has. */
function finishVertices({ positions, remainders, colors, uvs, normals }: ObjParser): ObjVertices {
  normalizeAll(normals.view());
  uvs.push(0);
  uvs.push(1);
  if (colors.length > 0) colors.pad(positions.length / 3 * 4, NaN);
  // Colours are fractions as a rule, but some scanners write bytes.
  const inBytes = colors.view().some((value) => value >= 2 && value < Infinity);
  if (inBytes) {
    for (let at = 3; at < colors.length; at += 4) {
      if (colors.data[at] === 1) colors.data[at] = 255;
    }
  }
  return {
    positions: positions.view(),
    remainders: remainders.take(positions.length),
    colors: colors.length > 0 ? linearizeColors(colors.view(), inBytes ? 255 : 1) : undefined,
    uvs: uvs.view(),
    normals: normals.view(),
  };
}

/** The faces, lines and points of a part. */
function geometriesOf(
  part: ObjPart,
  vertices: ObjVertices,
  context: LoadContext,
): PlacedGeometry[] {
  const faces = objFaces(part, vertices, context), geometries = faces ? [faces] : [];
  const { positions, remainders, colors } = vertices;
  for (
    const [type, list, size] of [["lines", part.segments, 2], ["points", part.points, 1]] as const
  ) {
    if (!list) continue;
    const indices = usableElements(positions, list.view(), size);
    warnDropped(context, (list.length - indices.length) / size, part.name);
    if (indices.length > 0) {
      geometries.push(placeNearOrigin({ type, positions, indices, colors }, remainders));
    }
  }
  return geometries;
}

/** Reads a Wavefront OBJ file and its materials: a shape for each material of each group. */
export async function readObj(bytes: Uint8Array, context: LoadContext): Promise<SceneNode> {
  const parser = new ObjParser(bytes, context), parts = [...parser.parts.values()];
  const vertices = finishVertices(parser), { positions, remainders, colors } = vertices;
  if (positions.length === 0) throw context.error("the OBJ file has no vertices");
  const names = new Set(parts.flatMap((part) => part.material ?? []));
  const materials = await loadMaterials([...parser.libraries], names, context);
  const plain: Material = plainMaterial(colors !== undefined), root = new SceneNode();
  for (const part of parts) {
    const material = (part.material !== undefined && materials.get(part.material)) || plain;
    for (const placed of geometriesOf(part, vertices, context)) {
      root.add(new Shape({ name: part.name, ...placed, material }));
    }
  }
  // Vertices alone are how a point cloud is written.
  if (parts.length === 0) {
    const placed = placeNearOrigin({ type: "points", positions, colors }, remainders);
    root.add(new Shape({ ...placed, material: plain }));
  }
  return root;
}
