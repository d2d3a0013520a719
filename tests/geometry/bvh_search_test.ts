import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import {
  buildBvh,
  closestPoint,
  InstanceBvh,
  type TriangleList,
  trianglesInBox,
  trianglesInSphere,
} from "../../geometry/mod.ts";
import { type Box, emptyBox } from "../../geometry/box.ts";
import type { Vec3 } from "../../geometry/mesh.ts";
import { seededRandom } from "../_random.ts";
import {
  cross,
  dot,
  minus,
  randomMatrix,
  randomSoup,
  randomVector,
  type Triangle,
  trianglesOf,
} from "./_brute_force.ts";

const between = (a: Vec3, b: Vec3, share: number) =>
  a.map((x, i) => x + share * (b[i] - x)) as Vec3;

/** The distance to the plane if the point is over the triangle, otherwise to the nearest edge. */
function distanceTo({ corners }: Triangle, point: Vec3): number {
  const normal = cross(minus(corners[1], corners[0]), minus(corners[2], corners[0]));
  const edges = corners.map((a, i) => [a, corners[(i + 1) % 3]]);
  if (edges.every(([a, b]) => dot(cross(minus(b, a), minus(point, a)), normal) > 0)) {
    return Math.abs(dot(minus(point, corners[0]), normal)) / Math.hypot(...normal);
  }
  return Math.min(...edges.map(([a, b]) => {
    const share = dot(minus(point, a), minus(b, a)) / dot(minus(b, a), minus(b, a)) || 0;
    return Math.hypot(...minus(point, between(a, b, Math.max(0, Math.min(share, 1)))));
  }));
}

/** Whether anything is left of a triangle that is clipped by the six planes of a box. */
function survivesClipping({ corners }: Triangle, { min, max }: Box): boolean {
  for (let side = 0; side < 6; side++) {
    const inside = (p: Vec3) => side < 3 ? p[side] - min[side] : max[side - 3] - p[side - 3];
    corners = corners.flatMap((a, i, all) => {
      const b = all[(i + 1) % all.length], kept = inside(a) >= 0 ? [a] : [];
      if (inside(a) < 0 === inside(b) < 0) return kept;
      const cut = between(a, b, inside(a) / (inside(a) - inside(b)));
      cut[side % 3] = (side < 3 ? min : max)[side % 3];
      return [...kept, cut];
    });
  }
  return corners.length > 0;
}

const namesOf = (list: TriangleList) =>
  Array.from(list.triangle, (triangle, i) => `${list.instance[i]} ${triangle}`).sort();
const names = (list: Triangle[]) =>
  list.map(({ triangle, instance }) => `${instance} ${triangle}`).sort();

Deno.test("closest points and overlaps equal brute force", () => {
  const random = seededRandom(1);
  for (const offset of [0, 1e5]) {
    const soup = randomSoup(random, 150, { offset });
    // A segment and a point among them.
    soup.copyWithin(3, 0, 3).copyWithin(12, 9, 12).copyWithin(15, 9, 12);
    const bvh = buildBvh(soup),
      matrices = [undefined, ...Array.from({ length: 4 }, () => randomMatrix(random))];
    const world = new InstanceBvh(
      matrices.map((matrix, i) => ({ bvh, matrix, mask: i === 2 ? 1 : 3 })),
    );
    const placed = matrices.flatMap((matrix, i) => i === 2 ? [] : trianglesOf(soup, i, matrix));
    for (const [target, triangles] of [[bvh, trianglesOf(soup)], [world, placed]] as const) {
      for (let i = 0; i < 40; i++) {
        const center = minus(triangles[i % 2 ? 0 : i * 3].corners[0], randomVector(random, 0.3));
        const distances = triangles.map((triangle) => distanceTo(triangle, center)),
          least = Math.min(...distances);
        const found = closestPoint(target, center, { mask: 2 })!;
        assertAlmostEquals(found.distance, least, 1e-9);
        const [a, b, c] = triangles.find((t) =>
          t.triangle === found.triangle && t.instance === found.instance
        )!.corners;
        const weighed = a.map((x, k) => x + found.u * (b[k] - x) + found.v * (c[k] - x)) as Vec3;
        assert(Math.hypot(...minus(weighed, found.point)) < 1e-9);
        assertAlmostEquals(Math.hypot(...minus(center, found.point)), least, 1e-9);
        assertEquals(
          closestPoint(target, center, { mask: 2, maxDistance: 0.99 * least }),
          undefined,
        );

        const radius = random() / 2, inSphere = triangles.filter((_, k) => distances[k] <= radius);
        assertEquals(
          namesOf(trianglesInSphere(target, { center, radius }, { mask: 2 })),
          names(inSphere),
        );
        const box = {
          min: center,
          max: center.map((x, k) => x + (k === i % 7 ? 0 : random())) as Vec3,
        };
        assertEquals(
          namesOf(trianglesInBox(target, box, { mask: 2 })),
          names(triangles.filter((t) => survivesClipping(t, box))),
        );
      }
    }
  }
});

Deno.test("empty, endless and touching regions", () => {
  const bvh = buildBvh(Float32Array.of(0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 1, 2, 0, 1, 0, 2, 1));
  const inBox = (box: Box, maxCount?: number) =>
    trianglesInBox(bvh, box, { maxCount }).triangle.length;
  const inSphere = (center: Vec3, radius: number) =>
    trianglesInSphere(bvh, { center, radius }).triangle.length;
  const everything = { min: emptyBox().max, max: emptyBox().min };
  assertEquals([inBox(emptyBox()), inBox(everything), inBox(everything, 1)], [0, 2, 1]);
  assertEquals([
    inBox({ min: [1, 1, -1], max: [3, 3, 0] }),
    inBox({ min: [1, 1.001, -1], max: [3, 3, 0] }),
  ], [1, 0]);
  assertEquals([
    inSphere([0, 0, 0], -1),
    inSphere([0, 0, 0], 0),
    inSphere([0, 0, 0], 1),
    inSphere([0, 0, 0], Infinity),
  ], [0, 1, 2, 2]);
  assertEquals(closestPoint(bvh, [0, 0, 3], { maxDistance: 2 })?.triangle, 1);
  assertEquals(closestPoint(bvh, [NaN, 0, 0]), undefined);
  assertEquals(closestPoint(buildBvh(new Float32Array()), [0, 0, 0]), undefined);
});
