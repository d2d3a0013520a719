import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { RED_ROOM } from "./_red_room.ts";
import { folderTest, listing, runTask } from "./_run_task.ts";

const FILES = { "room.wrl": RED_ROOM };
const BAKE = "bake room.wrl --backend cpu --size 4 --samples 1 --directions 32";

const run = (folder: string, line: string) => runTask(folder, line.split(" "));

folderTest("bake, merge and convert agree on both forms", FILES, async (folder: string) => {
  const read = (name: string) => Deno.readFileSync(`${folder}/${name}`);
  await Promise.all(
    ["whole", "parts --range 0-1", "parts --range 2-3", "bare --sh-only"]
      .map((rest) => run(folder, `${BAKE} --grid 2,1,2 --out ${rest}`)),
  );
  const parts = ["probes-0-1.part.json", "probes-2-3.part.json"];
  await Promise.all([
    run(folder, `merge parts/${parts[1]} parts/${parts[0]} --out merged`),
    run(folder, "convert whole/probes.json turned/probes.bin"),
    run(folder, "convert whole/probes.bin turned/probes.json"),
  ]);
  for (const name of ["probes.json", "probes.bin"]) {
    for (const other of ["merged", "turned"]) {
      assertEquals(read(`${other}/${name}`), read(`whole/${name}`));
    }
  }
  assertEquals([listing(`${folder}/bare`), listing(`${folder}/parts`)], [["probes.json"], parts]);
  assertEquals((await run(folder, "convert whole/probes.bin a.json --size 4")).code, 2);
});

folderTest("bake.json says where the scene is", FILES, async (folder: string) => {
  await run(folder, `${BAKE} --out a/b --format exr --sky 1,0,0 --direct --at 0,1,0`);
  assertEquals(listing(`${folder}/a/b`), [
    "bake.json",
    "cubemap.exr",
    "preview.png",
    "probes.json",
    "reflection-0.chdr",
    "reflections.json",
  ]);
  const { files, stamp: _, ...record } = JSON.parse(
    Deno.readTextFileSync(`${folder}/a/b/bake.json`),
  );
  assertEquals(Object.keys(files).sort(), listing(`${folder}/a/b`).slice(1));
  assertEquals(record, {
    version: 1,
    input: "../../room.wrl",
    kind: "scene",
    cubeMap: "cubemap.exr",
    reflections: "reflections.json",
    position: [0, 1, 0],
    sky: [1, 0, 0],
    direct: true,
  });
});

folderTest("merge names a bad part in one line", FILES, async (folder: string) => {
  await run(folder, `${BAKE} --grid 2,1,2 --range 0-1 --out .`);
  const good = Deno.readTextFileSync(`${folder}/probes-0-1.part.json`);
  const cases = [
    [good.slice(0, 300), "cut short"],
    [RED_ROOM, "not a part"],
    ['{ "version": 1, "probes": [] }', "no part"],
    [good.replace('"version": 1', '"version": 7'), "version 7 is newer"],
    [good.replace(/"bake": "./, '"bake": "x'), "differ from those of probes-0-1.part.json"],
    [good.replace('"first": 0', '"first": 3'), "first must be"],
    [good.replace('"noise"', '"sees":[4],"noise"'), "traced[0].sees must"],
    [good.replace('"sh":[[', '"sh":[[0,'), "traced[0].sh[0] must"],
  ];
  await Promise.all(cases.map(async ([text, message], i) => {
    Deno.writeTextFileSync(`${folder}/${i}.json`, text);
    const { code, stderr } = await run(folder, `merge probes-0-1.part.json ${i}.json`);
    assertEquals(code, 1);
    assertMatch(stderr, new RegExp(`^error: ${i}\\.json:.*\n$`));
    assertStringIncludes(stderr, message);
  }));
  assertEquals(listing(folder).includes("baked"), false);
});

folderTest("a grid that is written in pieces is the same grid", FILES, async (folder: string) => {
  const line = `${BAKE} --grid 17,16,17 --bounces 0 --direct`;
  await Promise.all(
    ["whole", "parts --range 0-4200", "parts --range 4000-4623"].map((rest) =>
      run(folder, `${line} --out ${rest}`)
    ),
  );
  await run(folder, "merge parts --out merged");
  await run(folder, "convert whole/probes.bin turned.json");
  const [whole, ...others] = ["whole/probes.json", "merged/probes.json", "turned.json"]
    .map((name) => Deno.readTextFileSync(`${folder}/${name}`));
  assertEquals([JSON.parse(whole).probes.length, ...others.map((text) => text === whole)], [
    4624,
    true,
    true,
  ]);
  assertStringIncludes((await run(folder, `${line} --out whole --json`)).stdout, '"skipped":true');
});
