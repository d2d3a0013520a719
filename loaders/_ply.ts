import type { FaceGeometry, Geometry } from "../scene/geometry.ts";
import type { SceneNode } from "../scene/scene_node.ts";
import { Shape } from "../scene/shape.ts";

import { toUtf8 } from "../unicode/to_utf8.ts";
import type { LoadContext } from "./_context.ts";
import { type CornerIndices, dropBadFaces } from "./_face_lists.ts";
import { LineScanner } from "./_line_scanner.ts";
import { NumberList } from "./_number_list.ts";
import { plainMaterial } from "./_plain_material.ts";
import { type PlyTable, readElement } from "./_ply_elements.ts";
import { readPlyHeader } from "./_ply_header.ts";
import { binaryValues, textValues } from "./_ply_values.ts";
import { normalizeAll, warnDropped } from "./_vertex_data.ts";

/** Spells out triangle strips, each ended by −1, as faces. */
function facesOfStrips(strips: Int32Array): PlyTable {
  const corners = new NumberList(Int32Array);
  for (let at = 0, start = 0; at < strips.length; at++) {
    if (strips[at] < 0) start = at + 1;
    if (at < start + 2) continue;
    const swap = (at - start) & 1;
    for (const index of [strips[at - 2 + swap], strips[at - 1 - swap], strips[at], -1]) {
      corners.push(index);
    }
  }
  return { corners };
}

/** In PLY, v counts from the bottom of a texture. */
function flipV(uvs: Float32Array): Float32Array {
  for (let at = 1; at < uvs.length; at += 2) uvs[at] = 1 - uvs[at];
  return uvs;
}

/** Joins the two tables. What a face has itself goes before what its vertices have. */
function faceGeometry(
  positions: Float32Array,
  vertex: PlyTable,
  face: PlyTable,
  context: LoadContext,
): FaceGeometry {
  const all = face.corners!.view(), attributes: CornerIndices[] = [];
  const indexBy = (entry: (corner: number, at: number) => number) => {
    attributes.push({ indices: all.map(entry), count: Infinity });
    return attributes.at(-1)!.indices;
  };
  let faceNumber = 0;
  const colorIndices = face.colors && indexBy((corner) => corner < 0 ? faceNumber++ : faceNumber);
  const uvIndices = face.cornerUvs && indexBy((_, at) => at);
  const { length, dropped } = dropBadFaces(positions, all, attributes);
  warnDropped(context, dropped, "");
  const colors = face.colors ?? vertex.colors, uvs = face.cornerUvs?.view() ?? vertex.uvs;
  const normals = vertex.normals && normalizeAll(vertex.normals) === 0 ? vertex.normals : undefined;
  return {
    type: "faces",
    positions,
    faces: all.subarray(0, length),
    creaseAngle: vertex.normals ? Math.PI : 0,
    normals: normals && { values: normals },
    uvs: uvs && { values: flipV(uvs), indices: uvIndices?.subarray(0, length) },
    colors: colors && { values: colors, indices: colorIndices?.subarray(0, length) },
  };
}

/** Reads a PLY file, text or binary: its faces or strips, or else its vertices as points. */
export async function readPly(bytes: Uint8Array, context: LoadContext): Promise<SceneNode> {
  const isBinary = /format[ \t]+binary_/.test(String.fromCharCode(...bytes.subarray(0, 4096)));
  const scanner = new LineScanner(isBinary ? bytes : toUtf8(bytes), context);
  const { format, elements, texture } = readPlyHeader(scanner);
  const values = format === "ascii"
    ? textValues(scanner)
    : binaryValues(scanner, format === "binary_little_endian");
  const tables = new Map(elements.map((element) => [element.name, readElement(element, values)]));
  const vertex = tables.get("vertex");
  if (!vertex?.positions) throw context.error('the header has no "vertex" element with x, y and z');
  const { positions, colors } = vertex, strips = tables.get("tristrips")?.corners;
  const face = strips?.length ? facesOfStrips(strips.view()) : tables.get("face");
  if (!face?.corners && elements.some(({ name, count }) => name === "face" && count > 0)) {
    throw context.error('the "face" element has no list called "vertex_indices"');
  }
  const geometry: Geometry = face?.corners?.length
    ? faceGeometry(positions, vertex, face, context)
    : { type: "points", positions, colors };
  const wanted = context.wantImage({ sources: texture === undefined ? [] : [texture] });
  await context.loadImages();
  const { image } = wanted;
  const material = plainMaterial(image !== undefined || geometry.colors !== undefined);
  if (image) material.baseTexture = { image, name: texture };
  context.spendNodes(1);
  return new Shape({ geometry, material });
}
