import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { boxMesh, buildBvh, composeMatrix, InstanceBvh, loadBvh } from "../../geometry/mod.ts";
import { loadInstanceBvh, raycastMany, saveBvh, saveInstanceBvh } from "../../geometry/mod.ts";
import { InputError, UnexpectedEndError } from "../../streams/mod.ts";
import { seededRandom } from "../_random.ts";

function makeWorld(count: number): InstanceBvh {
  const random = seededRandom(1), triple = () => [random(), random(), random()];
  const trees = [[1, 1, 1], [2, 0.1, 1]].map(([x, y, z]) => boxMesh({ size: [x, y, z] }))
    .map(({ positions, indices }) => buildBvh(positions, { indices }));
  return new InstanceBvh(Array.from({ length: count }, (_, i) => ({
    bvh: trees[i & 1],
    mask: i % 3 ? -1 : 2,
    // One is flattened, and one left where it is.
    matrix: i === 0 ? undefined : composeMatrix({
      translation: triple().map((x) => 8 * x - 4),
      rotation: [...triple(), 1],
      scale: [i === 5 ? 0 : -1, 1, 2],
    }),
  })));
}

Deno.test("a saved InstanceBvh answers as before, and shares its trees", () => {
  const world = makeWorld(40), random = seededRandom(2);
  world.update(3, { matrix: composeMatrix({ translation: [1, 2, 3] }), mask: 4 });
  const saved = saveInstanceBvh(world),
    copy = loadInstanceBvh(new Uint8Array([0, ...saved]).subarray(1));
  const rays = new Float32Array(3000).map(() => 8 * random() - 4);
  for (const mask of [1, 2, 4]) {
    const hits = raycastMany(copy, rays, { mask, details: true });
    assertEquals(hits, raycastMany(world, rays, { mask, details: true }));
    assert(hits.triangle.filter((triangle) => triangle >= 0).length > 50);
  }
  assertStrictEquals(copy.get(0).bvh, copy.get(2).bvh);
  assertEquals(saveInstanceBvh(copy), saved);
  assertEquals(loadInstanceBvh(saveInstanceBvh(new InstanceBvh([]))).instanceCount, 0);
});

Deno.test("saved instances that are cut short or changed anywhere are refused", () => {
  const saved = saveInstanceBvh(makeWorld(3));
  for (let at = 0; at < saved.length; at += at < 24 ? 1 : 5) {
    assertThrows(() => loadInstanceBvh(saved.subarray(0, at)), InputError);
    assertThrows(() => loadInstanceBvh(saved.with(at, saved[at] ^ 16)), InputError);
  }
  assertThrows(() => loadInstanceBvh(saved.with(4, 2)), InputError, "version 2");
  assertThrows(() => loadBvh(saved), InputError, "use loadInstanceBvh");
  assertThrows(() => loadInstanceBvh(saveBvh(makeWorld(1).get(0).bvh)), InputError, "use loadBvh");
});

Deno.test("the error for a bad tree is an InputError and a RangeError", () => {
  const cut = saveBvh(makeWorld(1).get(0).bvh).subarray(0, 100);
  const error = assertThrows(() => loadBvh(cut), InputError);
  assertEquals([error instanceof RangeError, error instanceof UnexpectedEndError], [true, false]);
  assertEquals([error.offset, error.message], [8, `${error.reason} (at byte 8)`]);
  assertEquals([new RangeError(), null].map((other) => other instanceof InputError), [
    false,
    false,
  ]);
});
