import { assert, assertAlmostEquals, assertEquals, assertMatch } from "@std/assert";
import { assertRejects, assertStrictEquals } from "@std/assert";
import { boxMesh, composeMatrix, coneMesh, cutCharts, cylinderMesh } from "../../geometry/mod.ts";
import { type Mesh, packCharts, reindexMesh, sphereMesh } from "../../geometry/mod.ts";
import { type UnwrapInstance, unwrapMeshes, type UnwrapOptions } from "../../geometry/mod.ts";
import { seededRandom } from "../_random.ts";
import { checkAtlas, shareWithin } from "./_atlas_faults.ts";
import { turn } from "./_polygons.ts";
import { foliage, loose, plane, ramp, surface, torus } from "./_surfaces.ts";

async function unwrap(instances: UnwrapInstance[], options: UnwrapOptions = {}) {
  const warnings: [number | undefined, string][] = [];
  const onWarning = (message: string, i?: number) => void warnings.push([i, message]);
  const atlas = await unwrapMeshes(instances, { size: 128, onWarning, ...options });
  for (const { width, height } of atlas.pages) {
    assert(Math.max(width, height) <= (options.size ?? 128));
  }
  return { ...atlas, warnings, stretches: checkAtlas(instances, atlas, options.padding) };
}

const scaled = (...scale: number[]) => composeMatrix({ scale });
const cube = () => boxMesh({ size: [1, 1, 1] });

const SHAPES: [string, Mesh, mostCharts: number, factor: number][] = [
  ["box", boxMesh({ size: [1, 2, 3] }), 6, 1.02],
  ["cylinder", cylinderMesh(), 4, 1.02],
  ["cone", coneMesh(), 3, 1.02],
  ["sphere", sphereMesh(), 8, 1.45],
  ["torus", torus(), 16, 1.45],
  ["ramp", ramp(), 12, 1.05],
  ["hills", surface((u, v) => [u, Math.sin(9 * u) * Math.cos(7 * v) / 8, v], [30, 30]), 12, 1.45],
];

for (const [name, mesh, mostCharts, factor] of SHAPES) {
  Deno.test(`unwrapMeshes lays out a ${name} in few charts with little stretch`, async () => {
    const { instances: [{ charts }], stretches, density, warnings } = await unwrap([{ mesh }]);
    assert(charts.chartCount <= mostCharts, `${charts.chartCount} charts`);
    assert(shareWithin(stretches, density, factor) > 0.97);
    assert(stretches.reduce((sum, { area }) => sum + area, 0) * density ** 2 > 0.3 * 128 ** 2);
    assertEquals(warnings, []);
  });
}

Deno.test("an unwelded mesh gets the charts of the welded one", async () => {
  const mesh = torus();
  const apart = reindexMesh(mesh, {
    indices: mesh.indices.map((_, i) => i),
    sourceVertices: mesh.indices,
  });
  const [a, b] = await cutCharts([{ mesh }, { mesh: apart }]);
  assertEquals(b.triangleCharts, a.triangleCharts);
});

Deno.test("random triangles over few points, with slivers and worse, get a sound atlas", async () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = seededRandom(seed), count = 6 + seed, pick = (n: number) => random() * n | 0;
    // On a lattice many triangles are flat, doubled or back to back; nudged, they are slivers.
    const positions = new Float32Array(3 * count).map(() => pick(3) + (seed & 1) * 1e-6 * random());
    if (seed % 5 === 0) positions[0] = seed ? NaN : Infinity;
    const mesh = { positions, indices: new Uint32Array(12 * count).map(() => pick(count)) };
    const { stretches, density } = await unwrap([{ mesh }], { padding: seed % 4 });
    assert(shareWithin(stretches, density, 2) > 0.95, `seed ${seed}`);
  }
});

