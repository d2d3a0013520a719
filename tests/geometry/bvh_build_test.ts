import { assert, assertEquals, assertThrows } from "@std/assert";
import {
  buildBvh,
  type Bvh,
  loadBvh,
  raycast,
  raycastMany,
  refitBvh,
  saveBvh,
} from "../../geometry/mod.ts";
import {
  LEAF,
  MORE,
  NO_TRIANGLE,
  NODE_REFERENCES,
  PACKET_NUMBERS,
  PACKET_WORDS,
  ROOT,
} from "../../geometry/_bvh_layout.ts";
import { checksum } from "../../geometry/_bvh_validate.ts";
import { boxFromPoints } from "../../geometry/box.ts";
import { stateOf } from "../../geometry/bvh.ts";
import { sphereMesh } from "../../geometry/sphere_mesh.ts";
import { seededRandom } from "../_random.ts";
import { assertCastsMatch, randomRays, randomSoup, trianglesOf } from "./_brute_force.ts";

/** The most triangles in a leaf below a reference. */
function largestLeaf(bvh: Bvh, reference = ROOT): number {
  const { words } = stateOf(bvh), at = reference >>> 2;
  if (!(reference & LEAF)) {
    const children = [...words.subarray(at + NODE_REFERENCES, at + NODE_REFERENCES + 4)];
    return Math.max(...children.map((child) => child && largestLeaf(bvh, child)));
  }
  const numbers = words.subarray(at + PACKET_NUMBERS, at + PACKET_WORDS);
  const rest = numbers[0] >= MORE ? largestLeaf(bvh, reference + 4 * PACKET_WORDS) : 0;
  return numbers.filter((number) => number !== NO_TRIANGLE).length + rest;
}

Deno.test("indices of any type give the tree of the same soup, and no array is changed", () => {
  const { positions, indices } = sphereMesh(), before = structuredClone({ positions, indices });
  const soup = Float32Array.from(
    [...indices].flatMap((i) => [...positions.subarray(3 * i, 3 * i + 3)]),
  );
  for (
    const typed of [indices, Uint16Array.from(indices), Int32Array.from(indices), [...indices]]
  ) {
    assertEquals(saveBvh(buildBvh(positions, { indices: typed })), saveBvh(buildBvh(soup)));
  }
  assertEquals({ positions, indices }, before);
  assertEquals(buildBvh(soup).bounds, boxFromPoints(soup));
});

Deno.test("a tree takes at most 60 bytes a triangle", () => {
  const { positions, indices } = sphereMesh({ slices: 200, stacks: 101 });
  for (
    const bvh of [buildBvh(positions, { indices }), buildBvh(randomSoup(seededRandom(1), 40000))]
  ) {
    assert(bvh.byteLength <= 60 * bvh.triangleCount, `${bvh.byteLength / bvh.triangleCount}`);
  }
});

Deno.test("the limits on depth and leaf size hold, and change no result", () => {
  const random = seededRandom(2), soup = randomSoup(random, 900), triangles = trianglesOf(soup);
  for (const maxDepth of [1, 2, 4, 5, 100]) {
    for (const maxLeafSize of [1, 3, 4, 30, Infinity]) {
      using bvh = buildBvh(soup, { maxDepth, maxLeafSize });
      assert(bvh.depth <= maxDepth);
      if (maxLeafSize * 4 ** maxDepth >= 900) assert(largestLeaf(bvh) <= maxLeafSize);
      assertCastsMatch(loadBvh(saveBvh(bvh)), triangles, randomRays(random, 20));
    }
  }
});

/** The areas of the boxes of all nodes below one, which is how often random lines meet them. */
function nodeAreas(bvh: Bvh, node = ROOT / 4): number {
  const { words, floats } = stateOf(bvh);
  return [node, node + 1, node + 2, node + 3].reduce((sum, at) => {
    const child = words[at + NODE_REFERENCES];
    if (!child || child & LEAF) return sum;
    const [x, y, z] = [0, 8, 16].map((axis) => floats[at + axis + 4] - floats[at + axis]);
    return sum + x * y + y * z + z * x + nodeAreas(bvh, child / 4);
  }, 0);
}

