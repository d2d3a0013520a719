import { assertEquals, assertRejects, assertStrictEquals, assertStringIncludes } from "@std/assert";
import { InputError } from "../../streams/input_error.ts";
import { assertClose, atCorners, loadFiles, png, TRIANGLE_OBJ } from "./_files.ts";

const load = (text: string) => loadFiles({ "a.obj": text });
const POINTS = "v 0 0 0\nv 2 0 0\nv 0 1 0\n";

/** The material that an MTL text gives a triangle. */
async function materialOf(mtl: string, files = {}) {
  const scene = await loadFiles({
    "a.obj": `mtllib a.mtl\nusemtl m\n${TRIANGLE_OBJ}`,
    "a.mtl": `newmtl m\n${mtl}`,
    ...files,
  });
  return { ...scene.shapes()[0].material, warnings: scene.warnings };
}

Deno.test("a concave OBJ face with negative indices covers only itself", async () => {
  const outline = [[3, 3], [2, 3], [2, 1], [1, 1], [1, 3], [0, 3], [0, 0], [3, 0]].map(([x, y]) =>
    `v ${x} ${y} 0\n`
  );
  const scene = await load(
    `v 9 9 9\n${outline.join("")}f -8 -7 -6 -5 -4 -3 -2 -1\n${POINTS}f -3 -2 -1`,
  );
  assertEquals(scene.stats(), { shapes: 1, triangles: 7, area: 8, min: [0, 0, 0], max: [3, 3, 0] });
});

Deno.test("OBJ corners choose their own texture vertices and normals", async () => {
  const scene = await load(
    `${POINTS}vt 9 9\nvt .25 1\nvt 0.5\nvn 0 0 2\nvn 0 1 0\nf 1/3/2 2/-2/1 3//-1\n`,
  );
  assertClose(atCorners(scene, "uvs"), [0.5, 1, 0.25, 0, 0, 1]);
  assertClose(atCorners(scene, "normals"), [0, 1, 0, 0, 0, 1, 0, 1, 0]);
});

Deno.test("OBJ takes comments, tabs, continued lines, weights and vertices after faces", async () => {
  const scene = await load(
    "# by hand\nf 1/1/1 \\\r\n 2/2/2\t3/3/3 # only\n  v\t0 0 0 1\nv +2. \\\n\\\n0e0 0#x\nv 0 .1E1 -0",
  );
  assertEquals([scene.stats().area, scene.warnings], [1, []]);
});

Deno.test("OBJ vertex colours are sRGB, as fractions or bytes", async () => {
  for (const [full, half] of [[1, 188 / 255], [255, 188]]) {
    const scene = await load(`v 0 0 0\nv 2 0 0 ${full} ${half} 0\nv 0 1 0\nf 1 2 3`);
    assertClose(atCorners(scene, "colors"), [1, 1, 1, 1, 1, 0.503, 0, 1, 1, 1, 1, 1], 1e-3);
  }
});

Deno.test("OBJ smoothing groups decide on normals where the file has none", async () => {
  const roof = "v 0 0 0\nv 0 1 1\nv 1 1 1\nv 0 0 2\n";
  assertEquals(
    (await load(`${roof}s off\nf 1 2 3\nf 2 4 3`)).shapes()[0].mesh().normals,
    undefined,
  );
  assertClose(atCorners(await load(`${roof}s 1\nf 1 2 3\nf 2 4 3`), "normals").slice(3, 6), [
    0,
    1,
    0,
  ]);
  assertClose(atCorners(await load(`${roof}s 1\nf 1 2 3\ns 2\nf 2 4 3`), "normals").slice(3, 6), [
    0,
    Math.SQRT1_2,
    -Math.SQRT1_2,
  ]);
});

Deno.test("OBJ lines, points and bare vertices have bounds and no triangles", async () => {
  const scene = await load(`${POINTS}v 0 0 5\nv 7 7 7\nl 1 2/1 3\np 4`);
  assertEquals(
    scene.shapes().map(({ geometry }) => "indices" in geometry && [...geometry.indices!]),
    [[0, 1, 1, 2], [3]],
  );
  assertEquals([scene.stats().triangles, scene.bounds().max], [0, [2, 1, 5]]);
  assertEquals((await load(POINTS)).bounds().max, [2, 1, 0]);
});

Deno.test("an OBJ face with a bad index or position is dropped with a warning", async () => {
  const bad = ["1 2 9", "0 1 2", "-9 1 2", "1 2 99999999999", "1/2 2/2 3/2", "1 2 4"].map((face) =>
    `f ${face}\n`
  ).join("");
  const scene = await load(`${POINTS}v nan 1.#INF 0\nvt 1 1\n${bad}f 1/1 2/1 3/1\n`);
  assertEquals([scene.stats().area, atCorners(scene, "uvs")], [1, [1, 0, 1, 0, 1, 0]]);
  assertStringIncludes(scene.warnings.join(), "dropped 6 faces");
});

