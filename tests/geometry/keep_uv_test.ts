import { assert, assertAlmostEquals, assertEquals, assertMatch } from "@std/assert";
import { boxMesh, checkUvs, composeMatrix, measureUvs, type Mesh } from "../../geometry/mod.ts";
import { reindexMesh, unwrapMeshes, type UnwrapOptions } from "../../geometry/mod.ts";
import { checkAtlas, shareWithin } from "./_atlas_faults.ts";
import { plane, torus } from "./_surfaces.ts";

/** A unit square that lies on a rectangle of the page. */
function square([left, top, right, bottom]: number[]): Mesh {
  const uvs1 = new Float32Array([left, bottom, right, bottom, left, top, right, top]);
  return { ...plane(1), uvs1 };
}

async function keep(meshes: Mesh[], options: UnwrapOptions = {}) {
  const warnings: string[] = [], instances = meshes.map((mesh) => ({ mesh }));
  const onWarning = (message: string, i?: number) => void warnings.push(`${i}: ${message}`);
  const atlas = await unwrapMeshes(instances, { size: 64, keepUv: true, onWarning, ...options });
  return { ...atlas, warnings, stretches: checkAtlas(instances, atlas) };
}

Deno.test("checkUvs says why a set cannot hold a lightmap", () => {
  const folded = square([0, 0, 1, 1]);
  folded.uvs1!.set([0.9, 0.5], 4);
  assertEquals(checkUvs(square([0, 0, 1, 1])), undefined);
  assertEquals(checkUvs(square([1, 0, 0, 1])), undefined);
  assertMatch(checkUvs(plane(1))!, /no second UV set/);
  assertMatch(checkUvs(square([0, 0, 2, 1]))!, /leaves the range 0 to 1: vertex 1 has 2/);
  assertMatch(checkUvs(square([0, NaN, 1, 1]))!, /has NaN/);
  assertMatch(checkUvs(square([0, 0, 0, 1]))!, /100% of its surface has no area/);
  assertMatch(checkUvs(folded)!, /overlap/);
});

Deno.test("measureUvs agrees with closed forms", () => {
  const instances = [square([0, 0, 0.5, 0.5]), square([0.25, 0.25, 0.75, 0.75])].map((mesh) => (
    { mesh, matrix: composeMatrix({ scale: [2, 1, 1] }) }
  ));
  const { coverage, overlap, density, stretch } = measureUvs(instances, { width: 100 });
  assertAlmostEquals(coverage, 7 / 16, 1e-3);
  assertAlmostEquals(overlap, 1 / 16, 1e-3);
  assertAlmostEquals(density, 50 / Math.SQRT2);
  assertAlmostEquals(stretch, Math.sqrt((2 + 1 / 2) / 2));
  assertAlmostEquals(measureUvs(instances, { width: 200, height: 100 }).stretch, 1);
  assertEquals(measureUvs([instances[0], { mesh: square([0, 0, 0, 0]) }]).collapsed, 1 / 3);
});

Deno.test("UVs that already make a page stay as they are", async () => {
  const meshes = [square([0, 0, 0.4, 1]), square([0.5, 0.1, 1, 0.3])], atlas = await keep(meshes);
  assertEquals(atlas.instances.map(({ uvs }) => uvs), meshes.map(({ uvs1 }) => uvs1));
  assertEquals([atlas.pages, atlas.warnings], [[{ width: 64, height: 64 }], []]);
});

Deno.test("our own atlas is kept whole", async () => {
  const mesh = torus(), { instances: [{ charts, uvs }] } = await keep([mesh]);
  const again = await keep([{ ...reindexMesh(mesh, charts), uvs1: uvs }]);
  assertEquals([again.instances[0].uvs, again.warnings], [uvs, []]);
  assertEquals(again.instances[0].charts.chartCount, charts.chartCount);
});

Deno.test("valid UVs that collide, or lack padding, keep their charts but move", async () => {
  const whole = square([0, 0, 1, 1]);
  for (const meshes of [[whole, whole], [square([0, 0, 0.49, 1]), square([0.5, 0, 1, 1])]]) {
    const { warnings, stretches, density, instances } = await keep(meshes);
    assertEquals(warnings.length, 1);
    assertMatch(warnings[0], /kept but moved/);
    assertEquals(shareWithin(stretches, density, 1.02), 1);
    assertEquals(instances[1].charts.indices, meshes[1].indices);
  }
});

Deno.test("a mesh with invalid UVs is unwrapped, and a warning says why", async () => {
  const box = boxMesh(), tiled = { ...box, uvs1: box.uvs };
  const { warnings, instances } = await keep([square([0, 0, 1, 1]), tiled, box]);
  assertEquals(warnings, [
    "1: It is unwrapped anew, because its triangles overlap in the second UV set",
    "2: It is unwrapped anew, because it has no second UV set",
  ]);
  assert(instances[1].charts.chartCount === 6);
});