Deno.test("walls among small things swell few boxes, and the limits still hold", () => {
  const random = seededRandom(9), corners: number[] = [];
  for (let thing = 0; thing < 60; thing++) {
    const centre = [random(), random(), random()].map((x) => 2 * x - 1);
    for (let i = 0; i < 9 * 60; i++) corners.push(centre[i % 3] + 0.03 * random());
    // Every third is by a wall right across the scene.
    const isWall = thing % 3 === 0, across = thing / 3 % 3;
    for (const flat of isWall ? [[-1, -1], [1, -1], [0, 1]] : []) {
      corners.push(...flat.toSpliced(across, 0, centre[across]));
    }
  }
  const soup = new Float32Array(corners), triangles = trianglesOf(soup);
  using free = buildBvh(soup);
  // Splitting by centres alone gives 57.
  assert(nodeAreas(free) < 48);
  for (const [maxDepth, maxLeafSize] of [[24, 8], [24, 1], [7, 4], [6, 1], [5, 8]]) {
    using bvh = buildBvh(soup, { maxDepth, maxLeafSize });
    assert(bvh.depth <= maxDepth && largestLeaf(bvh) <= maxLeafSize);
    assertCastsMatch(loadBvh(saveBvh(bvh)), triangles, randomRays(random, 40));
  }
});

Deno.test("triangles over the whole range of floats give a shallow tree that finds each", () => {
  const sizes = Array.from({ length: 960 }, (_, i) => Math.fround(2 ** (i / 4 - 114)));
  const bvh = buildBvh(Float32Array.from(sizes.flatMap((x) => [x, 0, 0, x, x, 0, x, 0, x])));
  assert(bvh.depth <= 24 && largestLeaf(bvh) <= 8);
  const rays = Float32Array.from(sizes.flatMap((x) => [0.9 * x, x / 4, x / 4, 1, 0, 0]));
  assertEquals([...raycastMany(bvh, rays).triangle], sizes.map((_, i) => i));
});

Deno.test("triangles that are not finite are reported, and neither they nor flat ones hide others", () => {
  const random = seededRandom(3), soup = randomSoup(random, 400), broken = [];
  for (let triangle = 0; triangle < 400; triangle += 4) {
    const at = 9 * triangle;
    soup[at + triangle % 9] = [NaN, Infinity, -Infinity][triangle % 3];
    broken.push(triangle);
    soup.copyWithin(at + 12, at + 9, at + 12);
    if (triangle % 8) soup.copyWithin(at + 15, at + 9, at + 12);
  }
  const bvh = buildBvh(soup);
  assertEquals([...bvh.skipped], broken);
  assertCastsMatch(
    bvh,
    trianglesOf(soup).filter(({ triangle }) => triangle % 4 > 1),
    randomRays(random, 300),
  );
  assertEquals([...buildBvh(new Float32Array(18).fill(NaN)).skipped], [0, 1]);
});

Deno.test("a refit follows the vertices, also into and out of NaN", () => {
  const random = seededRandom(4), bvh = buildBvh(randomSoup(random, 300));
  for (const broken of [[], [5, 77], [5, 77], [5, 78], []]) {
    const soup = randomSoup(random, 300);
    for (const triangle of broken) soup[9 * triangle + 4] = NaN;
    refitBvh(bvh, soup);
    assertEquals([...bvh.skipped], broken);
    assertEquals(bvh.bounds, buildBvh(soup).bounds);
    assertCastsMatch(bvh, trianglesOf(soup), randomRays(random, 60));
  }
});

Deno.test("a refit remembers the indices, and a refused one leaves the tree as it was", () => {
  const { positions, indices } = sphereMesh(),
    bvh = buildBvh(positions, { indices }),
    saved = saveBvh(bvh);
  assertThrows(() => refitBvh(bvh, positions.subarray(3)), RangeError, "vertices");
  assertThrows(() => refitBvh(bvh, positions, { indices: [0, 1, 2] }), RangeError, "triangles");
  assertEquals(saveBvh(bvh), saved);
  const loaded = loadBvh(saved), doubled = positions.map((x) => 2 * x);
  refitBvh(bvh, doubled);
  refitBvh(loaded, doubled, { indices });
  assertEquals([bvh.bounds.max[1], loaded.bounds.max[1]], [2, 2]);
});

Deno.test("progress rises to 1, may build other trees, and may abort", () => {
  const random = seededRandom(5), soup = randomSoup(random, 60000), fractions: number[] = [];
  const onProgress = (fraction: number) =>
    fractions.push(fraction) && buildBvh(soup.subarray(0, 900));
  assertEquals(saveBvh(buildBvh(soup, { onProgress })), saveBvh(buildBvh(soup)));
  assert(fractions.length > 3 && fractions.every((x, i) => !i || x > fractions[i - 1]));
  assertEquals(fractions.at(-1), 1);
  const controller = new AbortController(), { signal } = controller;
  assertThrows(
    () => buildBvh(soup, { signal, onProgress: (done) => done && controller.abort() }),
    DOMException,
  );
  assertEquals(buildBvh(soup.subarray(0, 90)).triangleCount, 10);
});

