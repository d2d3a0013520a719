import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import {
  buildBvh,
  InstanceBvh,
  raycast,
  raycastAll,
  raycastMany,
  raycastManyAll,
  type RayHit,
} from "../../geometry/mod.ts";
import type { Vec3 } from "../../geometry/mesh.ts";
import { seededRandom } from "../_random.ts";
import {
  allHits,
  assertCastsMatch,
  assertSameHit,
  closedMesh,
  hitAt,
  minus,
  randomMatrix,
  randomRays,
  randomSoup,
  randomVector,
  raysAtEdges,
  trianglesOf,
  vectorAt,
} from "./_brute_force.ts";

Deno.test("rays equal brute force at any size, scale and place", () => {
  const random = seededRandom(1);
  const places = [{}, { offset: 1e5, scale: 30 }, { offset: -1e5 }, { scale: 1e-12 }, {
    scale: 1e15,
  }];
  for (const place of places) {
    for (const count of [0, 1, 4, 5, 17, 700]) {
      const soup = randomSoup(random, count, place);
      using bvh = buildBvh(soup);
      assertCastsMatch(bvh, trianglesOf(soup), randomRays(random, 150, place));
    }
  }
});

Deno.test("rays from 100,000 units away equal brute force", () => {
  const random = seededRandom(2), soup = randomSoup(random, 500);
  const rays = new Float32Array(
    Array.from({ length: 300 }).flatMap(() => {
      const origin = randomVector(random, 1e5);
      return [...origin, ...minus(randomVector(random), origin).map((x) => x / 1e5)];
    }),
  );
  assertCastsMatch(buildBvh(soup), trianglesOf(soup), rays);
});

Deno.test("a single ray keeps the digits of its origin that a float lacks", () => {
  const random = seededRandom(3), soup = randomSoup(random, 300, { offset: 1e5 });
  const bvh = buildBvh(soup), triangles = trianglesOf(soup);
  for (let i = 0; i < 500; i++) {
    const origin = randomVector(random).map((x) => x + 1e5) as Vec3,
      direction = randomVector(random);
    assertSameHit(raycast(bvh, { origin, direction }), allHits(triangles, origin, direction)[0]);
  }
});

Deno.test("rays along the axes and in the planes of flat boxes equal brute force", () => {
  const soup = closedMesh(seededRandom(4), { cuts: 4 }),
    bvh = buildBvh(soup),
    triangles = trianglesOf(soup);
  const rays: number[] = [], steps = [-2, -1, -0.5, 0, 0.25, 1];
  for (let i = 0; i < 6 ** 3 * 6; i++) {
    const direction = [0, -0, i & 8 ? 0 : -0];
    direction[i % 3] = i % 2 ? 1 : -1;
    rays.push(...[6, 36, 216].map((every) => steps[Math.floor(i / every) % 6]), ...direction);
  }
  const { distance } = raycastMany(bvh, new Float32Array(rays));
  for (const [i, found] of distance.entries()) {
    const origin = vectorAt(rays, 6 * i), direction = vectorAt(rays, 6 * i + 3);
    const hits = allHits(triangles, origin, direction),
      expected = Math.abs(hits[0]?.distance ?? Infinity);
    assertEquals(found, expected);
    assertEquals(raycast(bvh, { origin, direction })?.distance ?? Infinity, expected);
    assertEquals(raycastAll(bvh, { origin, direction }).length, hits.length);
  }
});

Deno.test("no ray slips through an edge or a vertex of a closed mesh", () => {
  const random = seededRandom(5);
  for (const offset of [0, 1e5]) {
    const shift = (point: Vec3) => point.map((x) => x + offset) as Vec3;
    const closeBy = (target: Vec3) =>
      target.map((x) => offset + (x - offset) * (offset ? 0.9 : 0.9999)) as Vec3;
    const cases = [
      [{ bumps: 0.2, cuts: 8 }, () => shift(randomVector(random, 0.2))],
      [{ cuts: 8 }, () => shift([0, 0, 0])],
      [{ cuts: 4, size: [1000, 1, 30] }, closeBy],
      [
        { cuts: 3, size: [1000, 1, 30] },
        (target: Vec3) => minus(closeBy(target), randomVector(random, 1e-5)),
      ],
    ] as const;
    for (const [{ ...shape }, originNear] of cases) {
      const soup = closedMesh(random, shape as object).map((x) => x + offset);
      const bvh = buildBvh(soup), rays = raysAtEdges(random, soup, originNear);
      assert(!raycastMany(bvh, rays).triangle.includes(-1));
      assert(!raycastMany(bvh, rays, { any: true }).triangle.includes(-1));
      assert(!raycastMany(new InstanceBvh([{ bvh }]), rays).triangle.includes(-1));
    }
  }
});

