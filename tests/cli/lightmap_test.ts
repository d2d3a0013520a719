import { assert, assertAlmostEquals, assertEquals, assertStringIncludes } from "@std/assert";
import { decodeImage, type FloatImage } from "../../images/mod.ts";
import { loadScene } from "../../loaders/mod.ts";
import { LitScene } from "../lightmaps/_lit_scene.ts";
import { gltfErrors, jsonOf } from "../lightmaps/_validate.ts";
import { folderTest, listing, runTask } from "./_run_task.ts";

const FILES = {
  "yard.obj": "v -2 0 -2\nv -2 0 2\nv 2 0 2\nv 2 0 -2\nv -2 1 -2\nv -2 1 2\nf 1 2 3 4\nf 1 5 6 2\n",
  "dots.obj": "v 0 0 0\nv 1 0 0\nl 1 2\n",
};
const QUICK = ["--size", "32", "--samples", "16", "--backend", "cpu", "--threads", "1"];
const RESULTS = ["lightmap-0.chdr", "lightmap-0.exr", "lightmaps.json", "preview.png", "scene.glb"];
const manifestIn = (folder: string) =>
  JSON.parse(Deno.readTextFileSync(`${folder}/lightmaps.json`));

folderTest(
  "lightmap writes a lit scene, skips a repeat, and merges shards to the same bytes",
  FILES,
  async (folder) => {
    const args = [
      "lightmap",
      "yard.obj",
      ...QUICK,
      "--sky",
      "0,0,0",
      "--sun",
      "90,30,2",
      "--bounces",
      "0",
    ];
    const { code, stdout, stderr } = await runTask(folder, args),
      read = (name: string) => Deno.readFileSync(`${folder}/${name}`);
    assertEquals([code, stderr, listing(`${folder}/baked`)], [0, "", RESULTS]);
    assertStringIncludes(stdout, "Baked a page of ");
    const { mode, pages: [page], source } = manifestIn(`${folder}/baked`),
      glb = read("baked/scene.glb");
    assertEquals([mode, source, await gltfErrors(glb)], ["lightmap", {
      input: "../yard.obj",
      sky: [0, 0, 0],
      sun: [90, 30, 2],
    }, []]);
    for (const name of [page.exr, page.compact]) {
      const lit = await LitScene.read(glb, [
        await decodeImage(read(`baked/${name}`)) as FloatImage,
      ]);
      assertAlmostEquals(lit.at([1, 0, 0])[0], 1, 0.02);
      assertAlmostEquals(lit.at([-2, 0.5, 0], [1, 0, 0])[0], Math.sqrt(3), 0.03);
    }
    assertAlmostEquals((await loadScene(glb)).lights()[0].worldDirection[1], -0.5, 1e-6);
    assertEquals(JSON.parse((await runTask(folder, [...args, "--json"])).stdout).skipped, true);

    await runTask(folder, [...args, "--shard", "2/2", "--out", "parts"]);
    assertStringIncludes(
      (await runTask(folder, ["merge", "parts"])).stderr,
      "part 1 of 2 is missing",
    );
    await runTask(folder, [...args, "--shard", "1/2", "--out", "parts"]);
    assertEquals((await runTask(folder, ["merge", "parts", "--out", "merged"])).stderr, "");
    for (const name of RESULTS) assertEquals(read(`merged/${name}`), read(`baked/${name}`), name);
  },
);

folderTest("--ao, --unlit and --uv-only each leave only their own files", FILES, async (folder) => {
  const materialAfter = async (...flags: string[]) => {
    assertEquals((await runTask(folder, ["lightmap", "yard.obj", ...QUICK, ...flags])).code, 0);
    return jsonOf(Deno.readFileSync(`${folder}/baked/scene.glb`)).materials[0];
  };
  assertEquals((await materialAfter("--ao")).occlusionTexture.texCoord, 1);
  assert((await materialAfter("--unlit", "--sky", "900,900,900")).extensions.KHR_materials_unlit);
  assertAlmostEquals(manifestIn(`${folder}/baked`).exposure, 0.0009, 0.0001);
  await materialAfter("--uv-only", "--up", "z");
  assertEquals(listing(`${folder}/baked`), ["lightmaps.json", "scene.glb"]);
  assertAlmostEquals((await loadScene(`${folder}/baked/scene.glb`)).bounds().max[1], 2, 1e-5);
});

folderTest(
  "convert writes glTF; lightmap spares its input and says what to change",
  FILES,
  async (folder) => {
    assertEquals((await runTask(folder, ["convert", "yard.obj", "scene.glb"])).code, 0);
    const before = Deno.readFileSync(`${folder}/scene.glb`);
    assertEquals((await loadScene(before)).stats().area, 20);
    const refusals = [
      [["scene.glb", "--out", ".", "--force"], 2, "would overwrite the input"],
      [["dots.obj"], 1, "nothing to light"],
      [["yard.obj", "--size", "4"], 1, "size"],
      [["yard.obj", "--ao", "--unlit"], 2, "do not go together"],
    ] as const;
    for (const [args, expected, words] of refusals) {
      const { code, stderr } = await runTask(folder, ["lightmap", ...args]);
      assertEquals(code, expected, stderr);
      assertStringIncludes(stderr, words);
    }
    assertEquals([Deno.readFileSync(`${folder}/scene.glb`), listing(folder)], [before, [
      "dots.obj",
      "scene.glb",
      "yard.obj",
    ]]);
  },
);
