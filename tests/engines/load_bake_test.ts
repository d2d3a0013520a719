import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { contentsOf } from "../../engines/_contents.ts";
import { loadBake } from "../../engines/mod.ts";
import { bundle } from "../_browser.ts";
import { folderTest } from "../cli/_run_task.ts";
import { servePage } from "./_engine_page.ts";
import { writeMadeUpBake } from "./_made_up_bake.ts";

const ALL = { lightmaps: true, probes: true, reflections: true };
const json = (value: unknown) => new TextEncoder().encode(JSON.stringify(value));

/** A folder's files, with some replaced or, by undefined, removed. */
function reader(folder: string, changes: Record<string, Uint8Array | undefined> = {}) {
  return async (file: string) =>
    file in changes
      ? changes[file]
      : await Deno.readFile(`${folder}/${file}`).catch(() => undefined);
}

folderTest(
  "a folder is read by URL, and an index page is no manifest",
  {},
  async (folder: string) => {
    await writeMadeUpBake(folder);
    const asked: string[] = [];
    await using server = servePage("<body>", (path) => {
      asked.push(path);
      return Deno.readFile(folder + path.replace("/baked", "")).catch(() => undefined);
    });
    const bake = await loadBake(`${server.url}baked`);
    assertEquals(bake, ALL);
    assertEquals((await contentsOf(bake)!.lightmaps!.readGltf()).meshes!.length, 8);

    asked.length = 0;
    const some = await loadBake(new URL("baked/", server.url), {
      lightmaps: false,
      reflections: false,
    });
    assertEquals(some, { lightmaps: false, probes: true, reflections: false });
    assertEquals(asked.filter((path) => path.endsWith(".chdr")), []);

    Deno.removeSync(`${folder}/lightmaps.json`);
    assertEquals(await loadBake(`${server.url}baked/`), { ...ALL, lightmaps: false });
    await assertRejects(
      () => loadBake(`${server.url}other`),
      Error,
      "/other/ has no lightmaps.json",
    );
    const signal = AbortSignal.abort(new RangeError("enough"));
    await assertRejects(() => loadBake(`${server.url}baked`, { signal }), RangeError, "enough");
  },
);

folderTest("a bad file is named, with the cause", {}, async (folder: string) => {
  await writeMadeUpBake(folder);
  const read = (file: string) => Deno.readFileSync(`${folder}/${file}`);
  const cube = { file: "reflection-0.chdr", position: [0, 0, 0] };
  const faults: [string, Uint8Array | undefined, string][] = [
    ["lightmap-1.chdr", undefined, "the file is missing"],
    ["lightmap-1.chdr", read("lightmap-1.chdr").subarray(0, 20), ""],
    ["probes.bin", read("probes.bin").subarray(0, 200), ""],
    ["reflection-1.chdr", read("lightmap-0.chdr"), "it is no cube map"],
    ["bake.json", json({ version: 2 }), "its version is 2"],
    ["bake.json", json(null), "its version is undefined"],
    ["lightmaps.json", read("lightmaps.json").subarray(0, 30), ""],
    ["lightmaps.json", json({ version: 1, mode: "lightmap", scene: "", pages: 3 }), "a field"],
    ["reflections.json", json({ version: 1, cubes: [] }), "a field"],
    [
      "reflections.json",
      json({ version: 1, cubes: [{ ...cube, position: ["x", 0, 0] }] }),
      "a field",
    ],
    ["reflections.json", json({ version: 1, cubes: [{ ...cube, box: {} }] }), "a field"],
  ];
  for (const [file, bytes, cause] of faults) {
    await assertRejects(
      () => loadBake(reader(folder, { [file]: bytes })),
      Error,
      `${file}: ${cause}`,
    );
  }
});

folderTest("what cannot be applied is told", {}, async (folder: string) => {
  await writeMadeUpBake(folder);
  const warnings: string[] = [];
  const bake = await loadBake(
    reader(folder, {
      "lightmaps.json": json({ version: 1, mode: "ao", scene: "scene.glb", pages: [] }),
      // As the first release wrote them.
      "bake.json": json({ version: 1, input: "room.glb", kind: "scene", cubeMap: "cubemap.ktx2" }),
      "probes.json": Deno.readFileSync(
        new URL("../lighting/fixtures/probes_v1.json", import.meta.url),
      ),
    }),
    { onWarning: (text) => warnings.push(text) },
  );
  assertEquals(bake, { lightmaps: false, probes: true, reflections: false });
  assertEquals(warnings.map((text) => /"ao"|bake it again/.test(text)), [true, true]);
});

Deno.test("scattered probes keep their own light where they are", async () => {
  const probe = (x: number, valid = true) => ({
    position: [x, 1, 2],
    valid,
    sh: Array(9).fill([x, 0, 0]),
  });
  const file = json({ version: 1, probes: [probe(1), probe(12), probe(5), probe(8, false)] });
  const bake = await loadBake((name) => Promise.resolve(name === "probes.json" ? file : undefined));
  const { counts, min, data } = contentsOf(bake)!.probes!;
  assertEquals([counts, min], [[12, 1, 1], [0.5, 0.5, 1.5]]);
  for (const x of [1, 5, 12]) assertAlmostEquals(data[60 * (x - 1)], x, 1e-4);
  assert(data[60 * 7] < 7, "An invalid probe counts");
});

Deno.test("all of engines/ adds under 15 kB gzipped to a page", async () => {
  const code = await bundle(import.meta.resolve("../../engines/mod.ts"), { minify: true });
  const gzipped = new Blob([code]).stream().pipeThrough(new CompressionStream("gzip"));
  const { byteLength } = await new Response(gzipped).arrayBuffer();
  assert(byteLength < 15000, `${byteLength} bytes`);
});
