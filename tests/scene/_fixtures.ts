import { assert } from "@std/assert";
import { composeMatrix } from "../../geometry/matrix.ts";
import type { Vec3 } from "../../geometry/mesh.ts";
import type { FaceGeometry, Geometry, Shape, TriangleGeometry } from "../../scene/mod.ts";

export type Random = () => number;
export type Ray = { origin: Vec3; direction: Vec3 };

export const CUBE: Geometry = { type: "box", size: [2, 2, 2] };

/** The matrix of a move. */
export function at(x: number, y: number, z: number): Float64Array {
  return composeMatrix({ translation: [x, y, z] });
}

/** One of a list. */
export function pick<T>(random: Random, list: readonly T[]): T {
  return list[Math.floor(random() * list.length)];
}

/** A point within `reach` of the origin on each axis. */
export function randomPoint(random: Random, reach: number): Vec3 {
  return [0, 0, 0].map(() => (2 * random() - 1) * reach) as Vec3;
}

/** A move, mostly with a turn, and an even, uneven or mirroring scale. */
export function randomMatrix(random: Random): Float64Array {
  const size = () => (0.5 + random()) * (random() < 0.25 ? -1 : 1), even = size();
  return composeMatrix({
    translation: randomPoint(random, 2),
    rotation: random() < 0.2 ? undefined : [...randomPoint(random, 1), random() - 0.5],
    scale: random() < 0.3 ? [even, even, even] : [size(), size(), size()],
  });
}

/** A ray from outside towards the middle. */
export function randomRay(random: Random): Ray {
  const origin = randomPoint(random, 8);
  return { origin, direction: subtract(randomPoint(random, 2), origin) };
}

/** Triangles among random points, some of which are not used. */
export function randomTriangles(random: Random, count: number): TriangleGeometry {
  const vertices = 2 * count + 3;
  const indices = new Uint32Array(3 * count);
  for (let corner = 0; corner < indices.length; corner++) {
    indices[corner] = 2 * Math.floor(corner / 3) + corner % 3;
  }
  return {
    type: "triangles",
    positions: Float32Array.from({ length: 3 * vertices }, () => 2 * random() - 1),
    uvs: Float32Array.from({ length: 2 * vertices }, random),
    indices,
  };
}

/** The six faces of the cube from −1 to 1, over eight points. */
export function cubeFaces(more: Partial<FaceGeometry> = {}): FaceGeometry {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) => [1, 2, 4].map((bit) => i & bit ? 1 : -1));
  const faces = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [
    4,
    5,
    7,
    6,
  ]];
  return {
    type: "faces",
    positions: new Float32Array(corners),
    faces: new Int32Array(faces.flatMap((face) => [...face, -1])),
    ...more,
  };
}

/** A geometry of any kind. */
export function randomGeometry(random: Random): Geometry {
  return pick<() => Geometry>(random, [
    () => randomTriangles(random, 1 + Math.floor(random() * 20)),
    () => cubeFaces({ creaseAngle: pick(random, [0, 1, 2, 4]), ccw: random() < 0.5 }),
    () => ({ type: "lines", positions: randomTriangles(random, 2).positions.slice(0, 18) }),
    () => ({ type: "box", size: [random(), 1, 2] }),
    () => ({ type: "cone", radius: random(), height: 2, bottom: random() < 0.5 }),
    () => ({ type: "cylinder", radius: random(), height: 1 }),
  ])();
}

export function subtract(a: Vec3, b: Vec3): Vec3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The normal of a triangle, twice as long as its area. */
export function areaNormal([a, b, c]: Vec3[]): Vec3 {
  return cross(subtract(b, a), subtract(c, a));
}

/** Every hit, nearest first, from the plane and the edges of each world triangle in turn. */
export function bruteForceHits(shapes: Shape[], { origin, direction }: Ray) {
  const hits = [];
  for (const shape of shapes) {
    for (const { index, positions } of shape.triangles()) {
      const normal = areaNormal(positions), facing = dot(normal, direction);
      const distance = dot(normal, subtract(positions[0], origin)) / facing;
      const point = origin.map((start, axis) => start + distance * direction[axis]) as Vec3;
      const inside = positions.every((corner, k) =>
        dot(areaNormal([corner, positions[(k + 1) % 3], point]), normal) >= 0
      );
      if (!inside || !(distance >= 0)) continue;
      hits.push({ shape, triangle: index, distance, point, normal, frontFace: facing < 0 });
    }
  }
  return hits.sort((a, b) => a.distance - b.distance);
}

/** Asserts that two lists of numbers agree within a tolerance. */
export function assertClose(actual: ArrayLike<number>, expected: ArrayLike<number>, within = 1e-6) {
  const close = actual.length === expected.length &&
    Array.from(actual).every((value, i) =>
      value === expected[i] || Math.abs(value - expected[i]) <= within
    );
  assert(close, `${Array.from(actual)} is not ${Array.from(expected)}`);
}
