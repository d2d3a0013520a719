// What a build script relies on: shards, skipping, and JSON.
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { RED_ROOM } from "./_red_room.ts";
import { folderTest, listing, runTask } from "./_run_task.ts";
import { contentsOf } from "./_contents_of.ts";

const QUICK = "--size 4 --samples 1 --backend cpu --threads 1";
const run = (folder: string, line: string) => runTask(folder, line.split(" "));

folderTest(
  "merged shards are the folder of one run",
  { "room.wrl": RED_ROOM },
  async (folder: string) => {
    const bake =
      `bake room.wrl ${QUICK} --grid 2,1,1 --at 1,1,1 --window --engine three --sun 0,9,2`;
    // There are more shards than probes, and the parts lie at another depth than the results.
    await Promise.all([
      run(folder, `${bake} --out whole`),
      ...[1, 2, 3].map((k) => run(folder, `${bake} --shard ${k}/3 --out jobs/parts`)),
    ]);
    const parts = [1, 2, 3].map((k) => `probes-${k}-of-3.part.json`);
    assertEquals(listing(`${folder}/jobs/parts`), parts);
    const { files } = JSON.parse((await run(folder, "merge jobs/parts --json")).stdout);
    assertEquals(files.sort(), listing(`${folder}/whole`).map((name) => `baked/${name}`));
    assertEquals(contentsOf(`${folder}/baked`), contentsOf(`${folder}/whole`));
    assertEquals(JSON.parse(Deno.readTextFileSync(`${folder}/baked/bake.json`)).position, [
      1,
      1,
      1,
    ]);
    assertStringIncludes((await run(folder, bake)).stderr, "Skipped");

    const short = await run(folder, `merge jobs/parts/${parts[1]} jobs/parts/${parts[2]}`);
    assertEquals([short.code, short.stderr], [1, "error: shard 1/3 is missing\n"]);
    const path = `${folder}/jobs/parts/${parts[0]}`;
    Deno.writeTextFileSync(
      path,
      Deno.readTextFileSync(path).replace('"preview.png":', '"../a.png":'),
    );
    assertStringIncludes((await run(folder, "merge jobs/parts")).stderr, "no name of a result");
  },
);

const LAMP = {
  "a.obj": "mtllib a.mtl\nmtllib later.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3",
  "a.mtl": "newmtl m\nKe 1 1 1",
};

for (const kind of ["", " --sh-only"]) {
  folderTest(`bake${kind} is skipped until something changes`, LAMP, async (folder: string) => {
    const write = (name: string, text: string) => Deno.writeTextFileSync(`${folder}/${name}`, text);
    const bake = async (more = "") =>
      JSON.parse((await run(folder, `bake a.obj ${QUICK} --at 0,0,1 --json${kind}${more}`)).stdout);
    const first = await bake();
    assertEquals(first.files.sort(), listing(`${folder}/baked`).map((name) => `baked/${name}`));
    assert(!first.skipped && first.warnings[0].includes("later.mtl"));
    write("a.mtl", LAMP["a.mtl"]);
    const second = await bake(" --threads 2");
    assertEquals([second.skipped, second.files.sort()], [true, first.files]);

    const changes: [string, () => void][] = [
      [" --force", () => {}],
      ["", () => write("a.mtl", "newmtl m\nKe 2 1 1")],
      ["", () => write("LATER.MTL", "newmtl other")],
      ["", () => Deno.removeSync(`${folder}/baked/probes.json`)],
      [" --seed 1", () => {}],
    ];
    for (const [flags, change] of changes) {
      change();
      assertEquals((await bake(flags)).skipped, false, `${flags}${change}`);
    }
  });
}
