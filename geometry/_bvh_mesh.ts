// The caller's mesh, and how its corners get into a tree.
import { casterOf } from "./_bvh_caster.ts";
import {
  MAX_ITEMS,
  NO_TRIANGLE,
  PACKET_AXIS,
  PACKET_NUMBERS,
  PACKET_WORDS,
  packetsStart,
  skippedStart,
} from "./_bvh_layout.ts";
import type { BvhState } from "./_bvh_state.ts";

/** Arrays that hold whole triangles, and name only vertices that exist. */
export interface CheckedMesh {
  positions: Float32Array;
  indices: ArrayLike<number> | undefined;
  count: number;
}

/** Checks a mesh and counts its triangles. */
export function checkedMesh(
  positions: Float32Array,
  indices: ArrayLike<number> | undefined,
): CheckedMesh {
  if (typeof positions !== "object" || typeof positions?.length !== "number") {
    throw new TypeError("positions must be a Float32Array");
  }
  if (positions.length % (indices ? 3 : 9)) {
    const each = indices ? "3 a vertex" : "9 a triangle, without indices";
    throw new RangeError(`positions has ${positions.length} numbers; expected ${each}`);
  }
  const vertices = positions.length / 3, count = (indices ? indices.length : vertices) / 3;
  if (!Number.isInteger(count)) {
    throw new RangeError(`indices has ${indices?.length} numbers; expected 3 a triangle`);
  }
  if (count > MAX_ITEMS) {
    throw new RangeError(`A tree holds at most ${MAX_ITEMS} triangles; this mesh has ${count}`);
  }
  for (let i = 0, end = indices?.length ?? 0; i < end; i++) {
    const index = indices![i];
    if (index >>> 0 === index && index < vertices) continue;
    throw new RangeError(`indices[${i}] is ${index}, but there are ${vertices} vertices`);
  }
  // Other arrays of numbers are rounded once, so that every stage sees the same corners.
  if (!(positions instanceof Float32Array)) positions = new Float32Array(positions);
  return { positions, indices: indices || undefined, count };
}

/** Whether all nine coordinates of a triangle are finite. */
export function isFiniteTriangle({ positions, indices }: CheckedMesh, triangle: number): boolean {
  let sum = 0;
  for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
    const at = 3 * (indices ? indices[corner] : corner);
    sum += positions[at] + positions[at + 1] + positions[at + 2];
  }
  return Number.isFinite(sum);
}

/** Copies the corners of one packet's triangles into it, and says whether they are finite. */
function fillPacket(
  { words, floats }: BvhState,
  packet: number,
  { positions, indices }: CheckedMesh,
): boolean {
  let sum = 0;
  for (let lane = packet; lane < packet + 4; lane++) {
    const triangle = words[lane + PACKET_NUMBERS] & NO_TRIANGLE;
    if (triangle === NO_TRIANGLE) {
      for (let at = lane; at < lane + PACKET_NUMBERS; at += 4) words[at] = 0x7fc00000;
      continue;
    }
    for (let corner = 3 * triangle, at = lane; at < lane + PACKET_AXIS; corner++, at += 4) {
      const from = 3 * (indices === undefined ? corner : indices[corner]);
      const x = floats[at] = positions[from];
      const y = floats[at + PACKET_AXIS] = positions[from + 1];
      const z = floats[at + 2 * PACKET_AXIS] = positions[from + 2];
      sum += x + y + z;
    }
  }
  return sum - sum === 0;
}

/** Fits a tree to a mesh. If one of its triangles is not finite, gives false and a useless tree. */
export function fitToMesh(state: BvhState, mesh: CheckedMesh): boolean {
  const end = skippedStart(state.words);
  for (let packet = packetsStart(state.words); packet < end; packet += PACKET_WORDS) {
    if (!fillPacket(state, packet, mesh)) return false;
  }
  casterOf(state.block.arena).fitTree(state.block.address);
  state.indices = mesh.indices;
  return true;
}
