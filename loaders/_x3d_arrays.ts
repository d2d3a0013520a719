// Converts lists of vectors to the scene's conventions, each once however many shapes share it.
import { slabArray } from "../geometry/slab.ts";
import { cached } from "./_cached.ts";
import { getFloats, getNode, getNodes } from "./_x3d_fields.ts";
import { warnOnce, type X3dNode } from "./_x3d_node.ts";
import { getPoints } from "./_x3d_points.ts";

/** The list without a last vector that is cut short. */
function wholeVectors(
  node: X3dNode,
  field: string,
  size: number,
  values = getFloats(node, field),
): Float32Array {
  const extra = values.length % size;
  if (!extra) return values;
  node.document.context.warn(`dropped the incomplete last vector of a ${field} list`);
  return values.subarray(0, values.length - extra);
}

/** The vectors at unit length: the same array if they already are. */
function normalize(vectors: Float32Array): Float32Array {
  let unit = vectors;
  for (let at = 0; at < vectors.length; at += 3) {
    const squared = vectors[at] ** 2 + vectors[at + 1] ** 2 + vectors[at + 2] ** 2;
    if (Math.abs(squared - 1) < 1e-4 || squared === 0) continue;
    if (unit === vectors) unit = vectors.slice();
    const scale = 1 / Math.sqrt(squared);
    for (let k = at; k < at + 3; k++) unit[k] *= scale;
  }
  return unit;
}

/** Moves the origin of texture coordinates from the bottom left to the top left. */
function flipVertically(points: Float32Array): Float32Array {
  const flipped = slabArray(Float32Array, points.length);
  flipped.set(points);
  for (let at = 1; at < flipped.length; at += 2) flipped[at] = 1 - flipped[at];
  return flipped;
}

/** RGB colours with an alpha of 1 after each. */
function addAlpha(colors: Float32Array): Float32Array {
  const rgba = slabArray(Float32Array, colors.length / 3 * 4).fill(1);
  for (let from = 0, to = 0; from < colors.length; from += 3, to += 4) {
    for (let k = 0; k < 3; k++) rgba[to + k] = colors[from + k];
  }
  return rgba;
}

const NORMALS = { field: "vector", size: 3, convert: normalize };
const UVS = { field: "point", size: 2, convert: flipVertically };
const COLORS = { field: "color", size: 3, convert: addAlpha };

/** A node's list in the scene's convention, made on first use. */
function converted(
  cache: Map<Float32Array, Float32Array>,
  node: X3dNode,
  { field, size, convert }: typeof NORMALS,
): Float32Array {
  return cached(cache, getFloats(node, field), () => convert(wholeVectors(node, field, size)));
}

/** The converted lists of a scene's coordinate, normal, colour and texture coordinate nodes. */
export class VertexArrays {
  #normals = new Map<Float32Array, Float32Array>();
  #uvs = new Map<Float32Array, Float32Array>();
  #colors = new Map<Float32Array, Float32Array>();

  /** The points of a Coordinate node, before `pointsMatrix`; none without one. */
  positions(node: X3dNode | undefined): Float32Array {
    if (!node) return new Float32Array(0);
    return wholeVectors(node, "point", 3, getPoints(node, "point").values);
  }

  /** The unit vectors of a Normal node. */
  normals(node: X3dNode | undefined): Float32Array | undefined {
    return node && converted(this.#normals, node, NORMALS);
  }

  /** The points of a TextureCoordinate node, or of the first of several. */
  uvs(node: X3dNode | undefined): Float32Array | undefined {
    if (!node) return undefined;
    const sets = getNodes(node, "texCoord").length, first = sets ? getNode(node, "texCoord") : node;
    if (sets > 1) warnOnce(node, "skipped the sets of a MultiTextureCoordinate after the first");
    return first && converted(this.#uvs, first, UVS);
  }

  /** The colours of a Color or ColorRGBA node, four floats each. */
  colors(node: X3dNode | undefined): Float32Array | undefined {
    if (!node) return undefined;
    if (node.type.name === "ColorRGBA") return wholeVectors(node, "color", 4);
    return converted(this.#colors, node, COLORS);
  }
}
