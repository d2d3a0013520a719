import { SceneNode } from "../scene/scene_node.ts";
import { Shape } from "../scene/shape.ts";
import { toUtf8 } from "../unicode/to_utf8.ts";
import type { LoadContext } from "./_context.ts";
import { placeNearOrigin } from "./_far_points.ts";
import { LineScanner } from "./_line_scanner.ts";
import { plainMaterial } from "./_plain_material.ts";
import { readElement } from "./_ply_elements.ts";
import { faceGeometries, facesOfStrips } from "./_ply_faces.ts";
import { readPlyHeader } from "./_ply_header.ts";
import { binaryValues, textValues } from "./_ply_values.ts";

/** Reads a PLY file, text or binary: its faces or strips, or else its vertices as points. */
export async function readPly(bytes: Uint8Array, context: LoadContext): Promise<SceneNode> {
  const isBinary = /format[ \t]+binary_/.test(String.fromCharCode(...bytes.subarray(0, 4096)));
  const scanner = new LineScanner(isBinary ? bytes : toUtf8(bytes), context);
  const { format, elements, textures } = readPlyHeader(scanner);
  const values = format === "ascii"
    ? textValues(scanner)
    : binaryValues(scanner, format === "binary_little_endian");
  const tables = new Map(elements.map((element) => [element.name, readElement(element, values)]));
  const vertex = tables.get("vertex");
  if (!vertex?.positions) throw context.error('the header has no "vertex" element with x, y and z');
  const { positions, remainders, colors } = vertex, strips = tables.get("tristrips")?.corners;
  const face = strips?.length ? facesOfStrips(strips.view()) : tables.get("face");
  if (!face?.corners && elements.some(({ name, count }) => name === "face" && count > 0)) {
    throw context.error('the "face" element has no list called "vertex_indices"');
  }
  const parts = face?.corners?.length
    ? [...faceGeometries({ vertex, face, textures: textures.length }, context)]
    : [[0, { type: "points", positions, colors }] as const];
  if (textures.length > 1 && !face?.textureNumbers) {
    context.warn('the faces have no "texnumber", so only the first TextureFile is used');
  }
  context.spendNodes(parts.length);
  const wanted = parts.map(([number]) =>
    context.wantImage({ sources: [textures[number] ?? ""], alphaBlend: true })
  );
  await context.loadImages();
  const shapes = parts.map(([number, geometry], i) => {
    const { image } = wanted[i];
    const material = plainMaterial(image !== undefined || geometry.colors !== undefined);
    if (image) material.baseTexture = { image, name: textures[number] };
    return new Shape({ ...placeNearOrigin(geometry, remainders), material });
  });
  return shapes.length === 1
    ? shapes[0]
    : shapes.reduce((root, shape) => root.add(shape), new SceneNode());
}
