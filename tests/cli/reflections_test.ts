import { assertAlmostEquals, assertEquals } from "@std/assert";
import { RED_ROOM } from "./_red_room.ts";
import { folderTest, listing, runTask } from "./_run_task.ts";

const BAKE = "bake room.wrl --backend cpu --size 4 --samples 1 --directions 32";

folderTest(
  "a bake leaves the reflections that a page needs",
  { "room.wrl": RED_ROOM },
  async (folder: string) => {
    const run = (line: string) => runTask(folder, line.split(" "));
    const read = (name: string) => JSON.parse(Deno.readTextFileSync(`${folder}/${name}`));
    const cubesIn = (out: string) =>
      listing(`${folder}/${out}`).filter((name) => /chdr$/.test(name));
    const rooms = `${BAKE} --rooms --grid 2,1,2`;
    await Promise.all([
      run(`${BAKE} --at 0,1,0 --at 1,2,1 --at -1,1,1 --out listed`),
      run(`${rooms} --out found`),
      ...[1, 2].map((k) => run(`${rooms} --shard ${k}/2 --out parts`)),
    ]);
    const { cubes } = read("listed/reflections.json");
    assertEquals(cubes.map(({ position }) => position), [[0, 1, 0], [1, 2, 1], [-1, 1, 1]]);
    assertEquals(cubesIn("listed"), cubes.map(({ file }) => file));
    const [room, outside] = read("found/reflections.json").cubes;
    [-2, 0, -1.5, 2, 3, 2.5].forEach((wall, i) =>
      assertAlmostEquals([...room.box.min, ...room.box.max][i], wall, 0.01)
    );
    assertEquals(outside.box, undefined);
    const { probes, reflections } = read("found/bake.json");
    assertEquals([probes, reflections], ["probes.bin", "reflections.json"]);

    await Promise.all([
      run("merge parts --out merged"),
      run("bake found/cubemap.ktx2 --size 4 --out listed"),
    ]);
    assertEquals(read("merged/bake.json").files, read("found/bake.json").files);
    assertEquals(read("listed/reflections.json").cubes, [{ file: "reflection-0.chdr" }]);
    assertEquals(cubesIn("listed"), ["reflection-0.chdr"]);
    assertEquals((await run(`${BAKE} --rooms --sh-only`)).code, 2);
  },
);
