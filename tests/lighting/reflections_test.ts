import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import {
  bakeReflectionsOnCpu,
  chooseReflection,
  decodeCubeMap,
  encodeReflections,
} from "../../mod.ts";
import { assertClose, box, floor, glowing, grey, room, sceneOf, seen } from "./_baking.ts";
import { house } from "./_house.ts";

const QUICK = { size: 8, samples: 2, bounces: 1, threads: 1 };
const cornersOf = ({ box: { min, max } }) => [...min, ...max];

Deno.test("each room gets its box, past furniture and a window, and the outside none", async () => {
  const furniture = [
    [[2, 0.75, 0], [1.6, 0.05, 1.2]],
    [[2, 1, -2.7], [1.5, 2, 0.6]],
    [[-3.6, 1.1, 1], [0.8, 2.2, 2]],
  ];
  const { scene } = house({ partition: -1, furniture });
  const found = await bakeReflectionsOnCpu(scene, { ...QUICK, sky: grey(1) });
  assertEquals(found.length, 3);
  assertClose(cornersOf(found[0]), [-0.95, 0, -3, 4, 3, 3], 0.005);
  assertClose(cornersOf(found[1]), [-4, 0, -3, -1.05, 3, 3], 0.005);
  assert(!found[2].box && found[2].position[1] > 3.1);
  assertEquals([seen(found[0], [1, 0.1, 0])[1], seen(found[1], [1, 0.1, 0])[1]], [1, 0]);
  const points = [[-0.9, 1, 0], [-1.1, 1, 0], [-4.2, 1, 0]];
  assertEquals(points.map((point) => chooseReflection(found, point)), [0, 1, 2]);
  assertEquals(chooseReflection(found.slice(0, 2), points[2]), 1);
});

Deno.test("rooms that doors join are told apart, and a given position serves its own", async () => {
  const walls = [-3, 3].flatMap((x) => [
    ...[-1.5, 1.5].map((z) => box([x, 1.5, z], [0.1, 3, 2], {})),
    box([x, 2.55, 0], [0.1, 0.9, 1], {}),
  ]);
  const scene = sceneOf(room([0, 1.5, 0], [16, 3, 5], glowing(grey(1))), ...walls);
  const found = await bakeReflectionsOnCpu(scene, { ...QUICK, at: [[5, 1, 0]], rooms: true });
  assertEquals([found.length, found[0].position], [3, [5, 1, 0]]);
  [[3.05, 8], [-2.95, 2.95], [-8, -3.05]].forEach(([low, high], i) =>
    assertClose(cornersOf(found[i]), [low, 0, -2.5, high, 3, 2.5], 0.005)
  );
});

Deno.test("a house that is turned has its two rooms", async () => {
  const { scene, toWorld } = house({ turn: 0.5 });
  const found = await bakeReflectionsOnCpu(scene, QUICK);
  const chosen = [[2, 1, 0], [-2, 1, 0]].map((point) => chooseReflection(found, toWorld(point)));
  assertEquals([found.length, chosen.sort()], [3, [0, 1]]);
});

Deno.test("a scene without rooms gets one cube map, with no box", async () => {
  const found = await bakeReflectionsOnCpu(sceneOf(floor(0, 5, {})), QUICK);
  assertEquals(found.map(({ box }) => box), [undefined]);
});

Deno.test("the files hold every level and place", async () => {
  const scene = sceneOf(room([0, 0, 0], grey(4), glowing([3, 2, 1])));
  const baked = await bakeReflectionsOnCpu(scene, { ...QUICK, at: [[0, 0, 0], [1, 0, 0]] });
  const files = encodeReflections(baked), box = { min: grey(-2), max: grey(2) };
  assertEquals(JSON.parse(new TextDecoder().decode(files["reflections.json"])), {
    version: 1,
    roughness: [0, 0.5, 1],
    cubes: [0, 1].map((i) => ({ file: `reflection-${i}.chdr`, position: [i, 0, 0], box })),
  });
  const { levels } = await decodeCubeMap(files["reflection-1.chdr"]);
  assertEquals(levels.map(({ width }) => width), [8, 4, 2]);
  assertClose(levels[2].data, [3, 2, 1], 0.02);
  const plain = { cubeMap: { size: 8, levels: levels.slice(0, 1) } };
  assertThrows(() => encodeReflections([baked[0], plain]), RangeError, "Reflection 1 must");
  for (const options of [{ at: Array(17).fill(grey(0)) }, { at: [] }, { size: 512 }]) {
    await assertRejects(() => bakeReflectionsOnCpu(scene, options), RangeError);
  }
});

Deno.test("a roof on columns is no room", async () => {
  const columns = [-2, 2].flatMap((x) => [-2, 2].map((z) => box([x, 1.5, z], [0.3, 3, 0.3], {})));
  const scene = sceneOf(floor(0, 100, {}), box([0, 3.1, 0], [6, 0.2, 6], {}), ...columns);
  const [{ box: found }] = await bakeReflectionsOnCpu(scene, { ...QUICK, at: [[0, 2.8, 0]] });
  assertEquals(found, undefined);
});
