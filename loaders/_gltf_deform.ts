// Morph targets and skins, applied once for the pose that the file is stored in.
import { multiplyMatrices } from "../geometry/matrix.ts";
import type { Mesh } from "../geometry/mesh.ts";
import { farOrigin, originMatrix } from "./_far_points.ts";
import type { Accessors } from "./_gltf_accessors.ts";
import type { GltfObject } from "./_gltf_object.ts";

/** The joints that move each vertex and their shares, four of each. */
export interface Influences {
  joints: Float32Array;
  weights: Float32Array;
}

/** The attributes that a skin moves. */
export type Frames = Pick<Mesh, "positions" | "normals" | "tangents">;

/** Adds the weighted displacements of one attribute to a copy of it. A tangent keeps its sign. */
export function morph(
  values: Float32Array,
  displacements: { weight: number; offsets: Float32Array }[],
  isTangent: boolean,
): Float32Array {
  if (displacements.length === 0) return values;
  const moved = values.slice();
  for (const { weight, offsets } of displacements) {
    for (let i = 0, from = 0; i < moved.length; i++) {
      if (!isTangent || i % 4 < 3) moved[i] += weight * offsets[from++];
    }
  }
  return moved;
}

/** How a skin places its meshes. */
export interface Skin {
  /** For each joint, the matrix from a mesh's space to that of `matrix`. */
  joints: Float64Array[];
  /** From there to the scene's space, for a skeleton so far out that floats would not hold it. */
  matrix: Float64Array | undefined;
}

/** Reads a skin in the pose that its joints are in. */
export function readSkin(
  skin: GltfObject,
  accessors: Accessors,
  worldMatrix: (node: GltfObject) => Float64Array,
): Skin {
  const joints = skin.links("joints", "nodes"),
    accessor = skin.link("inverseBindMatrices", "accessors");
  const inverses = accessor && accessors.floats(accessor, ["MAT4"]);
  if (inverses && inverses.length < 16 * joints.length) {
    throw skin.error("it has fewer matrices than joints");
  }
  const origin = farOrigin(joints.flatMap((joint) => [...worldMatrix(joint).subarray(12, 15)]));
  const matrices = joints.map((joint, i) => {
    const world = worldMatrix(joint).slice();
    origin?.forEach((value, axis) => world[12 + axis] -= value);
    return inverses ? multiplyMatrices(world, inverses.subarray(16 * i, 16 * i + 16)) : world;
  });
  return { joints: matrices, matrix: origin && originMatrix(origin) };
}

/** Moves vertices by their joints. One with no weight, or no joint that exists, stays. */
export function skinVertices(
  { positions, normals, tangents }: Frames,
  influences: Influences[],
  matrices: Float64Array[],
): Frames {
  const moved = positions.slice(), turned = normals?.slice(), along = tangents?.slice();
  const blend = new Float64Array(16);
  for (let vertex = 0, at = 0; at < positions.length; vertex++, at += 3) {
    let total = 0;
    blend.fill(0);
    for (const { joints, weights } of influences) {
      for (let slot = 4 * vertex; slot < 4 * vertex + 4; slot++) {
        const matrix = matrices[joints[slot]], weight = weights[slot];
        if (!(weight > 0) || !matrix) continue;
        total += weight;
        for (let k = 0; k < 15; k++) blend[k] += weight * matrix[k];
      }
    }
    if (total === 0) continue;
    for (let row = 0; row < 3; row++) {
      let position = blend[12 + row], normal = 0, tangent = 0;
      for (let column = 0; column < 3; column++) {
        position += blend[4 * column + row] * positions[at + column];
        if (tangents) tangent += blend[4 * column + row] * tangents[4 * vertex + column];
        // Normals turn by the cofactors, which keeps them upright under uneven scales.
        const r1 = (row + 1) % 3,
          r2 = (row + 2) % 3,
          c1 = (column + 1) % 3 * 4,
          c2 = (column + 2) % 3 * 4;
        if (normals) {
          normal += (blend[c1 + r1] * blend[c2 + r2] - blend[c1 + r2] * blend[c2 + r1]) *
            normals[at + column];
        }
      }
      moved[at + row] = position / total;
      if (turned) turned[at + row] = normal;
      if (along) along[4 * vertex + row] = tangent;
    }
  }
  return { positions: moved, normals: turned, tangents: along };
}
