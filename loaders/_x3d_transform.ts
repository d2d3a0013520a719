// The matrices of Transform nodes, and the little vector algebra that lights and extrusions need.
import { writeComposed } from "../geometry/write_matrix.ts";
import { composeMatrix, multiplyMatrices, transformDirection } from "../geometry/matrix.ts";
import type { Vec3 } from "../geometry/mesh.ts";
import { getVec3 } from "./_x3d_fields.ts";
import type { X3dNode } from "./_x3d_node.ts";

const ORIGIN: Vec3 = [0, 0, 0], SAME_SIZE: Vec3 = [1, 1, 1];

/** The cross product. */
export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The dot product. */
export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** The vector at unit length, or nothing if it is no longer than `least`. */
export function unit(vector: Vec3, least = 0): Vec3 | undefined {
  const length = Math.sqrt(dot(vector, vector));
  return length > least ? [vector[0] / length, vector[1] / length, vector[2] / length] : undefined;
}

/** The quaternion of a turn about an axis of any length. A zero axis does not turn. */
export function quaternion(axis: ArrayLike<number>, angle: number): number[] {
  const [x, y, z] = unit([axis[0], axis[1], axis[2]]) ?? [0, 0, 0], sine = Math.sin(angle / 2);
  return [x * sine, y * sine, z * sine, Math.cos(angle / 2)];
}

/** The quaternion of the shortest turn from a coordinate axis to a direction. */
export function turnTowards(from: Vec3, direction: Vec3): number[] {
  const to = unit(direction) ?? from, cosine = dot(from, to);
  return cosine < 1e-12 - 1 ? [from[1], from[2], from[0], 0] : [...cross(from, to), 1 + cosine];
}

/** An SFRotation as a quaternion, if it is set and turns at all. */
export function getRotation(node: X3dNode, name: string): number[] | undefined {
  const value = node.fields[name] as number[] | undefined;
  return value?.[3] ? quaternion(value, value[3] * node.document.angleUnit) : undefined;
}

/** The matrix T·C·R·SR·S·SR⁻¹·C⁻¹ of those fields that a node has, if any. It may be put in `room`. */
export function nodeMatrix(node: X3dNode, room?: Float64Array): Float64Array | undefined {
  const { fields } = node;
  // Files hold matrices for row vectors, row after row: the same numbers as our columns.
  if (fields.matrix) return Float64Array.from(fields.matrix as number[]);
  if (!fields.translation && !fields.rotation && !fields.scale) return undefined;
  const translation = getVec3(node, "translation", ORIGIN);
  const rotation = getRotation(node, "rotation"), scale = getVec3(node, "scale", SAME_SIZE);
  const axes = getRotation(node, "scaleOrientation");
  let matrix = writeComposed(room ?? new Float64Array(16), {
    translation,
    rotation,
    scale: axes ? undefined : scale,
  });
  if (axes) {
    const back = composeMatrix({ rotation: [axes[0], axes[1], axes[2], -axes[3]] });
    const stretch = multiplyMatrices(composeMatrix({ rotation: axes, scale }), back);
    matrix = multiplyMatrices(matrix, stretch);
  }
  if (fields.center) {
    const center = fields.center as Vec3, moved = transformDirection(matrix, center);
    for (let k = 0; k < 3; k++) matrix[12 + k] += center[k] - moved[k];
  }
  return matrix;
}

/** The product of two matrices, where nothing stands for the identity. */
export function chain(a?: Float64Array, b?: Float64Array): Float64Array | undefined {
  return a && b ? multiplyMatrices(a, b) : a ?? b;
}
