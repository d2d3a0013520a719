import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import { detailBounds } from "../../lighting/detail_bounds.ts";
import { readProbeGrid } from "../../lighting/read_probe_grid.ts";
import { sampleProbeGrid } from "./_sample_probe_grid.ts";
import {
  bakeProbesOnCpu,
  decodeProbes,
  encodeProbes,
  InputError,
  mergeProbeParts,
  ProbeSampler,
  Shape,
} from "../../mod.ts";
import { seededRandom } from "../_random.ts";
import { assertClose, box, floor, grey, room, sceneOf } from "./_baking.ts";
import { house, linings } from "./_house.ts";

const QUICK = { directions: 64, bounces: 2, sky: grey(1), threads: 1 };
const bakeGrid = async (scene, grid) => (await bakeProbesOnCpu(scene, { ...QUICK, grid })).probes;
const fixture = (name) => Deno.readFileSync(new URL(`fixtures/${name}`, import.meta.url));

/** The sealed room must be dark, and the other room and the outside lit, right into the corners. */
async function assertTight({ grid, ...plan }) {
  const { scene, toWorld } = house(plan), { partition } = plan;
  const sampler = new ProbeSampler(await bakeGrid(scene, grid)),
    name = JSON.stringify([grid, plan]);
  const light = (point, normal) => sampler.irradiance(toWorld(point), toWorld(normal))[1];
  const bright = light([3, 1.5, 0], [1, 0, 0]), reversed = (normal) => normal.map((part) => -part);
  for (const { point, normal } of linings({ min: [-4, 0, -3], max: [partition - 0.05, 3, 3] })) {
    assert(light(point, normal) < bright * 0.005, `${name}: light at ${point}`);
  }
  for (const { point } of linings({ min: [partition + 0.05, 0, -3], max: [4, 3, 3] })) {
    assert(sampler.sh(toWorld(point)).data[1] > 0.02, `${name}: none at ${point}`);
  }
  for (const { point, normal } of linings({ min: [-4.1, 0, -3.1], max: [4.1, 3.1, 3.1] })) {
    assert(
      normal[1] > 0 || light(point, reversed(normal)) > 1,
      `${name}: dark outside at ${point}`,
    );
  }
}

Deno.test("no light gets through a 10 cm wall, wherever it stands between two probes", async () => {
  for (const partition of [-1.5, -1, -0.3, 0, 0.6, 1.2, 1.5]) {
    await assertTight({ grid: { counts: [4, 2, 4] }, partition });
  }
  for (let partition = -0.7; partition < 0.7; partition += 0.11) {
    await assertTight({ grid: { counts: [8, 3, 5] }, partition });
  }
});

Deno.test("nor in a house that is turned against the grid, with or without a lawn", async () => {
  const random = seededRandom(3);
  for (const grid of [{ counts: [8, 4, 8] }, { counts: [5, 3, 6] }, { spacing: 1.3 }]) {
    for (const lawn of [0, 30, 4000]) {
      await assertTight({ grid, lawn, partition: random() * 2 - 1, turn: random() * 6 });
    }
  }
});

Deno.test("furniture does not hand its corner of a dark room to the probes outside", async () => {
  const furniture = [[[-3.2, 0.5, 2.2], [0.6, 1, 0.6]], [[-2, 0.75, -2], [1, 0.05, 0.8]], [
    [-3.97, 1.6, 0],
    [0.06, 0.8, 1],
  ]];
  await assertTight({ grid: { counts: [6, 3, 5] }, partition: 0.4, furniture });
});

Deno.test("in open space the blend is trilinear", async () => {
  const bounds = { min: [0, 5, 0], max: [3, 7, 2] };
  const set = await bakeGrid(sceneOf(floor(0, 1, {})), { spacing: 1, bounds }),
    random = seededRandom(1);
  const fenced = new ProbeSampler(set), plain = new ProbeSampler({ ...set, visibility: undefined });
  for (let i = 0; i < 50; i++) {
    const point = [random() * 4, 4 + random() * 4, random() * 3];
    assertClose(fenced.sh(point).data, [...plain.sh(point).data], 1e-5);
  }
});

Deno.test("the detail of a scene leaves out a vast ground of any kind, and nothing else", () => {
  const hut = () => box([10, 1, 0], grey(2), {}), expected = { min: [9, 0, -1], max: [11, 2, 1] };
  const hill = new Shape({
    geometry: {
      type: "triangles",
      positions: Float32Array.of(0, -1, 0, -90, 9, -90, -90, 3, 90, 90, 7, 90, 90, 0, -90),
      indices: Uint32Array.of(0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 1),
    },
  });
  for (const ground of [floor(0, 200, {}), box([0, -5, 0], [400, 10, 400], {}), hill]) {
    assertEquals(detailBounds(sceneOf(ground, hut())), expected);
  }
  const hall = sceneOf(room([0, 1.5, 0], [60, 3, 60], {}), hut());
  for (const scene of [hall, sceneOf(floor(0, 5, {})), sceneOf(hut()), sceneOf()]) {
    assertEquals(detailBounds(scene), scene.bounds());
  }
});

