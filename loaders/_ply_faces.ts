import type { FaceGeometry } from "../scene/geometry.ts";
import { cached } from "./_cached.ts";
import type { LoadContext } from "./_context.ts";
import { type CornerIndices, dropBadFaces } from "./_face_lists.ts";
import { NumberList } from "./_number_list.ts";
import type { PlyTable } from "./_ply_elements.ts";
import { normalizeAll, warnDropped } from "./_vertex_data.ts";

/** Spells out triangle strips, each ended by −1, as faces. */
export function facesOfStrips(strips: Int32Array): PlyTable {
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

/** In PLY, v counts from the bottom of a texture. A coordinate that is no number becomes 0. */
function flipV(uvs: Float32Array): Float32Array {
  for (let at = 0; at < uvs.length; at++) {
    const value = Number.isFinite(uvs[at]) ? uvs[at] : 0;
    uvs[at] = at & 1 ? 1 - value : value;
  }
  return uvs;
}

/** The faces of each texture, given a number for each element of the faces. They share all values. */
function splitByTexture(whole: FaceGeometry, numbers: Int32Array): Map<number, FaceGeometry> {
  const places = new Map<number, NumberList<Int32Array>>();
  numbers.forEach((number, at) =>
    cached(places, number, () => new NumberList(Int32Array)).push(at)
  );
  return new Map([...places].map(([number, list]) => {
    const pick = (indices: Int32Array) => list.view().map((at) => indices[at]);
    const part = { ...whole, faces: pick(whole.faces) };
    for (const name of ["uvs", "colors"] as const) {
      const { values, indices } = whole[name] ?? {};
      if (values && indices) part[name] = { values, indices: pick(indices) };
    }
    return [number, part];
  }));
}

/**
 * Joins the two tables into the faces of each of so many textures, or of −1 for none. What a face
 * has itself goes before what its vertices have.
 */
export function faceGeometries(
  { vertex, face, textures }: { vertex: PlyTable; face: PlyTable; textures: number },
  context: LoadContext,
): Map<number, FaceGeometry> {
  const all = face.corners!.view(), attributes: CornerIndices[] = [], positions = vertex.positions!;
  const indexBy = (entry: (faceNumber: number, at: number) => number) => {
    let faceNumber = 0;
    const indices = all.map((corner, at) => entry(corner < 0 ? faceNumber++ : faceNumber, at));
    attributes.push({ indices, count: Infinity });
    return indices;
  };
  const colorIndices = face.colors && indexBy((faceNumber) => faceNumber);
  const uvIndices = face.cornerUvs && indexBy((_, at) => at);
  const numbers = textures > 0 ? face.textureNumbers : undefined;
  const textureOf = numbers &&
    indexBy((i) => numbers[i] >= 0 && numbers[i] < textures ? numbers[i] : -1);
  const { length, dropped } = dropBadFaces(positions, all, attributes);
  warnDropped(context, dropped, "");
  const colors = face.colors ?? vertex.colors, uvs = face.cornerUvs?.view() ?? vertex.uvs;
  const normals = vertex.normals && normalizeAll(vertex.normals) === 0 ? vertex.normals : undefined;
  const whole: FaceGeometry = {
    type: "faces",
    positions,
    faces: all.subarray(0, length),
    creaseAngle: vertex.normals ? Math.PI : 0,
    normals: normals && { values: normals },
    uvs: uvs && { values: flipV(uvs), indices: uvIndices?.subarray(0, length) },
    colors: colors && { values: colors, indices: colorIndices?.subarray(0, length) },
  };
  return textureOf && length > 0
    ? splitByTexture(whole, textureOf.subarray(0, length))
    : new Map([[0, whole]]);
}
