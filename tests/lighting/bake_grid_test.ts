import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { bakeProbesOnCpu, Light, mergeProbeParts } from "../../mod.ts";
import { seededRandom } from "../_random.ts";
import {
  assertClose,
  box,
  floor,
  glowing,
  grey,
  moved,
  onBothBackends,
  room,
  sceneOf,
  UNIFORM,
} from "./_baking.ts";

const WALLS = { baseColor: grey(0.5), emissive: grey(1) };
const level = ({ sh }) => sh[0][1] / UNIFORM;
const bakeGrid = async (scene, grid, options) =>
  (await bakeProbesOnCpu(scene, { grid, directions: 512, threads: 1, ...options })).probes.probes;

Deno.test("probes stand at cell centres, x fastest", async () => {
  const scene = sceneOf(room([1, 2, 3], [4, 2, 6], WALLS));
  const { probes } = await bakeProbesOnCpu(scene, { grid: { counts: [2, 1, 3] }, directions: 32 });
  assertEquals(probes.grid, { min: [-1, 1, 0], max: [3, 3, 6], counts: [2, 1, 3] });
  assertEquals(
    probes.probes.map(({ position }) => position),
    [1, 3, 5].flatMap((z) => [[0, 2, z], [2, 2, z]]),
  );
  assertEquals(Object.keys(probes.probes[0]), ["position", "valid", "sh"]);
  const spaced = await bakeProbesOnCpu(scene, { grid: { spacing: 2 }, directions: 32 });
  assertEquals(spaced.probes, probes);
  const [aboveFloor] = await bakeGrid(sceneOf(floor(0, 5, {})), { counts: [1, 1, 1] });
  assert(aboveFloor.valid && aboveFloor.position[1] > 0);
});

onBothBackends(
  "a sealed room under a bright sky stays dark, however it is wound",
  async ({ bakeProbes }) => {
    const white = { baseColor: grey(0.9) }, middle = [0, 0, 0], size = grey(4);
    const rooms = [
      [room(middle, size, white), box(middle, grey(4.2), white)],
      [room(middle, size, white)],
      [box(middle, size, white)],
      [box(middle, size, { ...white, doubleSided: true })],
    ];
    for (const shapes of rooms) {
      const sun = new Light({ type: "directional", intensity: 1e5 });
      const options = {
        grid: { counts: [3, 3, 3], bounds: { min: grey(-2), max: grey(2) } },
        directions: 256,
        bounces: 8,
        sky: grey(1000),
        direct: true,
      };
      const { probes } = await bakeProbes(sceneOf(...shapes, sun), options);
      assert(probes.probes.every((probe) => probe.valid && level(probe) === 0));
    }
  },
);

onBothBackends("a probe inside a pillar makes no blotch", async ({ bakeProbes }) => {
  for (const doubleSided of [false, true]) {
    // A thin pillar can be left; a thick one fills its cells. Neither is lit inside.
    for (const [width, valid] of [[0.5, true], [1.2, false]]) {
      const pillar = box([0, 0, 0], [width, 3.5, width], { baseColor: grey(0.5), doubleSided });
      if (doubleSided && !valid) {
        pillar.matrix = moved([0, 0, 0], { scale: [1.02 / 1.2, 1, 1.02 / 1.2] });
      }
      const scene = sceneOf(room([0, 0, 0], [7, 4, 7], WALLS), pillar);
      const bounds = { min: [-2.5, -1.5, -2.5], max: [2.5, 1.5, 2.5] };
      const { probes: { probes } } = await bakeProbes(scene, {
        grid: { counts: [5, 2, 5], bounds },
        directions: 256,
        bounces: 4,
      });
      const inside = [22, 27];
      probes.forEach((probe, i) => {
        assertEquals(probe.valid, valid || !inside.includes(i), `probe ${i}`);
        assert(level(probe) > 1.2 && level(probe) < 2.1, `probe ${i}: ${level(probe)}`);
      });
      for (const i of inside) {
        const [x, , z] = probes[i].position.map(Math.abs), reach = Math.max(x, z);
        assert(valid ? reach > width / 2 && reach < 0.5 : reach === 0);
      }
    }
  }
});

Deno.test("a thick wall's probes take no light into the dark room behind it", async () => {
  const scene = sceneOf(
    room([0, 0, 0], [9, 6, 6], { baseColor: grey(0.5) }),
    box([0, 0, 0], [3.2, 6.5, 6.5], {}),
    box([4, 0.8, 0], grey(0.2), glowing(grey(100))),
  );
  const probes = await bakeGrid(scene, {
    counts: [9, 1, 1],
    bounds: { min: [-4.5, -1, -1], max: [4.5, 1, 1] },
  });
  assertEquals(probes.map(({ valid }) => +valid), [1, 1, 1, 0, 0, 0, 1, 1, 1]);
  assertEquals(probes.slice(0, 4).map(level), [0, 0, 0, 0]);
  assert(level(probes[4]) < level(probes[6]) / 1000);
  assertEquals(probes[5].sh, probes[6].sh);
});

Deno.test("a room of randomly wound faces keeps its probes where they are", async () => {
  const random = seededRandom(5);
  for (let trial = 0; trial < 8; trial++) {
    const shape = room([0, 0, 0], grey(4), WALLS), { indices } = shape.geometry;
    for (let at = 0; at < indices.length; at += 3) {
      if (random() < 0.5) indices.subarray(at, at + 3).reverse();
    }
    const grid = { counts: [4, 4, 4], bounds: { min: grey(-2), max: grey(2) } };
    const probes = await bakeGrid(sceneOf(shape), grid, { directions: 32 });
    assert(
      probes.every(({ valid, position }) =>
        valid && position.every((value) => Math.abs(value % 1) === 0.5)
      ),
    );
  }
});