Deno.test("a default grid has a layer outside the walls and the roof, and keeps its spacing", async () => {
  const { grid, probes } = await bakeGrid(house().scene, { spacing: 2 });
  const cell = grid.counts.map((count, axis) => (grid.max[axis] - grid.min[axis]) / count);
  assert(cell.every((side) => side <= 2), `${cell}`);
  [4.1, 3.1, 3.1].forEach((wall, axis) =>
    assertAlmostEquals(probes.at(-1).position[axis], wall + cell[axis] / 4, 1e-5)
  );
  assertAlmostEquals(grid.min[1], -0.1, 1e-5);
});

Deno.test("visibility survives both forms, and a page's reader agrees with the sampler", async () => {
  const set = await bakeGrid(house({ turn: 1 }).scene, { counts: [6, 3, 6] });
  const bytes = encodeProbes(set), random = seededRandom(2);
  assertEquals(decodeProbes(new TextEncoder().encode(JSON.stringify(set))), set);
  assertEquals(decodeProbes(bytes).visibility, set.visibility);
  assert(bytes.length < set.probes.length * 150);
  const sampler = new ProbeSampler(set), grid = readProbeGrid(bytes);
  for (let i = 0; i < 200; i++) {
    const point = [random() * 14 - 7, random() * 5 - 1, random() * 14 - 7];
    assertClose(sampleProbeGrid(grid, point), [...sampler.sh(point).data], 1e-5);
  }
});

Deno.test("damaged visibility is refused", async () => {
  const set = await bakeGrid(house().scene, { counts: [4, 2, 4] }), bytes = encodeProbes(set);
  for (const bad of [bytes.subarray(0, -1), bytes.subarray(0, -40), Uint8Array.of(...bytes, 0)]) {
    assertThrows(() => decodeProbes(bad), InputError);
  }
  assertThrows(() => readProbeGrid(bytes.subarray(0, -1)), Error, "cut short");
  assertThrows(() => readProbeGrid(bytes.with(8, 3)), Error, "version 3");
  const { planes } = set.visibility;
  for (
    const [visibility, message] of [
      [{ version: 2, planes }, "visibility.version 2 is newer"],
      [{ version: 1, planes: planes.slice(0, -12) }, "the planes of 32 probes"],
      [{ version: 1, planes: "?" }, "in Base64"],
    ]
  ) {
    const text = new TextEncoder().encode(JSON.stringify({ ...set, visibility }));
    assertThrows(() => decodeProbes(text), InputError, message);
  }
});

// The fixtures are frozen: every later release must still read them.
Deno.test("files and parts without visibility still open and merge", () => {
  const parse = (name) => JSON.parse(new TextDecoder().decode(fixture(name)));
  const merged = mergeProbeParts(["probes_v1_b.part.json", "probes_v1_a.part.json"].map(parse));
  assertEquals(merged, parse("probes_v1_merged.json"));
  const set = decodeProbes(fixture("probes_v1.bin")),
    grid = readProbeGrid(fixture("probes_v1.bin"));
  const { position } = set.probes[2];
  assertEquals(grid.bias, 0.5);
  assertClose(sampleProbeGrid(grid, position), [...new ProbeSampler(set).sh(position).data], 1e-3);
});

Deno.test("a file of version 2 opens, and keeps a wall's two sides apart", () => {
  const sampler = new ProbeSampler(decodeProbes(fixture("probes_v2.bin")));
  assert(sampler.irradiance([-0.06, 0, 0], [0, 1, 0])[1] < 1e-3);
  assert(sampler.sh([0.06, 0, 0]).data[1] > 0.1);
});

Deno.test("a round tower is as tight", async () => {
  const drum = (radius, height) => new Shape({ geometry: { type: "cylinder", radius, height } });
  const { positions, indices } = drum(4, 4).mesh({ fine: true });
  const lining = new Shape({
    geometry: { type: "triangles", positions, indices: indices.toReversed() },
  });
  for (const counts of [[8, 4, 8], [13, 6, 12]]) {
    const sampler = new ProbeSampler(await bakeGrid(sceneOf(drum(4.1, 4.2), lining), { counts }));
    for (let i = 0; i < 500; i++) {
      const x = Math.cos(i),
        y = i / 499 * 3.98 - 1.99,
        z = Math.sin(i),
        name = `${counts}: ${[x, y, z]}`;
      assert(sampler.irradiance([x * 3.98, y, z * 3.98], [-x, 0, -z])[1] < 0.02, name);
      assert(sampler.irradiance([x * 4.1, y, z * 4.1], [x, 0, z])[1] > 2.5, name);
    }
  }
});

Deno.test("a probe that is tucked into a corner finds all of its walls", async () => {
  const random = seededRandom(7), near = () => 10 ** (-2.5 + 1.8 * random());
  const scene = house({ partition: 0 }).scene;
  for (let trial = 0; trial < 40; trial++) {
    // One probe is in the lit room, by the partition, a wall, and the floor or the ceiling.
    const corner = [0.05 + near(), trial % 2 ? near() : 3 - near(), 3 - near()];
    const bounds = { min: corner.map((at) => at - 3), max: corner.map((at) => at + 3) };
    const sampler = new ProbeSampler(await bakeGrid(scene, { spacing: 2, bounds }));
    const min = [-1.9, trial % 2 ? 0 : 1.1, 1.1], max = [-0.05, trial % 2 ? 1.9 : 3, 3];
    for (const { point, normal } of linings({ min, max }, 4)) {
      assert(sampler.irradiance(point, normal)[1] < 0.005, `${corner}: light at ${point}`);
    }
  }
});
