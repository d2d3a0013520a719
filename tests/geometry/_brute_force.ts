// Slow and plain answers to compare trees with, and the meshes and rays to ask about.
import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import {
  type Bvh,
  type InstanceBvh,
  raycast,
  raycastAll,
  raycastMany,
  type RayHits,
} from "../../geometry/mod.ts";
import { composeMatrix, matrixDeterminant, transformPoint } from "../../geometry/matrix.ts";
import type { Vec3 } from "../../geometry/mesh.ts";

export type Random = () => number;

/** A triangle in the world, with the numbers that a query should report for it. */
export interface Triangle {
  corners: Vec3[];
  triangle: number;
  instance: number;
  mirrored: boolean;
}

export interface Hit {
  distance: number;
  triangle: number;
  instance: number;
  u: number;
  v: number;
  frontFace: boolean;
}

export const minus = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a: Vec3, b: Vec3): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const vectorAt = (array: ArrayLike<number>, at: number): Vec3 => [
  array[at],
  array[at + 1],
  array[at + 2],
];

/** A point in the cube that reaches `reach` from the origin. */
export function randomVector(random: Random, reach = 1): Vec3 {
  return [0, 0, 0].map(() => (2 * random() - 1) * reach) as Vec3;
}

/** Triangles of many sizes in the cube that reaches about 1 from (offset, offset, offset). */
export function randomSoup(
  random: Random,
  count: number,
  { offset = 0, scale = 1 } = {},
): Float32Array {
  const soup = new Float32Array(9 * count);
  for (let at = 0; at < soup.length; at += 9) {
    const centre = randomVector(random), size = 0.05 + random() ** 6;
    for (let i = 0; i < 9; i++) {
      soup[at + i] = offset + scale * (centre[i % 3] + size * (2 * random() - 1));
    }
  }
  return soup;
}

/** Rays from in and around that cube, with directions of any length. */
export function randomRays(
  random: Random,
  count: number,
  { offset = 0, scale = 1 } = {},
): Float32Array {
  const rays = new Float32Array(6 * count);
  for (let at = 0; at < rays.length; at += 6) {
    rays.set(randomVector(random, 1.3 * scale).map((x) => x + offset), at);
    rays.set(randomVector(random, scale), at + 3);
  }
  return rays;
}

/** A matrix that moves, turns, stretches and, half the time, mirrors. */
export function randomMatrix(random: Random): Float64Array {
  return composeMatrix({
    translation: randomVector(random),
    rotation: [...randomVector(random), random()],
    scale: randomVector(random, 0.5).map((x) => x + Math.sign(x) * 0.1),
  });
}

/** The triangles of a soup, moved into the world. */
export function trianglesOf(
  soup: Float32Array,
  instance = -1,
  matrix?: ArrayLike<number>,
): Triangle[] {
  const mirrored = !!matrix && matrixDeterminant(matrix) < 0;
  return Array.from({ length: soup.length / 9 }, (_, triangle) => {
    const corners = [0, 3, 6].map((at) => vectorAt(soup, 9 * triangle + at))
      .map((corner) => matrix ? transformPoint(matrix, corner) : corner);
    return { corners, triangle, instance, mirrored };
  });
}

/** Every hit, nearest first, by Möller and Trumbore's test in double precision. */
export function allHits(triangles: Triangle[], origin: Vec3, direction: Vec3): Hit[] {
  const hits: Hit[] = [];
  for (const { corners: [a, b, c], triangle, instance, mirrored } of triangles) {
    const ab = minus(b, a), ac = minus(c, a), p = cross(direction, ac), determinant = dot(ab, p);
    const s = minus(origin, a), u = dot(s, p) / determinant;
    if (!(u >= 0 && u <= 1)) continue;
    const q = cross(s, ab),
      v = dot(direction, q) / determinant,
      distance = dot(ac, q) / determinant;
    if (!(v >= 0 && u + v <= 1 && distance >= 0)) continue;
    hits.push({ distance, triangle, instance, u, v, frontFace: determinant > 0 !== mirrored });
  }
  return hits.sort((a, b) => a.distance - b.distance);
}

/** Both are misses, or they are the same hit. */
export function assertSameHit(
  actual: Hit | undefined,
  expected: Hit | undefined,
  tolerance = 1e-6,
): void {
  if (!actual || !expected) return assertEquals(actual, expected);
  const names = ({ triangle, instance, frontFace }: Hit) => [triangle, instance, frontFace];
  assertEquals(names(actual), names(expected));
  assertAlmostEquals(actual.distance, expected.distance, tolerance * (1 + expected.distance));
  assert(Math.hypot(actual.u - expected.u, actual.v - expected.v) < 30 * tolerance);
}

/** A closed mesh around the origin: a box cut into a grid, its vertices moved in or out by `bumps`. */
export function closedMesh(
  random: Random,
  { cuts = 6, bumps = 0, size = [1, 1, 1] } = {},
): Float32Array {
  const radii = new Map<string, number>(), soup: number[] = [];
  for (let face = 0; face < 6; face++) {
    for (let cell = 0; cell < cuts * cuts; cell++) {
      for (const [right, up] of [[0, 0], [1, 0], [1, 1], [0, 0], [1, 1], [0, 1]]) {
        const local = [cuts * (face & 1), cell % cuts + right, Math.floor(cell / cuts) + up];
        const point = [0, 1, 2].map((axis) => 2 * local[(axis + (face >> 1)) % 3] / cuts - 1);
        const radius = radii.get(`${point}`) ?? 1 + bumps * random();
        radii.set(`${point}`, radius);
        soup.push(...point.map((x, axis) => x * radius * size[axis]));
      }
    }
  }
  return new Float32Array(soup);
}

/** Rays at each corner of each triangle and at points on its edges. */
export function raysAtEdges(
  random: Random,
  soup: Float32Array,
  originNear: (target: Vec3) => Vec3,
): Float32Array {
  const rays: number[] = [];
  for (const { corners } of trianglesOf(soup)) {
    for (const [i, a] of corners.entries()) {
      for (const share of [0, 0.5, random(), random()]) {
        const target = a.map((x, axis) => x + share * (corners[(i + 1) % 3][axis] - x)) as Vec3;
        const origin = originNear(target).map(Math.fround) as Vec3;
        rays.push(...origin, ...minus(target, origin));
      }
    }
  }
  return new Float32Array(rays);
}

/** One hit of a batch that has its details. */
export function hitAt(hits: RayHits, i: number): Hit | undefined {
  if (hits.triangle[i] < 0) return void assertEquals(hits.distance[i], Infinity);
  return {
    distance: hits.distance[i],
    triangle: hits.triangle[i],
    instance: hits.instance?.[i] ?? -1,
    u: hits.u![i],
    v: hits.v![i],
    frontFace: hits.frontFace![i] === 1,
  };
}

/** The nearest hit, in a batch and alone, and all the hits, are those of brute force. */
export function assertCastsMatch(
  target: Bvh | InstanceBvh,
  triangles: Triangle[],
  rays: Float32Array,
): void {
  const batch = raycastMany(target, rays, { details: true });
  for (let i = 0; i < rays.length / 6; i++) {
    const origin = vectorAt(rays, 6 * i), direction = vectorAt(rays, 6 * i + 3);
    const expected = allHits(triangles, origin, direction),
      all = raycastAll(target, { origin, direction });
    assertSameHit(hitAt(batch, i), expected[0]);
    assertSameHit(raycast(target, { origin, direction }), expected[0]);
    assertEquals(all.length, expected.length);
    all.forEach((hit, k) => assertSameHit(hit, expected[k]));
  }
}
