import { countTriangles, coverFaces } from "./cover_faces.ts";
import { countVertices } from "./points.ts";
import { TriangleList } from "./triangle_list_builder.ts";

/** Options for {@linkcode triangulateFaces}. */
export interface TriangulateFacesOptions {
  /** Numbers a vertex. Default 3. */
  dimensions?: 2 | 3;
  /** Promises that all faces are convex, so that each becomes a fan. Default `false`. */
  convex?: boolean;
  /** Whether to tell which corners and face each triangle came from. Default `false`. */
  withCorners?: boolean;
}

/** The triangles of a mesh of faces, in the order of the faces. */
export interface TriangulatedFaces {
  /** Three vertices a triangle. */
  indices: Uint32Array;
  /** The faces that cross themselves, enclose nothing or are not finite; they got a best effort. */
  invalid: number[];
}

/** The triangles of a mesh of faces, and where each came from. */
export interface TriangulatedFacesWithCorners extends TriangulatedFaces {
  /** `indices` as places in the list of faces, for attributes that belong to corners. */
  corners: Uint32Array;
  /** The number of each triangle's face. */
  faces: Uint32Array;
}

/**
 * Triangulates all faces of a mesh in one call, as exactly as {@linkcode triangulateFace}.
 *
 * `faces` lists the vertices of each face, then −1; the last −1 may be missing. Faces of three
 * corners are passed on as they are, and smaller ones make no triangle.
 *
 * @example
 * ```ts
 * import { triangulateFaces } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const positions = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 2, 0, 0];
 * const { indices } = triangulateFaces(positions, [0, 1, 2, 3, -1, 1, 4, 2, -1]);
 * assertEquals([...indices], [0, 1, 2, 0, 2, 3, 1, 4, 2]);
 * ```
 */
export function triangulateFaces(
  positions: ArrayLike<number>,
  faces: ArrayLike<number>,
  options?: TriangulateFacesOptions & { withCorners?: false },
): TriangulatedFaces;
/**
 * Triangulates all faces of a mesh, and tells which corners and face each triangle came from.
 *
 * @example
 * ```ts
 * import { triangulateFaces } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0];
 * const result = triangulateFaces(positions, [0, 1, 2, -1, 2, 1, 0], { withCorners: true });
 * assertEquals([...result.corners], [0, 1, 2, 4, 5, 6]);
 * assertEquals([...result.faces], [0, 1]);
 * ```
 */
export function triangulateFaces(
  positions: ArrayLike<number>,
  faces: ArrayLike<number>,
  options: TriangulateFacesOptions & { withCorners: true },
): TriangulatedFacesWithCorners;
/** Triangulates all faces of a mesh, with options that are known only when it runs. */
export function triangulateFaces(
  positions: ArrayLike<number>,
  faces: ArrayLike<number>,
  options?: TriangulateFacesOptions,
): TriangulatedFaces & Partial<TriangulatedFacesWithCorners>;
export function triangulateFaces(
  positions: ArrayLike<number>,
  faces: ArrayLike<number>,
  { dimensions = 3, convex = false, withCorners = false }: TriangulateFacesOptions = {},
): TriangulatedFaces & Partial<TriangulatedFacesWithCorners> {
  const vertexCount = countVertices(positions, dimensions);
  const source = { positions, vertexCount, dimensions, indices: faces };
  const indices = new Uint32Array(3 * countTriangles(faces, vertexCount));
  const list = new TriangleList(faces, indices, withCorners);
  const invalid = coverFaces(source, list, convex);
  return { indices: list.indices, ...list.origins, invalid };
}