Deno.test("bad meshes and limits are refused", () => {
  const positions = new Float32Array(9);
  assertThrows(() => buildBvh(undefined as never), TypeError, "positions");
  assertThrows(() => buildBvh(new Float32Array(6)), RangeError, "9 a triangle");
  assertThrows(() => buildBvh(positions, { indices: [0, 1] }), RangeError, "3 a triangle");
  assertThrows(
    () => buildBvh(positions, { indices: new Uint8Array(3 * 2 ** 24 + 3) }),
    RangeError,
    "at most",
  );
  for (const index of [3, -1, 0.5, NaN]) {
    assertThrows(
      () => buildBvh(positions, { indices: [0, 1, index] }),
      RangeError,
      `indices[2] is ${index}`,
    );
  }
  assertThrows(() => buildBvh(positions, { maxDepth: 0 }), RangeError, "maxDepth");
  assertThrows(() => buildBvh(positions, { maxLeafSize: 1.5 }), RangeError, "maxLeafSize");
});

Deno.test("a saved tree loads as the same bytes, from any offset", () => {
  const soup = randomSoup(seededRandom(6), 200).fill(NaN, 20, 21);
  for (const saved of [saveBvh(buildBvh(soup)), saveBvh(buildBvh(new Float32Array()))]) {
    assertEquals(saveBvh(loadBvh(Uint8Array.of(0, ...saved).subarray(1))), saved);
  }
});

Deno.test("damaged bytes are refused, and those with a mended checksum are refused or safe", () => {
  const random = seededRandom(7), saved = saveBvh(buildBvh(randomSoup(random, 60).fill(NaN, 0, 1)));
  const rays = randomRays(random, 50);
  for (const length of [0, 3, 20, 64, saved.length - 1]) {
    assertThrows(() => loadBvh(saved.subarray(0, length)), RangeError, "saved Bvh");
  }
  assertThrows(() => loadBvh(saved.with(4, 2)), RangeError, "version 2");
  for (let at = 0; at < saved.length / 4 - 1; at++) {
    for (const change of [1, 64, 128, 2 ** 31, 0x7fc00000, Math.floor(random() * 2 ** 32)]) {
      const bytes = saved.slice(), words = new Uint32Array(bytes.buffer);
      words[at] ^= change;
      assertThrows(() => loadBvh(bytes), RangeError, "saved Bvh");
      words[words.length - 1] = checksum(words.subarray(0, -1));
      try {
        using bvh = loadBvh(bytes);
        assert(raycastMany(bvh, rays).triangle.every((triangle) => triangle < 60));
      } catch (error) {
        assert(error instanceof RangeError && error.message.includes("saved Bvh"), `${error}`);
      }
    }
  }
});

Deno.test("20,000 small trees live side by side, and disposed ones make room", () => {
  const at = (x: number, count: number) =>
    buildBvh(new Float32Array(9 * count).map((_, i) => [x, 0, 0, x, 1, 0, x, 0, 1][i % 9]));
  const trees = Array.from({ length: 20000 }, (_, i) => at(i, 1 + i % 13));
  const arenas = () => new Set(trees.map((bvh) => stateOf(bvh).block.arena)).size;
  for (let i = 0; i < 20000; i += 3) trees[i].dispose();
  for (let i = 0; i < 20000; i += 3) trees[i] = at(i, 1 + i % 11);
  assert(arenas() <= 3);
  const ray = { origin: [-1, 0.25, 0.25], direction: [1, 0, 0] };
  assert(trees.every((bvh, i) => raycast(bvh, ray)?.distance === i + 1));
  for (const bvh of trees) bvh.dispose();
  trees[0].dispose();
  assertThrows(() => raycast(trees[0], ray), TypeError, "disposed");
});

Deno.test("dropped trees give their memory back, even in a loop that never yields", async () => {
  const script = `
    import { buildBvh, loadBvh, saveBvh } from "${import.meta.resolve("../../geometry/mod.ts")}";
    const saved = saveBvh(buildBvh(new Float32Array(9e5).map((_, i) => i % 1001), { maxDepth: 1 }));
    let most = 0;
    for (let i = 0; i < 100; i++) {
      loadBvh(saved);
      if (i % 10 === 0) gc();
      most = Math.max(most, Deno.memoryUsage().rss);
    }
    console.log(most / (100 * saved.length));`;
  const args = ["eval", "--v8-flags=--expose-gc", script];
  const { stdout } = await new Deno.Command(Deno.execPath(), { args, env: { NO_COLOR: "1" } })
    .output();
  const share = parseFloat(new TextDecoder().decode(stdout));
  assert(share < 0.75, `${share}`);
});
