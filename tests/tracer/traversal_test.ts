// Each back end has its own traversal. Both get the same scenes and the same questions.
import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { buildBvh, composeMatrix, raycastMany, Shape } from "../../mod.ts";
import { USES_INSTANCES } from "../../tracer/constants.ts";
import { gpuTest } from "../_gpu.ts";
import { seededRandom } from "../_random.ts";
import {
  allHits,
  closedMesh,
  randomMatrix,
  randomRays,
  randomSoup,
  randomVector,
  raysAtEdges,
  trianglesOf,
  vectorAt,
} from "../geometry/_brute_force.ts";
import { sceneOf } from "../lighting/_baking.ts";
import { runShading, withTracer } from "./_stage.ts";

const geometryOf = (positions) => ({
  type: "triangles",
  positions,
  indices: Uint32Array.from({ length: positions.length / 3 }, (_, i) => i),
});
const sceneOfSoup = (soup, matrix?) => sceneOf(new Shape({ geometry: geometryOf(soup), matrix }));

const body = `let ray = rayFrom(given(index * 2u).xyz, given(index * 2u + 1u).xyz, FAR);
  storeSight(index * 2u, sightOf(ray, trace(ray)));`;

/** `look` gives each ray's distance, the red of what it met, and whether that was a front. */
function testBoth(name, run) {
  const looking = (cast) => (scene, rays) =>
    withTracer(scene, async (cpu) => {
      const sights = await cast(cpu, rays), words = new Uint32Array(sights.buffer);
      const hits = Array.from({ length: rays.length / 6 }, (_, i) =>
        words[i * 8 + 7]
          ? { distance: sights[i * 8 + 3], red: sights[i * 8 + 4], front: words[i * 8 + 7] === 1 }
          : undefined);
      return Object.assign(hits, { features: cpu.features });
    });
  Deno.test(`cpu traversal: ${name}`, () => run(looking((cpu, rays) => cpu.look(rays))));
  gpuTest(`gpu traversal: ${name}`, (device) =>
    run(looking((cpu, rays) => {
      const work = new Float32Array(rays.length / 3 * 4).map((_, i) =>
        i % 4 < 3 ? rays[i - (i >> 2)] : 0
      );
      return runShading(device, cpu, { body, work, count: rays.length / 6 });
    })));
}

testBoth("copies and instances equal brute force", async (look) => {
  const random = seededRandom(1);
  const soups = [
    randomSoup(random, 3000, { scale: 0.3 }),
    randomSoup(random, 1),
    randomSoup(random, 40),
  ];
  const geometries = soups.map(geometryOf);
  for (const count of [1, 2, 75]) {
    const matrices = Array.from({ length: count }, () => randomMatrix(random));
    const scene = sceneOf(
      ...matrices.map((matrix, i) =>
        new Shape({ geometry: geometries[i % 3], matrix, material: { baseColor: [i / 128, 0, 0] } })
      ),
    );
    const triangles = matrices.flatMap((matrix, i) => trianglesOf(soups[i % 3], i, matrix));
    const rays = randomRays(random, 100), hits = await look(scene, rays);
    assertEquals(!!(hits.features & USES_INSTANCES), count === 75);
    for (const [i, hit] of hits.entries()) {
      const [expected] = allHits(triangles, vectorAt(rays, 6 * i), vectorAt(rays, 6 * i + 3));
      assertEquals(
        hit && [hit.red * 128, hit.front],
        expected && [expected.instance, expected.frontFace],
      );
      if (hit) assertAlmostEquals(hit.distance, expected.distance, 1e-4 * (1 + expected.distance));
    }
  }
});

testBoth("nothing is hit where there is nothing", async (look) => {
  const rays = randomRays(seededRandom(2), 20);
  const point = Float32Array.from({ length: 18 }, (_, i) => i < 9 ? -1 : 1);
  for (const scene of [sceneOf(), sceneOfSoup(new Float32Array(9).fill(NaN)), sceneOfSoup(point)]) {
    assert((await look(scene, rays)).every((hit) => !hit));
  }
});

testBoth("no ray leaves a closed mesh", async (look) => {
  const random = seededRandom(3);
  const closeBy = (target) => target.map((x) => x * (0.999 - random() * 1e-3));
  for (
    const [soup, originNear] of [
      [closedMesh(random, { bumps: 0.2 }), () => randomVector(random, 0.1)],
      [closedMesh(random, { cuts: 4 }), () => [0, 0, 0]],
      [closedMesh(random, { cuts: 4, size: [1000, 1, 30] }), closeBy],
    ]
  ) {
    const hits = await look(sceneOfSoup(soup), raysAtEdges(random, soup, originNear));
    assertEquals(hits.filter((hit) => !hit).length, 0);
  }
});

testBoth("the distance is accurate just above a very large triangle", async (look) => {
  const scene = sceneOfSoup(Float32Array.of(-1e5, 0, -1e5, 0, 0, 2e5, 1e5, 0, -1e5));
  const rays = Float32Array.of(3, 1e-4, 7, 0.8, -0.1, 0.3, 3, 1e-4, 7, 0.8, 0.1, 0.3);
  const [down, up] = await look(scene, rays);
  assertAlmostEquals(down.distance, 1e-3, 1e-8);
  assertEquals(up, undefined);
});

testBoth("a matrix that flattens is honoured", async (look) => {
  const scene = sceneOfSoup(
    Float32Array.of(0, 0, 1, 1, 0, 2, 0, 1, 3),
    composeMatrix({ scale: [1, 1, 0] }),
  );
  const [hit] = await look(scene, Float32Array.of(0.25, 0.25, 5, 0, 0, -1));
  assertEquals(hit?.distance, 5);
});

testBoth("a tree too large for the caches gives the hits of `raycastMany`", async (look) => {
  const random = seededRandom(5), soup = closedMesh(random, { cuts: 60, bumps: 0.02 });
  using bvh = buildBvh(soup);
  const rays = randomRays(random, 300), { distance } = raycastMany(bvh, rays);
  assert(bvh.byteLength > 2 << 20);
  for (const [i, hit] of (await look(sceneOfSoup(soup), rays)).entries()) {
    assertEquals(!!hit, distance[i] < Infinity);
    if (hit) assertAlmostEquals(hit.distance, distance[i], 1e-4 * (1 + distance[i]));
  }
});
