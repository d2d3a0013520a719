import type { CornerSource } from "./_flat_face.ts";
import { countVertices } from "./points.ts";
import { MAX_CORNERS } from "./_triangulator.ts";

/** A flat array of coordinates, or a function that gives those of one vertex. */
export type FaceVertices = ArrayLike<number> | ((vertex: number) => ArrayLike<number>);

/** How vertices make up a face. */
export interface FaceOptions {
  /** Numbers a vertex. Default 3. */
  dimensions?: 2 | 3;
  /** The vertex of each corner. Default: all vertices, in order. */
  indices?: ArrayLike<number>;
  /** The number of corners. Default: all; a function without `indices` needs it. */
  count?: number;
  /** The corner at which each hole's ring starts, ascending. Rings may run either way. */
  holes?: ArrayLike<number>;
}

/** The corners of one face. */
export interface FaceSource extends CornerSource {
  count: number;
  holes: ArrayLike<number>;
}

/** The `holes` of a face that has none. */
export const NO_HOLES: ArrayLike<number> = [];

/** Refuses a value that is not a whole number from 0 to `most`. */
export function checkWhole(name: string, value: number, most: number): void {
  if (Number.isInteger(value) && value >= 0 && value <= most) return;
  throw new RangeError(`${name} must be a whole number from 0 to ${most}, not ${value}`);
}

/** Checks the description of a face, and asks a getter for its vertices. */
export function readFace(
  vertices: FaceVertices,
  options: FaceOptions,
  holesName = "holes",
): FaceSource {
  const { dimensions = 3, indices, holes = NO_HOLES } = options;
  const isGetter = typeof vertices === "function";
  const vertexCount = countVertices(isGetter ? [] : vertices, dimensions);
  const available = indices?.length ?? (isGetter ? undefined : vertexCount);
  const count = options.count ?? available;
  if (count === undefined) {
    throw new TypeError("Vertices from a function need `count` or `indices`");
  }
  checkWhole("The number of corners", count, Math.min(available ?? Infinity, MAX_CORNERS));
  for (let i = 0, least = 0; i < holes.length; least = holes[i++]) {
    if (Number.isInteger(holes[i]) && holes[i] >= least && holes[i] <= count) continue;
    throw new RangeError(
      `${holesName}[${i}] must be a corner from ${least} to ${count}, not ${holes[i]}`,
    );
  }
  if (!isGetter) return { positions: vertices, vertexCount, dimensions, indices, count, holes };
  const positions = new Float64Array(dimensions * count);
  for (let corner = 0; corner < count; corner++) {
    const vertex = indices ? indices[corner] : corner, point = vertices(vertex);
    if (!(point?.length >= dimensions)) {
      throw new TypeError(`The function gave no ${dimensions} coordinates for vertex ${vertex}`);
    }
    for (let axis = 0; axis < dimensions; axis++) {
      positions[dimensions * corner + axis] = point[axis];
    }
  }
  return { positions, vertexCount: count, dimensions, indices: undefined, count, holes };
}