Deno.test("the options choose among the hits, alone and together", () => {
  const random = seededRandom(6), soup = randomSoup(random, 300), bvh = buildBvh(soup);
  const matrices = [undefined, randomMatrix(random), randomMatrix(random)];
  const world = new InstanceBvh(matrices.map((matrix) => ({ bvh, matrix })));
  const worldTriangles = matrices.flatMap((matrix, i) => trianglesOf(soup, i, matrix));
  for (const [target, triangles] of [[bvh, trianglesOf(soup)], [world, worldTriangles]] as const) {
    for (let chosen = 0; chosen < 32; chosen++) {
      const rays = randomRays(random, 30), segments = !!(chosen & 16);
      const lines = Array.from({ length: 30 }, (_, i) => {
        const first = vectorAt(rays, 6 * i), second = vectorAt(rays, 6 * i + 3);
        const direction = segments ? minus(second, first) : second;
        const unit = segments ? Math.hypot(...direction) : 1;
        const hits = allHits(triangles, first, direction).filter((hit) =>
          !segments || hit.distance <= 1
        )
          .map((hit) => ({ ...hit, distance: hit.distance * unit }));
        return {
          hits,
          line: segments ? { start: first, end: second } : { origin: first, direction },
        };
      });
      const shared = {
        margin: chosen & 1 ? 0.3 : 0,
        cullBackFaces: !!(chosen & 2),
        filter: chosen & 4 ? (hit: Pick<RayHit, "triangle">) => hit.triangle % 3 > 0 : undefined,
      };
      const maxDistance = lines.map(() => chosen & 1 ? 0.5 + random() : Infinity);
      const ignoreTriangle = lines.map(({ hits }) => chosen & 8 ? hits[0]?.triangle ?? -1 : -1);
      const options = { ...shared, maxDistance, ignoreTriangle, segments, details: true as const };
      const closest = raycastMany(target, rays, options),
        all = raycastManyAll(target, rays, options);
      const any = raycastMany(target, rays, { ...options, any: true });
      for (const [i, { hits, line }] of lines.entries()) {
        const own = { ...shared, maxDistance: maxDistance[i], ignoreTriangle: ignoreTriangle[i] };
        const expected = hits.filter((hit) =>
          hit.distance >= own.margin && hit.distance <= own.maxDistance &&
          hit.triangle !== own.ignoreTriangle &&
          (hit.frontFace || !own.cullBackFaces) && (own.filter?.(hit) ?? true)
        );
        const single = raycast(target, line, own);
        assertSameHit(single, expected[0]);
        assertSameHit(hitAt(closest, i), expected[0]);
        if (single) {
          assert(Math.hypot(...minus(single.point, vectorAt(closest.point, 3 * i))) < 1e-5);
        } else assertEquals(closest.point[3 * i], NaN);
        for (const hit of [hitAt(any, i), raycast(target, line, { ...own, any: true })]) {
          const same = expected.find(({ triangle, instance }) =>
            triangle === hit?.triangle && instance === hit.instance
          );
          assertSameHit(hit, same ?? expected[0]);
        }
        const listed = raycastAll(target, line, own);
        assertEquals([listed.length, all.offsets[i + 1] - all.offsets[i]], [
          expected.length,
          expected.length,
        ]);
        for (const [k, hit] of expected.entries()) {
          assertSameHit(listed[k], hit);
          assertSameHit(hitAt(all, all.offsets[i] + k), hit);
        }
      }
    }
  }
});

const FLOOR = Float32Array.of(-9, 0, -9, 0, 0, 9, 9, 0, -9);

Deno.test("both ends of a segment count", () => {
  const bvh = buildBvh(FLOOR);
  assertEquals(raycast(bvh, { start: [0, 3, 0], end: [4, 0, 0] })?.distance, 5);
  assertEquals(raycast(bvh, { start: [4, 0, 0], end: [0, 3, 0] })?.distance, 0);
  const segments = Float32Array.of(0, 3, 0, 4, 0, 0, 0, 3, 0, 4, 1e-6, 0, 1, 0, 0, 1, 0, 0);
  assertEquals([...raycastMany(bvh, segments, { segments: true }).distance], [
    5,
    Infinity,
    Infinity,
  ]);
});

