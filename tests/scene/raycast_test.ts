import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import type { Vec3 } from "../../geometry/mesh.ts";
import type { Ray } from "../../geometry/ray.ts";
import { Scene, SceneNode, type SceneRaycastOptions, Shape } from "../../scene/mod.ts";
import { seededRandom } from "../_random.ts";
import {
  assertClose,
  at,
  bruteForceHits,
  CUBE,
  randomMatrix,
  randomRay,
  randomTriangles,
} from "./_fixtures.ts";

Deno.test("rays and segments agree with brute force, under shear and mirrors, with every option", () => {
  const random = seededRandom(7), scene = new Scene();
  const geometries = [CUBE, randomTriangles(random, 12)];
  for (let i = 0; i < 16; i++) {
    const flags = { visible: i % 3 > 0, collidable: i % 4 > 0, active: i !== 5 };
    const shape = new Shape({ geometry: geometries[i % 2], matrix: randomMatrix(random) });
    scene.add(new SceneNode({ matrix: randomMatrix(random), ...flags }).add(shape));
  }
  let compared = 0;
  for (let round = 0; round < 150; round++) {
    const ray = randomRay(random), all = bruteForceHits(scene.shapes({ active: true }), ray);
    const solid = all.filter(({ shape }) => shape.matches({ collidable: true })), [first] = solid;
    const cases: [SceneRaycastOptions, typeof all][] = [
      [{}, solid],
      [{ collidable: false }, all],
      [{ visible: true }, solid.filter(({ shape }) => shape.matches({ visible: true }))],
      [{ margin: 0.9 }, solid.filter(({ distance }) => distance > 0.9)],
      [{ maxDistance: 0.9 }, solid.filter(({ distance }) => distance < 0.9)],
      [{ cullBackFaces: true }, solid.filter(({ frontFace }) => frontFace)],
      [{ ignore: first }, solid.slice(1)],
      [{ ignore: { shape: first?.shape } }, solid.filter(({ shape }) => shape !== first.shape)],
      [{ ignore: { shape: new Shape(), triangle: first?.triangle } }, solid],
      [{ filter: (hit) => hit.triangle % 2 === 0 }, solid.filter((hit) => hit.triangle % 2 === 0)],
    ];
    for (const [options, expected] of cases) {
      const hits = scene.raycastAll(ray, options);
      assertEquals(hits.length, expected.length);
      assertEquals(scene.raycast(ray, options)?.distance, hits[0]?.distance);
      assertEquals(scene.raycast(ray, { ...options, any: true }) !== undefined, hits.length > 0);
      hits.forEach((hit, i) => {
        const { shape, triangle, frontFace, point, normal } = expected[i];
        assertStrictEquals(hit.shape, shape);
        assertEquals([hit.triangle, hit.frontFace], [triangle, frontFace]);
        assertClose(hit.point, point, 1e-3);
        assertClose(hit.normal, normal.map((x) => x / Math.hypot(...normal)));
        compared++;
      });
    }
    const end = ray.origin.map((x, axis) => x + ray.direction[axis]) as Vec3;
    assertClose(
      scene.raycastAll({ start: ray.origin, end }).map(({ distance }) => distance),
      solid.filter((hit) => hit.distance <= 1).map((hit) =>
        hit.distance * Math.hypot(...ray.direction)
      ),
      1e-3,
    );
    for (const { shape } of all) {
      const nearest = all.find((hit) => hit.shape === shape)!;
      assertEquals(shape.raycast(ray)?.triangle, nearest.triangle);
    }
  }
  assert(compared > 1000);
});

Deno.test("no triangle of any shape is offered twice for one ray", () => {
  const scene = new Scene(), ray: Ray = { origin: [-5, 0.3, 0.1], direction: [1, 0, 0] };
  for (let i = 0; i < 50; i++) {
    scene.add(new Shape({ geometry: CUBE, name: `${i}`, matrix: at(i / 10, 0, 0) }));
  }
  const offered: string[] = [];
  scene.raycast(ray, { filter: (hit) => !offered.push(`${hit.shape.name} ${hit.triangle}`) });
  assertEquals([offered.length, new Set(offered).size], [100, 100]);
});

Deno.test("a hit has the texture coordinates of its point", () => {
  const shape = new Shape({ geometry: CUBE, matrix: at(10, 0, 0) });
  const hit = shape.raycast({ origin: [10.5, 0.8, 5], direction: [0, 0, -1] })!;
  assertClose([hit.distance, ...hit.uv!], [4, 0.75, 0.1]);
});
