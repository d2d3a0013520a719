import { missesAtEdge } from "./_misses_at_edge.ts";
import { type Box, isEmptyBox } from "./box.ts";
import type { Sphere } from "./sphere.ts";

/** What a camera sees. */
export interface Frustum {
  /**
   * Four numbers a plane: the unit normal, which points inwards, and the signed distance of the
   * origin. The order is left, right, bottom, top, least depth, greatest depth; a plane at infinity
   * is left out.
   */
  planes: Float64Array;
}

/** Options for {@linkcode frustumFromMatrix}. */
export interface FrustumOptions {
  /** The range of clip depth: WebGPU's `"zero-to-one"` (default) or WebGL's. */
  depth?: "zero-to-one" | "minus-one-to-one";
}

/** Options for {@linkcode classifyBox} and {@linkcode frustumIntersectsBox}. */
export interface BoxTestOptions {
  /** Also finds a box outside that only passes by an edge or corner of the frustum. Default false. */
  exact?: boolean;
}

/**
 * Where a volume is. `"outside"` and `"inside"` are certain; `"intersecting"` also covers a volume
 * just outside an edge or corner of the frustum, unless the test is `exact`.
 */
export type Containment = "outside" | "intersecting" | "inside";

/**
 * Finds the frustum of a projection or view-projection matrix, reversed or infinite ones too.
 *
 * @example
 * ```ts
 * import { frustumFromMatrix } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const withoutFarPlane = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, -1, 0, 0, -0.1, 0];
 * assertEquals(frustumFromMatrix(withoutFarPlane).planes.length / 4, 5);
 * ```
 */
export function frustumFromMatrix(
  matrix: ArrayLike<number>,
  { depth = "zero-to-one" }: FrustumOptions = {},
): Frustum {
  if (matrix.length !== 16 || !Array.from(matrix).every(Number.isFinite)) {
    throw new RangeError("A frustum needs a matrix of 16 finite numbers");
  }
  if (depth !== "zero-to-one" && depth !== "minus-one-to-one") {
    throw new RangeError(`depth must be "zero-to-one" or "minus-one-to-one", not "${depth}"`);
  }
  const planes: number[] = [];
  for (let side = 0; side < 6; side++) {
    const row = side >> 1, sign = side % 2 ? -1 : 1;
    const w = side === 4 && depth === "zero-to-one" ? 0 : 1;
    const plane = [0, 4, 8, 12].map((at) => w * matrix[at + 3] + sign * matrix[at + row]);
    const length = Math.hypot(plane[0], plane[1], plane[2]);
    if (length > 0) planes.push(...plane.map((value) => value / length));
  }
  return { planes: Float64Array.from(planes) };
}

/**
 * Tells whether a sphere is outside a frustum, inside it, or may cross its surface.
 *
 * @example
 * ```ts
 * import { classifySphere, frustumFromMatrix, identityMatrix } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const frustum = frustumFromMatrix(identityMatrix());
 * assertEquals(classifySphere(frustum, { center: [0, 0, 0.5], radius: 0.25 }), "inside");
 * ```
 */
export function classifySphere({ planes }: Frustum, { center, radius }: Sphere): Containment {
  if (radius < 0) return "outside";
  let result: Containment = "inside";
  for (let at = 0; at < planes.length; at += 4) {
    const distance = planes[at] * center[0] + planes[at + 1] * center[1] +
      planes[at + 2] * center[2] + planes[at + 3];
    if (distance < -radius) return "outside";
    if (!(distance >= radius)) result = "intersecting";
  }
  return result;
}

/**
 * Tells whether a box is outside a frustum, inside it, or may cross its surface.
 *
 * @example
 * ```ts
 * import { classifyBox, frustumFromMatrix, identityMatrix } from "@cubelight/std/geometry";
 * import { assertEquals } from "@std/assert";
 *
 * const frustum = frustumFromMatrix(identityMatrix());
 * assertEquals(classifyBox(frustum, { min: [0, 0, 0], max: [5, 1, 1] }), "intersecting");
 * ```
 */
export function classifyBox({ planes }: Frustum, box: Box, options?: BoxTestOptions): Containment {
  if (isEmptyBox(box)) return "outside";
  let cutting = 0;
  for (let at = 0; at < planes.length; at += 4) {
    let least = planes[at + 3], greatest = least;
    for (let axis = 0; axis < 3; axis++) {
      const factor = planes[at + axis];
      if (factor === 0) continue;
      least += factor * (factor > 0 ? box.min : box.max)[axis];
      greatest += factor * (factor > 0 ? box.max : box.min)[axis];
    }
    if (greatest < 0) return "outside";
    if (least < 0) cutting |= 1 << (at >> 2);
  }
  if (cutting === 0) return "inside";
  return options?.exact && missesAtEdge(planes, cutting, box) ? "outside" : "intersecting";
}

/**
 * Tells whether any of a sphere may be in a frustum; `false` is certain.
 *
 * @example
 * ```ts
 * import { frustumFromMatrix, frustumIntersectsSphere, identityMatrix } from "@cubelight/std/geometry";
 * import { assert } from "@std/assert";
 *
 * const frustum = frustumFromMatrix(identityMatrix());
 * assert(!frustumIntersectsSphere(frustum, { center: [5, 0, 0], radius: 1 }));
 * ```
 */
export function frustumIntersectsSphere(frustum: Frustum, sphere: Sphere): boolean {
  return classifySphere(frustum, sphere) !== "outside";
}

/**
 * Tells whether any of a box may be in a frustum; `false` is certain, and with `exact` so is `true`.
 *
 * @example
 * ```ts
 * import { frustumFromMatrix, frustumIntersectsBox, identityMatrix } from "@cubelight/std/geometry";
 * import { assert } from "@std/assert";
 *
 * const frustum = frustumFromMatrix(identityMatrix());
 * assert(frustumIntersectsBox(frustum, { min: [0, 0, 0], max: [5, 1, 1] }));
 * ```
 */
export function frustumIntersectsBox(
  frustum: Frustum,
  box: Box,
  options?: BoxTestOptions,
): boolean {
  return classifyBox(frustum, box, options) !== "outside";
}