Deno.test("a ray that is not finite or has no direction misses, and disturbs no other", () => {
  const bvh = buildBvh(FLOOR), good = [0, 1, 0, 0, -1, 0];
  const bad = [NaN, Infinity, -Infinity].flatMap((value) =>
    good.map((_, i) => good.with(i, value))
  );
  bad.push([0, 0, 0, 0, 0, 0]);
  const rays = new Float32Array(bad.flatMap((ray) => [...ray, ...good]));
  for (const target of [bvh, new InstanceBvh([{ bvh }])]) {
    assertEquals([...raycastMany(target, rays).triangle], bad.flatMap(() => [-1, 0]));
  }
});

Deno.test("a filter may cast rays, and may throw", () => {
  const random = seededRandom(7), soup = randomSoup(random, 400), bvh = buildBvh(soup);
  const rays = randomRays(random, 100), keeps = (hit: RayHit) => hit.triangle % 4 === 0;
  const busy = (hit: RayHit) =>
    raycastAll(bvh, { origin: hit.point, direction: [1, 2, 3] }) && keeps(hit);
  assertThrows(() => raycastMany(bvh, rays, { filter: () => JSON.parse("") }), SyntaxError);
  assertEquals(raycastMany(bvh, rays, { filter: busy }), raycastMany(bvh, rays, { filter: keeps }));
});

Deno.test("a long batch equals its rays one by one, reports progress and fills `out`", () => {
  const random = seededRandom(8), bvh = buildBvh(randomSoup(random, 30000, { scale: 1 }));
  const rays = randomRays(random, 20000), fractions: number[] = [];
  const ignoreTriangle = raycastMany(bvh, rays).triangle;
  const out = raycastMany(bvh, randomRays(random, 20000), { details: true });
  assertStrictEquals(
    raycastMany(bvh, rays, { out, ignoreTriangle, onProgress: (done) => fractions.push(done) }),
    out,
  );
  for (let i = 0; i < 20000; i += 7) {
    const ray = { origin: vectorAt(rays, 6 * i), direction: vectorAt(rays, 6 * i + 3) };
    assertSameHit(hitAt(out, i), raycast(bvh, ray, { ignoreTriangle: ignoreTriangle[i] }));
  }
  assertEquals(fractions, fractions.toSorted((a, b) => a - b));
  assertEquals(fractions.at(-1), 1);
});

Deno.test("a million identical triangles are all hit, and hide nothing", () => {
  const indices = new Uint32Array(3_000_003).map((_, i) => i % 3 + (i < 3e6 ? 0 : 3));
  using bvh = buildBvh(Float32Array.of(...FLOOR, ...FLOOR.map((x) => x - 1)), { indices });
  const rays = Float32Array.of(0, 2, 0, 0, -1, 0, 0, -3, 0, 0, 1, 0, 8, 2, 8, 0, -1, 0);
  const { distance, triangle } = raycastMany(bvh, rays);
  assertEquals([[...distance], triangle[1]], [[2, 2, Infinity], 1e6]);
  assertAlmostEquals(bvh.byteLength / 1e6, 50, 10);
  const filter = (hit: RayHit) => hit.triangle === 765432;
  assertEquals(
    raycast(bvh, { origin: [0, 2, 0], direction: [0, -1, 0] }, { filter })?.triangle,
    765432,
  );
});

Deno.test("bad rays and options are refused", () => {
  const bvh = buildBvh(FLOOR),
    rays = new Float32Array(12),
    ray = { origin: [0, 1, 0], direction: [0, -1, 0] };
  assertThrows(() => raycastMany(bvh, new Float32Array(7)), RangeError, "6 a ray");
  assertThrows(() => raycastMany(bvh, [] as never), TypeError, "Float32Array");
  assertThrows(() => raycastMany({} as never, rays), TypeError, "Expected a Bvh");
  assertThrows(() => raycastMany(bvh, rays, { maxDistance: [1] }), RangeError, "2 rays");
  assertThrows(
    () => raycastMany(bvh, rays, { out: raycastMany(bvh, new Float32Array(6)) }),
    RangeError,
    "out.distance",
  );
  assertThrows(() => raycastMany(bvh, rays, { signal: AbortSignal.abort() }), DOMException);
  assertThrows(() => raycast(bvh, ray, { margin: -1 }), RangeError, "margin");
  assertThrows(() => raycast(bvh, ray, { maxDistance: NaN }), RangeError, "maxDistance");
  assertThrows(() => raycast(bvh, { origin: [0, 0, 0] } as never), TypeError, "direction");
});
