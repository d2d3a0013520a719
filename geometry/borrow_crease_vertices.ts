// @internal Shared between modules; no part of the public API.
import { creaseLimit } from "./borrow_crease_normals.ts";
import { loadSurface, type NormalsOptions } from "./_surface.ts";

/** A mesh's vertices, each copied once for every normal that it has; unused ones are left out. */
export interface CreaseVertices {
  /** Three floats a copy. */
  normals: Float32Array;
  /** The vertex that each copy is of, and the copy at each corner; absent if nothing changed. */
  renumbered?: { origins: Int32Array; corners: Int32Array };
}

// Whether each of the vertices has just one copy.
function countsUp(origins: Int32Array, vertexCount: number): boolean {
  for (let copy = 0; copy < origins.length; copy++) if (origins[copy] !== copy) return false;
  return origins.length === vertexCount;
}

/**
 * The normals of `creaseNormals` without an entry for each corner, as views of the kernel's memory:
 * the next normals overwrite them. Gives nothing if thousands of faces meet at one vertex.
 */
export function borrowCreaseVertices(
  positions: Float32Array,
  options: NormalsOptions & { creaseAngle: number },
): CreaseVertices | undefined {
  const { kernel, buffer, at, vertexCount, cornerCount } = loadSurface(positions, options);
  kernel.group(at.places, at.corners);
  const count = kernel.split(at.places, at.corners, creaseLimit(options.creaseAngle), at.positions);
  if (count < 0) return undefined;
  const normals = new Float32Array(buffer, at.positions, 3 * count);
  const origins = new Int32Array(buffer, at.corners, count);
  if (countsUp(origins, vertexCount)) return { normals };
  const corners = new Int32Array(buffer, at.vertices, cornerCount);
  return { normals, renumbered: { origins, corners } };
}