Deno.test("OBJ syntax errors give line and column, and unknown statements warn once", async () => {
  const cases = [
    ["v 0 0 0\r\nv 1 x 3", 'a.obj:2:5: expected a number, found "x"'],
    ["v 0 0 0\rv 1 2\rv 1 1 1", "a.obj:2:6: expected a number, found the end of the line"],
    ["v 1,5,0 0 0", 'a.obj:1:3: expected a number, found "1,5,0"'],
    [`${POINTS}f 1 2 three`, 'a.obj:4:7: expected an index, found "three"'],
    [`${POINTS}f 1 2 2.5`, "a.obj:4:8: expected an index"],
    [`${POINTS}1 2 3`, "a.obj:4:1: expected an OBJ statement"],
    ["just some words", "no vertices"],
  ];
  for (const [text, message] of cases) await assertRejects(() => load(text), InputError, message);
  assertEquals((await load(`${TRIANGLE_OBJ}curv 0 1\ncurv 1 2`)).warnings, [
    'a.obj:5:1: "curv" statements are skipped',
  ]);
});

Deno.test("an OBJ file has a shape for each material of each group", async () => {
  const face = "f 1 2 3\n";
  const scene = await loadFiles({
    "a.obj":
      `mtllib my walls.mtl b.mtl\n${POINTS}o one\nusemtl red paint\n${face}usemtl lamp\n${face}usemtl red paint\n${face}g two\n${face}usemtl gone\n${face}`,
    "my walls.mtl": "newmtl red paint\nKd 1 0 0\nd 0.5",
    "b.mtl": "newmtl lamp\nkd 0.5\nKe 4 5 6\nTr 0.25",
  });
  const shapes = scene.shapes();
  assertEquals(
    shapes.map((
      { name, material },
    ) => [name, material.baseColor, material.emissive, material.alpha]),
    [
      ["one", [1, 0, 0], undefined, 0.5],
      ["one", [0.5, 0.5, 0.5], [4, 5, 6], 0.75],
      ["two", [1, 0, 0], undefined, 0.5],
      ["two", [0.8, 0.8, 0.8], undefined, undefined],
    ],
  );
  assertStrictEquals(shapes[0].material, shapes[2].material);
  assertEquals(scene.warnings, ['a.obj: no material library has "gone"']);
});

Deno.test("MTL maps take options before a name with spaces", async () => {
  const files = { "2 old bricks.png": await png(1, 2, 3, 255) };
  const { baseTexture, baseColor } = await materialOf(
    "Kd 0 0 0\nmap_Kd -clamp on -o 0.5 0.25 -s 2 4 1 2 old bricks.png",
    files,
  );
  assertEquals([baseTexture?.wrapU, baseTexture?.transform, baseColor], ["clamp", [
    2,
    0,
    0,
    4,
    0.5,
    -3.25,
  ], [1, 1, 1]]);
});

Deno.test("an MTL opacity map becomes the alpha of the base texture", async () => {
  const files = {
    "leaf.png": await png(1, 2, 3, 255),
    "cut.png": await png(0, 0, 0, 255, 200, 200, 200, 255),
  };
  const { baseTexture } = await materialOf("map_Kd leaf.png\nmap_d cut.png", files);
  assertEquals([...baseTexture!.image.data], [1, 2, 3, 0, 1, 2, 3, 200]);
});

Deno.test("a bad MTL statement or a missing library is a warning", async () => {
  const { alpha, warnings } = await materialOf("Kd spectral ident.rfl\nd 0.5");
  assertEquals([alpha, warnings], [0.5, ['a.mtl:2:4: expected a number, found "spectral"']]);
  const scene = await load(`mtllib gone.mtl\nusemtl m\n${TRIANGLE_OBJ}`);
  assertEquals(scene.warnings, ['a.obj: cannot load material library "gone.mtl": no such file']);
});

Deno.test("an OBJ file with a group for every face has its later groups merged", async () => {
  const scene = await load(
    POINTS + Array.from({ length: 60_000 }, (_, i) => `g ${i}\nf 1 2 3\n`).join(""),
  );
  const shapes = scene.shapes();
  assertEquals([shapes.length, shapes.at(-1)!.mesh().indices.length], [50_001, 30_000]);
  assertStringIncludes(scene.warnings.join(), "merged by material");
});
