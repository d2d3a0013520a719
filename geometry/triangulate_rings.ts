import { FlatFace } from "./_flat_face.ts";
import { flipToDelaunay } from "./_flip_to_delaunay.ts";
import { type FaceOptions, type FaceVertices, readFace } from "./_read_face.ts";
import { type Rings, ringsOf, successors } from "./_rings.ts";
import { sweepRings } from "./_sweep_rings.ts";
import { touchReach } from "./_touch_reach.ts";
import { untangleRings } from "./_untangle_rings.ts";

/** Options for {@linkcode triangulateRings}. */
export interface TriangulateRingsOptions extends Omit<FaceOptions, "holes"> {
  /** The corner at which each ring starts, ascending; the first 0 may be left out. Default: one ring. */
  rings?: ArrayLike<number>;
  /** Which points are inside, by how often the rings wind round them, as in SVG. Default `"nonzero"`. */
  fillRule?: "nonzero" | "evenodd";
  /** Makes the triangles as near to equilateral as the boundary allows: constrained Delaunay. */
  delaunay?: boolean;
}

/** The triangles that fill some rings. */
export interface TriangulatedRings {
  /** The corners in their order, then a point for each crossing; `dimensions` numbers each. */
  positions: Float64Array<ArrayBuffer>;
  /** Three points a triangle. Of the points in one place, only the first is used. */
  indices: Uint32Array<ArrayBuffer>;
}

// The bits of which a winding number that is inside has one.
const MASKS = { nonzero: -1, evenodd: 1 };

// The signed area of the largest ring, twice.
function largestArea(rings: Rings): number {
  const { xy } = rings, next = successors(rings);
  let largest = 0;
  for (let corner = 0, first = 0, area = 0; corner < rings.count; corner++) {
    const x = xy[2 * first], y = xy[2 * first + 1], b = next[corner];
    area += (xy[2 * corner] - x) * (xy[2 * b + 1] - y) - (xy[2 * corner + 1] - y) * (xy[2 * b] - x);
    if (b !== first) continue;
    if (Math.abs(area) > Math.abs(largest)) largest = area;
    first = corner + 1, area = 0;
  }
  return largest;
}

/**
 * Fills rings that may cross, overlap and nest, as those of fonts and SVG do, by a winding rule.
 *
 * The rings lie in one plane, in 2D or 3D, and come in any order. A point is added where edges cross.
 * Triangles turn the way the largest ring does. It takes O((n + k) log n) for k crossings.
 *
 * @example
 * ```ts
 * import { triangulateRings } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const { positions, indices } = triangulateRings([0, 0, 2, 2, 2, 0, 0, 2], { dimensions: 2 });
 * assertEquals([...positions.subarray(8)], [1, 1]); // The knot of the bow tie.
 * assertEquals(indices.length / 3, 2);
 * ```
 */
export function triangulateRings(
  vertices: FaceVertices,
  options: TriangulateRingsOptions = {},
): TriangulatedRings {
  const { fillRule = "nonzero", rings: holes = (options as FaceOptions).holes } = options;
  if (!Object.hasOwn(MASKS, fillRule)) {
    throw new RangeError(`fillRule must be "nonzero" or "evenodd", not ${fillRule}`);
  }
  const source = readFace(vertices, { ...options, holes }, "rings"), { count, dimensions } = source;
  // The plane is found from all corners, as the first ring may have no area.
  const face = new FlatFace(count);
  face.load(source, 0, count);
  if (face.notFinite) throw new RangeError(`Corner ${[...face.notFinite][0]} is not finite`);
  face.holes = source.holes;
  const positions = Array.from({ length: dimensions * count }, (_, at) => {
    const corner = Math.floor(at / dimensions);
    return source.positions[dimensions * (source.indices?.[corner] ?? corner) + at % dimensions];
  });
  const given = ringsOf(face), xy = Array.from(given.xy), { rounded, double } = touchReach(face);
  const reach = face.tilted ? rounded : double;
  const rings = untangleRings(given, { xy, positions, dimensions, reach });
  const indices = sweepRings(rings, { windingMask: MASKS[fillRule] }).triangles;
  if (options.delaunay) flipToDelaunay(indices, { xy: Float64Array.from(xy), slope: face.slope });
  if ((largestArea(given) || (face.mirrored ? -1 : 1)) < 0) indices.reverse();

  // Crossings that fell on other points, or that no triangle has, are dropped.
  const numbers = new Map<number, number>(), kept = positions.slice(0, dimensions * count);
  indices.forEach((point, at) => {
    if (point < count) return;
    if (!numbers.has(point)) {
      numbers.set(point, count + numbers.size);
      kept.push(...positions.slice(dimensions * point, dimensions * (point + 1)));
    }
    indices[at] = numbers.get(point)!;
  });
  return { positions: Float64Array.from(kept), indices };
}
