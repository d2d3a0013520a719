// Map coordinates such as 6,500,000.25 need more digits than a float has. Geometry that lies so far
// out gets an origin of its own, in the doubles of its shape's matrix.
import { composeMatrix } from "../geometry/matrix.ts";
import type { FaceGeometry, LineGeometry, TriangleGeometry } from "../scene/geometry.ts";
import { NumberList } from "./_number_list.ts";

/** From here on, floats are more than half a thousandth apart. */
export const FAR = 4096;

/** An origin is worth having only for points that lie this many times nearer to it than to zero. */
const LEAST_GAIN = 16;
const SAMPLES = 33;

/** What rounding to floats took from the far numbers of a list. */
export class Remainders {
  #list: NumberList<Float32Array> | undefined;

  /** Notes the number at a place, which is after any before it, and gives it back. */
  keep(at: number, value: number): number {
    if ((value >= FAR || value <= -FAR) && value !== Math.fround(value)) {
      (this.#list ??= new NumberList(Float32Array)).pad(at, 0);
      this.#list.push(value - Math.fround(value));
    }
    return value;
  }

  /** The remainders of a list of this length, if any is not zero. The next list starts afresh. */
  take(length: number): Float32Array | undefined {
    const list = this.#list;
    this.#list = undefined;
    list?.pad(length, 0);
    return list?.view();
  }
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1];
}

/**
 * An origin amid some points of `size` numbers each, if they are far from zero. Medians choose it,
 * so that a stray point does not. `indices` picks the points, and may hold −1.
 */
export function farOrigin(
  values: ArrayLike<number>,
  { size = 3, indices }: { size?: number; indices?: ArrayLike<number> } = {},
): number[] | undefined {
  const count = indices?.length ?? Math.floor(values.length / size), points: number[] = [];
  for (let i = 0, taken = Math.min(count, SAMPLES); i < taken; i++) {
    const at = Math.floor(i * count / taken);
    // The end of a face comes after one of its corners.
    const point = !indices ? at : indices[at] < 0 ? indices[at - 1] : indices[at];
    if (Number.isFinite(values[size * point])) points.push(size * point);
  }
  const along = (axis: number) => points.map((point) => values[point + axis] || 0);
  const origin = Array.from({ length: size }, (_, axis) => Math.round(median(along(axis))));
  const spreads = origin.map((middle, axis) =>
    median(along(axis).map((x) => Math.abs(x - middle)))
  );
  const distance = Math.max(...origin.map(Math.abs));
  const isFar = distance >= Math.max(FAR, LEAST_GAIN * Math.max(...spreads));
  return isFar && distance < Infinity ? origin : undefined;
}

/** The matrix that puts an origin of two or three numbers back in its place. */
export function originMatrix([x, y, z = 0]: number[]): Float64Array {
  return composeMatrix({ translation: [x, y, z] });
}

type PointGeometry = FaceGeometry | LineGeometry | TriangleGeometry;

/** What a shape is made of, and where that is. */
export interface PlacedGeometry {
  geometry: PointGeometry;
  matrix?: Float64Array;
}

/** Renumbers indices over just the points that they use, and lists those. */
function compact<T extends Int32Array | Uint32Array>(indices: T): { indices: T; used: number[] } {
  const numbers = new Map<number, number>();
  const renumbered = indices.map((point) =>
    point < 0 ? point : numbers.get(point) ?? numbers.set(point, numbers.size).size - 1
  );
  return { indices: renumbered as T, used: [...numbers.keys()] };
}

/** The same geometry over just the points that it uses, whose former numbers are `used`. */
function withOwnPoints(geometry: PointGeometry): { geometry: PointGeometry; used: number[] } {
  if (geometry.type === "faces") {
    const { faces } = geometry, { indices, used } = compact(faces), own = { ...geometry };
    for (const name of ["normals", "uvs", "colors"] as const) {
      own[name] &&= { indices: own[name].indices ?? faces, values: own[name].values };
    }
    return { geometry: { ...own, faces: indices }, used };
  }
  const { indices, used } = compact(geometry.indices!);
  const colors = geometry.colors?.subarray(0, 4 * used.length)
    .map((_, at) => geometry.colors![4 * used[at >> 2] + at % 4]);
  return { geometry: { ...geometry, indices, colors }, used };
}

/** A shape's geometry and matrix, given the remainders that go with the geometry's positions. */
export function placeNearOrigin(
  geometry: PointGeometry,
  remainders: Float32Array | undefined,
): PlacedGeometry {
  const rounded = geometry.positions;
  const indices = geometry.type === "faces" ? geometry.faces : geometry.indices;
  const origin = remainders && farOrigin(rounded, { indices });
  if (!origin) return { geometry };
  // Many small shapes may share one long list, of which each must copy only its own.
  const own = indices && 3 * indices.length < rounded.length ? withOwnPoints(geometry) : undefined;
  const positions = new Float32Array(own ? 3 * own.used.length : rounded.length);
  for (let at = 0, point = 0; at < positions.length; point++) {
    const from = 3 * (own ? own.used[point] : point);
    for (let k = 0; k < 3; k++) {
      positions[at++] = rounded[from + k] - origin[k] + remainders[from + k];
    }
  }
  return { geometry: { ...own?.geometry ?? geometry, positions }, matrix: originMatrix(origin) };
}