Deno.test("a probe that lies in a surface is moved off it", async () => {
  const scene = sceneOf(room([0, 0, 0], grey(2), WALLS), floor(0, 0.5, { doubleSided: true }));
  const [probe] = await bakeGrid(scene, { counts: [1, 1, 1] });
  assert(probe.valid && probe.position[1] !== 0);
});

const hall = () =>
  sceneOf(
    room([0, 0, 0], [6, 3, 6], { baseColor: grey(0.6) }),
    box([0, 0, 0], [2.5, 3.2, 2.5], {}),
    box([2, 1.2, 2], grey(0.2), glowing(grey(50))),
  );

Deno.test("ranges merge, in any order and through JSON, to the bytes of one run", async () => {
  const options = { grid: { counts: [6, 2, 6] }, noise: 0.05, directions: 4096, bounces: 2 };
  const { probes } = await bakeProbesOnCpu(hall(), options);
  assert(probes.probes.some(({ valid }) => !valid));
  const parts = [];
  for (const [first, end] of [[33, 72], [0, 1], [1, 33], [30, 40]]) {
    const baked = await bakeProbesOnCpu(hall(), { ...options, threads: 1, range: { first, end } });
    assertEquals(baked.probes, undefined);
    parts.push(JSON.parse(JSON.stringify(baked.part)));
  }
  assertEquals(JSON.stringify(mergeProbeParts(parts)), JSON.stringify(probes));
  assertThrows(() => mergeProbeParts(parts.slice(0, 2)), RangeError, "probes 1 to 32");
  assertThrows(() => mergeProbeParts(parts.slice(1)), RangeError, "probes 40 to 71");
  const { part } = await bakeProbesOnCpu(hall(), {
    ...options,
    seed: 1,
    range: { first: 0, end: 1 },
  });
  assertThrows(() => mergeProbeParts([...parts, part]), RangeError, "different scenes or settings");
});

Deno.test("more probes than one group holds resume and merge alike", async () => {
  const options = { grid: { counts: [13, 7, 13] }, directions: 32, bounces: 1, threads: 1 },
    saved = [];
  const whole = await bakeProbesOnCpu(hall(), {
    ...options,
    checkpointSeconds: 0,
    onCheckpoint: (bytes) => void saved.push(bytes),
  });
  assertEquals(await bakeProbesOnCpu(hall(), { ...options, resume: saved.at(-1) }), whole);
  const { part } = await bakeProbesOnCpu(hall(), { ...options, range: { first: 1000, end: 1100 } });
  assertEquals(part.traced, whole.part.traced.slice(1000, 1100));
});

Deno.test("the reported noise bounds the true error", async () => {
  const options = { at: [[2, 0, 0], [0, -1, 2], [-2, 0, 2]], bounces: 3 };
  const truth =
    (await bakeProbesOnCpu(hall(), { ...options, directions: 2 ** 18, seed: 1 })).probes.probes;
  const { probes, noise, paths } = await bakeProbesOnCpu(hall(), { ...options, noise: 0.01 });
  assert(noise <= 0.01 && paths > 3 * 1024 && paths < 2 ** 20, `${noise} ${paths}`);
  probes.probes.forEach(({ sh }, i) => assertClose(sh.flat(), truth[i].sh.flat(), 0.03));
});

Deno.test("a grid that makes no sense is refused", async () => {
  const refuses = (options, type, text) =>
    assertRejects(() => bakeProbesOnCpu(hall(), options), type, text);
  await refuses({ grid: { counts: [2, 0, 2] } }, RangeError, "probes in a grid");
  await refuses({ grid: { spacing: 1e-6 } }, RangeError, "probes in a grid");
  await refuses({ grid: {} }, TypeError, "counts or a spacing");
  await refuses(
    { grid: { spacing: 1, bounds: { min: grey(1), max: grey(0) } } },
    RangeError,
    "below",
  );
  await refuses({ grid: { spacing: 1 }, at: [grey(0)] }, TypeError, "not both");
  await refuses({ grid: { counts: grey(2) }, range: { first: 4, end: 9 } }, RangeError, "range");
});

Deno.test("a few noisy probes are counted, and do not decide the typical noise", async () => {
  // Only a slit lets the sky into the box.
  const walls = [-1, 1].map((side) => box([side * 0.51, 1, 0], [1, 0.01, 2], {}));
  const cellar = room([0, 0.1, 0], grey(2), {});
  const scene = sceneOf(cellar, ...walls), { geometry } = cellar;
  const isRoof = (first) =>
    [0, 1, 2].every((k) => geometry.positions[geometry.indices[first + k] * 3 + 1] > 0);
  cellar.geometry = { ...geometry, indices: geometry.indices.filter((_, i) => !isRoof(i - i % 3)) };
  const at = [[0, 0, 0], ...[2, 3, 4, 5].map((y) => [0, y, 0])];
  const baked = await bakeProbesOnCpu(scene, { at, sky: grey(1), directions: 1024, bounces: 0 });
  const levels = baked.part.traced.map(({ noise }) => noise);
  assertEquals([baked.noise, baked.noisyProbes], [levels[0], 1]);
  assertEquals(baked.typicalNoise, levels.sort((a, b) => a - b)[2]);
});