Deno.test("slivers thinner than the steps of floats keep some area, the right way round", async () => {
  const random = seededRandom(3), along = (u: number) => u + (u > 0 && u < 1 ? 0.01 * random() : 0);
  const mesh = surface((u, v) => [along(u) - 0.5, 0, v - 0.5], [20, 3]);
  // The two middle rows all but meet.
  mesh.positions.forEach((z, at) => {
    if (at % 3 === 2 && Math.abs(z) < 0.4) mesh.positions[at] = z * 1e-8 * (1 + random());
  });
  const { instances: [{ charts, uvs }] } = await unwrap([{ mesh }, { mesh: torus() }]);
  for (let at = 0; at < charts.indices.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => [...uvs.subarray(2 * charts.indices[at + k])]);
    assert(turn(a, b, c) < 0, `triangle ${at / 3}`);
  }
});

Deno.test("a triangle without area is in no chart", async () => {
  const mesh = loose([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 1, 2, 2, 2]);
  const { instances } = await unwrap([{ mesh }, { mesh: loose([]) }, {
    mesh,
    matrix: scaled(0, 0, 0),
  }]);
  assertEquals([...instances[0].charts.triangleCharts], [0, -1]);
  assertEquals(instances.map(({ density }) => density > 0), [true, false, false]);
});

Deno.test("mirrored, scaled and sheared instances share charts and one density", async () => {
  const mesh = cube(), sheared = scaled(1, 1, 1).with(4, 0.8);
  const matrices = [scaled(1, 1, 1), scaled(-2, 2, 2), scaled(4, 0.5, 1), scaled(2, 0, 2), sheared];
  const atlas = await unwrap(matrices.map((matrix) => ({ mesh, matrix })));
  for (const { charts } of atlas.instances) assertStrictEquals(charts, atlas.instances[0].charts);
  assertEquals(shareWithin(atlas.stretches.filter(({ area }) => area > 0), atlas.density, 1.02), 1);
});

Deno.test("the atlas does not depend on the unit of length", async () => {
  const [small, plain, large] = await Promise.all(
    [2 ** -30, 1, 2 ** 30].map((k) => unwrap([{ mesh: torus(), matrix: scaled(k, k, k) }])),
  );
  assertAlmostEquals(small.density * 2 ** -30 / plain.density, 1, 1e-6);
  assertAlmostEquals(large.density * 2 ** 30 / plain.density, 1, 1e-6);
});

Deno.test("importance multiplies an instance's density", async () => {
  const mesh = cube(),
    { stretches, density } = await unwrap([{ mesh }, { mesh, importance: 2 }]);
  assertEquals(shareWithin(stretches.filter((s) => s.instance === 1), 2 * density, 1.02), 1);
});

Deno.test("vast ground gets half the texels, but a room's floor its full share", async () => {
  const box = { mesh: cube() }, outdoors = await unwrap([box, { mesh: plane(1000) }]);
  assert(6 * outdoors.density ** 2 > 0.25 * 128 ** 2);
  assertAlmostEquals(1e6 * outdoors.instances[1].density ** 2 / outdoors.density ** 2, 6, 1e-3);
  assertEquals(outdoors.warnings.map(([i]) => i), [1]);
  const room = await unwrap([box, { mesh: plane(10) }, { mesh: boxMesh({ size: [10, 3, 10] }) }]);
  assertEquals([room.warnings, shareWithin(room.stretches, room.density, 1.02)], [[], 1]);
});

Deno.test("one long, thin piece does not leave the page empty", async () => {
  const { density, warnings } = await unwrap([{ mesh: cube() }, { mesh: plane(50, 0.01) }]);
  assert(6 * density ** 2 > 0.5 * 128 ** 2);
  assertEquals(warnings.map(([i]) => i), [1]);
});

Deno.test("each of thousands of leaves gets a texel, or an error says what to change", async () => {
  const instances = [{ mesh: foliage(5000, seededRandom(1)) }, { mesh: cube() }];
  const { stretches, density, warnings } = await unwrap(instances, { size: 256 });
  assertMatch(warnings[0][1], /padding of 5006 charts takes most/);
  assert(stretches.every(({ least }) => least > 0) && density > 40);
  await assertRejects(() => unwrap(instances), RangeError, "raise the size to 512");
});

