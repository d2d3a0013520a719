// What a command may and may not do to the files that are there.
import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { png } from "../loaders/_files.ts";
import { folderTest, listing, runTask } from "./_run_task.ts";

const FILES = {
  "room.wrl": `#VRML V2.0 utf8
Shape { appearance Appearance { material Material { emissiveColor 1 1 1 } } geometry Box {} }`,
};
const QUICK = "--size 4 --samples 1 --backend cpu --threads 1";
const BAKE = `bake room.wrl ${QUICK}`;
const PLAIN = [
  "bake.json",
  "cubemap.ktx2",
  "preview.png",
  "probes.json",
  "reflection-0.chdr",
  "reflections.json",
];
const EVERYTHING = `${BAKE} --grid 2,1,1 --format hdr --prefilter --engine three`;
const run = (folder: string, line: string) => runTask(folder, line.split(" "));

folderTest(
  "a bake removes what an earlier one wrote, and nothing else",
  FILES,
  async (folder: string) => {
    const out = `${folder}/baked`, others = ["brdf.hdr", "cubemap.exr", "notes.txt"];
    await run(folder, EVERYTHING);
    for (const name of others) Deno.writeTextFileSync(`${out}/${name}`, "mine");
    assertStringIncludes((await run(folder, BAKE)).stderr, "brdf.hdr has changed");
    assertEquals(listing(out), [...PLAIN, ...others].sort());
    await run(folder, `${BAKE} --sh-only --engine babylon`);
    await run(folder, "convert baked/probes.json baked/probes.bin");
    assertEquals(listing(out), [...others, "probes.babylon.json", "probes.bin", "probes.json"]);
    await run(folder, `${BAKE} --sh-only --at 0,0.5,0`);
    assertEquals(listing(out), [...others, "probes.json"]);
  },
);

folderTest(
  "so it does after the first release, whose record lists no files",
  FILES,
  async (folder: string) => {
    await run(folder, EVERYTHING);
    for (const name of [...PLAIN.slice(4), "environment.three.hdr"]) {
      Deno.removeSync(`${folder}/baked/${name}`);
    }
    const record = { version: 1, input: "../room.wrl", kind: "scene", cubeMap: "cubemap.hdr" };
    Deno.writeTextFileSync(`${folder}/baked/bake.json`, JSON.stringify(record));
    await run(folder, BAKE);
    assertEquals(listing(`${folder}/baked`), PLAIN);
  },
);

folderTest(
  "a file that is not ours is replaced only by force",
  { ...FILES, "preview.png": "mine" },
  async (folder: string) => {
    const { code, stderr } = await run(folder, `${BAKE} --out .`);
    assertEquals([code, listing(folder)], [1, ["preview.png", "room.wrl"]]);
    assertMatch(stderr, /^error: \.\/preview\.png: Cubelight did not write.*--force/);
    assertEquals((await run(folder, `${BAKE} --out . --force`)).code, 0);
  },
);

folderTest("no command overwrites or removes its own input", {
  ...FILES,
  "a.obj": "mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3",
  "a.mtl": "newmtl m\nmap_Kd preview.png",
}, async (folder: string) => {
  await run(folder, BAKE);
  Deno.symlinkSync("baked", `${folder}/link`);
  Deno.writeFileSync(`${folder}/preview.png`, await png(1, 2, 3, 255));
  const results = await Promise.all([
    "bake link/cubemap.ktx2",
    `${BAKE} --sky ./baked/cubemap.ktx2`,
    `bake a.obj ${QUICK} --out . --force`,
    "convert baked/cubemap.ktx2 link/cubemap.ktx2",
    "convert baked/probes.json baked/probes.json",
  ].map((line) => run(folder, line)));
  for (const { code, stderr } of results) {
    assertMatch(`${code} ${stderr}`, /^2 error: writing \S+ would overwrite the input/);
  }
  await run(folder, "bake baked/cubemap.ktx2 --size 4 --format exr --backend cpu");
  assertEquals(listing(`${folder}/baked`), [...PLAIN, "cubemap.exr"].sort());
});

folderTest(
  "a bad grid, range or folder is refused before anything is traced",
  FILES,
  async (folder: string) => {
    Deno.mkdirSync(`${folder}/taken/probes.json`, { recursive: true });
    const cases = [
      ["--spacing 0.0001", /^2 error: --spacing: The number of probes/],
      ["--grid 2,2,2 --range 4-8", /^2 error: --range ends at probe 8, but the last is 7/],
      ["--spacing 1 --range 0-999", /^2 error: --range ends at probe 999/],
      ["--out taken", /^1 error: taken\/probes.json: cannot be written: it is a folder/],
    ] as const;
    await Promise.all(cases.map(async ([flags, expected]) => {
      const { code, stderr } = await run(folder, `bake room.wrl --samples 1000000 ${flags}`);
      assertMatch(`${code} ${stderr}`, expected);
    }));
    assertEquals(listing(folder), ["room.wrl", "taken"]);
  },
);

folderTest("a checkpoint that cannot be written is one warning", FILES, async (folder: string) => {
  Deno.mkdirSync(`${folder}/baked/cubemap.checkpoint/taken`, { recursive: true });
  const { code, stderr } = await run(folder, `${BAKE} --size 16 --samples 64 --checkpoint 0`);
  assertEquals([code, stderr.match(/cubemap.checkpoint: cannot be written/g)?.length], [0, 1]);
  assertEquals(listing(`${folder}/baked`), [...PLAIN, "cubemap.checkpoint"].sort());
});
