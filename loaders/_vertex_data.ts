// Checks and conversions of vertex data that several formats need.
import { smoothNormals } from "../geometry/smooth_normals.ts";
import type { LoadContext } from "./_context.ts";

/** Warns of faces that were left out, if there are any. */
export function warnDropped(context: LoadContext, count: number, where: string): void {
  if (count === 0) return;
  const faces = count === 1 ? "1 face" : `${count} faces`;
  context.warn(
    `${
      where && `${where}: `
    }dropped ${faces} with an index out of range or a position that is not finite`,
  );
}

/** Whether a vertex exists and is at a finite position. */
export function isUsable(positions: Float32Array, vertex: number): boolean {
  const at = 3 * vertex;
  return at >= 0 && at < positions.length &&
    (positions[at] + positions[at + 1] + positions[at + 2]) * 0 === 0;
}

/** The triangles, segments or points, of `size` indices each, whose vertices are all usable. */
export function usableElements(
  positions: Float32Array,
  indices: Uint32Array,
  size: number,
): Uint32Array {
  let first = 0;
  while (first < indices.length && isUsable(positions, indices[first])) first++;
  if (first === indices.length) return indices;
  const kept = new Uint32Array(indices.length);
  let length = 0;
  for (let at = 0; at < indices.length; at += size) {
    let k = 0;
    while (k < size && isUsable(positions, kept[length + k] = indices[at + k])) k++;
    if (k === size) length += size;
  }
  return kept.slice(0, length);
}

/** The numbers from 0 up to `count`. */
export function sequence(count: number): Uint32Array {
  const indices = new Uint32Array(count);
  for (let i = 0; i < count; i++) indices[i] = i;
  return indices;
}

/** Scales normals to unit length in place. Those with no direction become zero; gives their number. */
export function normalizeAll(normals: Float32Array): number {
  let unusable = 0;
  for (let at = 0; at < normals.length; at += 3) {
    const x = normals[at], y = normals[at + 1], z = normals[at + 2];
    const squared = x * x + y * y + z * z;
    if (Math.abs(squared - 1) < 1e-6) continue;
    if (squared > 0 && squared < Infinity) {
      const scale = 1 / Math.sqrt(squared);
      normals[at] = x * scale;
      normals[at + 1] = y * scale;
      normals[at + 2] = z * scale;
    } else {
      normals.fill(0, at, at + 3);
      unusable++;
    }
  }
  return unusable;
}

/** A copy of `normals` in which those that are zero follow the triangles round them. */
export function mendNormals(
  normals: Float32Array,
  positions: Float32Array,
  indices: Uint32Array,
): Float32Array {
  const mended = smoothNormals(positions, { indices });
  for (let at = 0; at < normals.length; at += 3) {
    if (normals[at] || normals[at + 1] || normals[at + 2]) {
      for (let k = at; k < at + 3; k++) mended[k] = normals[k];
    }
  }
  return mended;
}