Deno.test("a density opens pages as needed", async () => {
  const random = seededRandom(2), meshes = [cube(), cylinderMesh({ radius: 0.4, height: 1 })];
  const instances = Array.from({ length: 40 }, (_, i) => (
    { mesh: meshes[i & 1], matrix: scaled(0.5 + random(), 1, 0.5 + random()) }
  ));
  const { pages, stretches, warnings } = await unwrap(instances, { density: 20 });
  const texels = 400 * stretches.reduce((sum, { area }) => sum + area, 0);
  assert(pages.length > 4 && pages.length < 1.8 * texels / 128 ** 2, `${pages.length} pages`);
  assert(shareWithin(stretches, 20, 1.3) > 0.95);
  assertEquals(warnings, []);
  const tooFew = () => unwrap(instances, { density: 20, maxPages: 2 });
  const { message } = await assertRejects(tooFew, RangeError, "more than 2 pages");
  await unwrap(instances, {
    density: Number(message.match(/lower it to ([\d.]+)/)![1]),
    maxPages: 2,
  });
});

Deno.test("an instance too large for a page gets less density, and a warning", async () => {
  const instances = [{ mesh: plane(1) }, { mesh: boxMesh({ size: [9, 9, 9] }) }];
  const atlas = await unwrap(instances, { density: 30 });
  assertEquals(atlas.instances.map(({ density }) => Math.round(density)), [30, 4]);
  assertEquals(atlas.warnings.map(([i]) => i), [1]);
  assertMatch(atlas.warnings[0][1], /too large for a page of 128/);
});

Deno.test("threads change nothing, and progress rises to 1", async () => {
  const instances = [{ mesh: torus(240, 100) }, { mesh: sphereMesh() }], seen: number[] = [];
  const one = await unwrapMeshes(instances, { size: 256, threads: 1 });
  const onProgress = (fraction: number) => seen.push(fraction);
  assertEquals(await unwrapMeshes(instances, { size: 256, threads: 3, onProgress }), one);
  assertEquals([seen, seen.at(-1)], [seen.toSorted((a, b) => a - b), 1]);
  checkAtlas(instances, one);
});

Deno.test("a signal stops cutting and packing", async () => {
  for (const from of [0, 0.61]) {
    const stop = new AbortController(), { signal } = stop;
    const onProgress = (fraction: number) => fraction > from && stop.abort(new Error("enough"));
    await assertRejects(() => unwrap([{ mesh: torus() }], { signal, onProgress }), Error, "enough");
  }
});

Deno.test("cutCharts and packCharts make what unwrapMeshes does", async () => {
  const mesh = torus(), [charts] = await cutCharts([{ mesh }], { size: 64 });
  const whole = await unwrapMeshes([{ mesh }], { size: 64 });
  assertEquals(await packCharts([{ mesh, charts }], { size: 64 }), whole);
  const wrong = { ...charts, chartCount: charts.chartCount + 1 };
  await assertRejects(() => packCharts([{ mesh, charts: wrong }]), RangeError, "in each chart");
});

Deno.test("bad input is named", async () => {
  const mesh = cube(),
    rejects = (list: unknown, options: object, text: string) =>
      assertRejects(() => unwrapMeshes(list as UnwrapInstance[], options), Error, text);
  await rejects([], {}, "nothing to unwrap");
  await rejects(mesh, {}, "must be an array");
  await rejects([{ mesh }, mesh], {}, "Instance 1: A mesh needs");
  await rejects([{ mesh, matrix: scaled(1, NaN, 1) }], {}, "Instance 0: matrix");
  for (const name of ["size", "padding", "density", "maxPages", "threads"]) {
    for (const value of [-1, NaN, "8"]) {
      await rejects([{ mesh }], { [name]: value }, `${name} must`);
    }
  }
});
