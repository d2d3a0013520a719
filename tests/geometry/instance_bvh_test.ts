import { assert, assertEquals, assertThrows } from "@std/assert";
import {
  buildBvh,
  closestPoint,
  InstanceBvh,
  raycast,
  raycastAll,
  refitBvh,
} from "../../geometry/mod.ts";
import { emptyBox, isEmptyBox, transformBox, unionBoxes } from "../../geometry/box.ts";
import { composeMatrix, identityMatrix } from "../../geometry/matrix.ts";
import { seededRandom } from "../_random.ts";
import {
  assertCastsMatch,
  randomMatrix,
  randomRays,
  randomSoup,
  trianglesOf,
} from "./_brute_force.ts";

const FLOOR = Float32Array.of(-9, 0, -9, 0, 0, 9, 9, 0, -9);
const DOWN = { origin: [0, 10, 0], direction: [0, -1, 0] };
const raised = (y: number) => composeMatrix({ translation: [0, y, 0] });

Deno.test("instances equal brute force through moves, swaps, masks and refits", () => {
  const random = seededRandom(1), soups = [30, 1, 0, 9].map((count) => randomSoup(random, count));
  const trees = soups.map((soup) => buildBvh(soup));
  for (const count of [1, 2, 5, 60]) {
    const model = Array.from(
      { length: count },
      (_, i) => ({ tree: i % 4, matrix: randomMatrix(random), mask: 1 }),
    );
    const world = new InstanceBvh(model.map(({ tree, matrix }) => ({ bvh: trees[tree], matrix })));
    for (let step = 0; step < 24; step++) {
      const i = Math.floor(random() * count), tree = Math.floor(random() * 4);
      if (step % 4 === 0) world.update(i, { matrix: model[i].matrix = randomMatrix(random) });
      if (step % 4 === 1) world.update(i, { bvh: trees[model[i].tree = tree] });
      if (step % 4 === 2) world.update(i, { mask: model[i].mask = tree });
      if (step % 4 === 3) {
        refitBvh(
          trees[tree],
          soups[tree] = randomSoup(random, soups[tree].length / 9, { scale: 1 + tree }),
        );
      }
      const triangles = model.flatMap(({ tree, matrix, mask }, i) =>
        mask ? trianglesOf(soups[tree], i, matrix) : []
      );
      assertCastsMatch(world, triangles, randomRays(random, 15));
      const boxes = model.map(({ tree, matrix }) => transformBox(trees[tree].bounds, matrix));
      assertEquals(world.bounds, boxes.reduce(unionBoxes, emptyBox()));
    }
  }
});

Deno.test("an instance a thousand kilometres away keeps its millimetres", () => {
  const bvh = buildBvh(FLOOR.map((x) => x / 9000));
  const world = new InstanceBvh(
    [0, 0.003].map((x) => ({ bvh, matrix: composeMatrix({ translation: [1e6 + x, 0, 0] }) })),
  );
  const under = (x: number) =>
    raycast(world, { origin: [1e6 + x, 1, 0], direction: [0, -1, 0] })?.instance;
  assertEquals([under(0), under(0.0015), under(0.003)], [0, undefined, 1]);
});

Deno.test("masks and ignoring choose among instances", () => {
  const bvh = buildBvh(FLOOR),
    world = new InstanceBvh([1, 2, 2 ** 31].map((mask, i) => ({ bvh, mask, matrix: raised(-i) })));
  const seen = (options: object) => raycastAll(world, DOWN, options).map((hit) => hit.instance);
  assertEquals(seen({}), [0, 1, 2]);
  assertEquals(seen({ mask: 2 ** 31 + 2 }), [1, 2]);
  assertEquals(seen({ ignoreInstance: 1 }), [0, 2]);
  assertEquals(seen({ ignoreTriangle: 0 }), []);
  assertEquals(seen({ ignoreTriangle: 0, ignoreInstance: 0 }), [1, 2]);
  assertEquals(seen({ ignoreTriangle: 1, ignoreInstance: 0 }), [0, 1, 2]);
});

Deno.test("a matrix that flattens is honoured", () => {
  const bvh = buildBvh(Float32Array.of(-9, 1, -9, 0, 2, 9, 9, 3, -9));
  const world = new InstanceBvh([{
    bvh,
    matrix: composeMatrix({ scale: [1, 0, 1], translation: [0, 4, 0] }),
  }]);
  assertEquals(raycast(world, DOWN)?.distance, 6);
  world.update(0, { matrix: composeMatrix({ scale: [0, 0, 0] }) });
  assertEquals(raycast(world, DOWN), undefined);
  assertEquals(closestPoint(world, [3, 4, 0])?.distance, 5);
  world.update(0, { matrix: identityMatrix() });
  assertEquals(raycast(world, DOWN)?.distance, 8);
});

Deno.test("no instances, and bad ones", () => {
  const empty = new InstanceBvh([]), bvh = buildBvh(FLOOR), world = new InstanceBvh([{ bvh }]);
  assertEquals(raycast(empty, DOWN), undefined);
  assert(isEmptyBox(empty.bounds));
  assertThrows(() => new InstanceBvh([{ bvh: {} as never }]), TypeError, "Expected a Bvh");
  assertThrows(() => world.update(1, {}), RangeError, "no instance 1");
  assertThrows(() => world.update(0, { matrix: raised(NaN) }), RangeError, "16 finite numbers");
  assertThrows(
    () => world.update(0, { matrix: identityMatrix().with(3, 1) }),
    RangeError,
    "last row",
  );
  assertEquals(raycast(world, DOWN)?.distance, 10);
  bvh.dispose();
  assertThrows(() => raycast(world, DOWN), TypeError, "disposed");
});
