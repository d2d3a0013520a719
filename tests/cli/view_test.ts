// What `view` serves and exports. The page itself is tested in tests/routes/viewer_test.ts.
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { stripWithSucrase } from "../../cli/_view_code.ts";
import { viewHandler } from "../../cli/_view_server.ts";
import { unpack } from "../../cli/viewer/packing.ts";
import type { ViewData, ViewScene } from "../../cli/viewer/view_data.ts";
import { createImage, encodeCubeMap, loadScene } from "../../mod.ts";
import { RED_ROOM } from "./_red_room.ts";
import { folderTest, listing, runTask } from "./_run_task.ts";
import { ROOT, startViewer } from "./_start_viewer.ts";

const BAKE = "bake room.wrl --backend cpu --size 8 --samples 1";
const PROBES = Deno.readTextFileSync(new URL("tests/lighting/fixtures/probes_v1.json", ROOT));
const RECORD = { version: 1, input: "room.wrl", kind: "scene", cubeMap: "cubemap.ktx2" };

const run = (folder: string, line: string) => runTask(folder, line.split(" "));
const viewAt = async (url: string): Promise<ViewData> =>
  await (await fetch(`${url}data/view.json`)).json();
const bytesAt = async (url: string, name: string) =>
  await (await fetch(`${url}data/${name}`)).arrayBuffer();

Deno.test("the server answers only for its own files, and only to names of loopback", async () => {
  const result = Promise.resolve({
    view: {} as ViewData,
    site: new Map([["sky.bin", () => "sky"]]),
  });
  const first = { files: { isCurrent: () => true }, result };
  const handler = viewHandler(new Map([["index.html", () => "page"]]), {
    first,
    read: () => first,
  });
  const status = async (path: string, host = "127.0.0.1:1", method = "GET") =>
    (await handler(new Request(`http://127.0.0.1:1${path}`, { method, headers: { host } }))).status;
  for (const path of ["/", "/stamp", "/data/view.json", "/data/sky.bin"]) {
    assertEquals([await status(path), await status(path, "localhost:9000")], [200, 200]);
    for (const host of ["site.example", "localhost.example", "127.0.0.1.example:1", ""]) {
      assertEquals(await status(path, host), 403);
    }
    assertEquals(await status(path, "localhost", "POST"), 405);
  }
  for (const path of ["/probes.json", "/../deno.json", "/data/..%2fdeno.json", "/constructor"]) {
    assertEquals(await status(path), 404);
  }
});

folderTest("--scene names the scene, and the stamp changes with the folder and only then", {
  "room.wrl": RED_ROOM,
}, async (cwd: string) => {
  await run(cwd, `${BAKE} --sh-only --at 0,1,0 --at 1,1,0`);
  await using viewer = await startViewer(cwd, { line: "baked --scene room.wrl --port 0" });
  const { url } = viewer, { facts, problems, cubes, stamp } = await viewAt(url);
  assertEquals([facts, problems, cubes], [[["Probes", "2"]], [], []]);
  assertEquals(
    (await loadScene(new Uint8Array(await bytesAt(url, "scene.glb")))).stats().triangles,
    72,
  );
  assertEquals(unpack<ViewScene>(await bytesAt(url, "traced.bin")).batches.length, 6);
  Deno.writeTextFileSync(`${cwd}/baked/probes.checkpoint`, "a bake is running");
  assertEquals(await (await fetch(`${url}stamp`)).text(), stamp);
  await run(cwd, `${BAKE} --sh-only --grid 3,1,1`);
  assert(await (await fetch(`${url}stamp`)).text() !== stamp);
  assertEquals((await viewAt(url)).facts[0], ["Probes", "3 (3 × 1 × 1)"]);
});

folderTest("a folder of the first release shows, but not what its --sh-only left behind", {
  "room.wrl": RED_ROOM,
  "probes.json": PROBES,
  "bake.json": JSON.stringify({ ...RECORD, sky: [1, 0, 0], direct: true }),
  "prefilter.json": JSON.stringify({
    version: 1,
    levels: [0.6, 1].map((roughness) => ({ file: "cubemap.ktx2", roughness })),
  }),
}, async (cwd: string) => {
  const cube = { size: 4, levels: [createImage({ width: 4, height: 4, depth: 6 })] };
  Deno.writeFileSync(`${cwd}/cubemap.ktx2`, await encodeCubeMap(cube, { format: "ktx2" }));
  const touch = (name: string, seconds: number) =>
    Deno.utimeSync(`${cwd}/${name}`, seconds, seconds);
  for (const name of listing(cwd)) touch(name, 1000);
  await using viewer = await startViewer(cwd, { line: ". --port 0" });
  const parts = async () => {
    const { hasScene, hasSky, direct, cubes, problems } = await viewAt(viewer.url);
    return [hasScene, hasSky, direct, cubes[0]?.roughness, problems.map((it) => it.slice(0, 20))];
  };
  // The list of levels is of an earlier bake too.
  assertEquals(await parts(), [true, true, true, [0], []]);
  touch("room.wrl", 1010);
  assertEquals(await parts(), [true, true, true, [0], ["room.wrl has changed"]]);
  touch("probes.json", 1020);
  assertEquals(await parts(), [false, false, false, undefined, ["The probes are newer"]]);
});

folderTest(
  "a record cannot lead out of its folder or onto the network",
  { "probes.json": PROBES },
  async (cwd: string) => {
    let requests = 0;
    await using remote = Deno.serve(
      { hostname: "127.0.0.1", port: 0, onListen() {} },
      () => (requests++, new Response(RED_ROOM)),
    );
    const input = `http://127.0.0.1:${remote.addr.port}/room.wrl`;
    const write = (changes = {}) =>
      Deno.writeTextFileSync(`${cwd}/bake.json`, JSON.stringify({ ...RECORD, input, ...changes }));
    write();
    for (const allowed of [false, true]) {
      await using viewer = await startViewer(cwd, {
        line: `. --port 0${allowed ? " --allow-network" : ""}`,
      });
      assertEquals([(await viewAt(viewer.url)).hasScene, requests > 0], [allowed, allowed]);
    }
    const refusals = [
      [{ cubeMap: "../cubemap.ktx2" }, "view .", "bake.json: cubeMap must be the name"],
      [{ version: 2 }, "view .", "bake.json: version 2 is newer"],
      [{}, "view absent", "absent: no such folder"],
      [{}, "view . --scene absent.glb", "absent.glb: no such file"],
    ] as const;
    for (const [changes, line, message] of refusals) {
      write(changes);
      const { code, stderr } = await run(cwd, line);
      assertEquals(code, 1);
      assertStringIncludes(stderr, message);
    }
  },
);

folderTest("--export replaces its own files and no others, and tells no local path", {
  "room.wrl": RED_ROOM,
  "index.html": "mine",
}, async (cwd: string) => {
  await run(cwd, BAKE);
  const refused = await run(cwd, "view --export .");
  assertEquals([refused.code, Deno.readTextFileSync(`${cwd}/index.html`)], [1, "mine"]);
  assertStringIncludes(refused.stderr, "index.html: Cubelight did not write this file");

  assertEquals((await run(cwd, "view --export site")).code, 0);
  assert(listing(`${cwd}/site/data`).includes("scene.glb"));
  Deno.writeTextFileSync(`${cwd}/site/CNAME`, "mine");
  Deno.removeSync(`${cwd}/room.wrl`);
  assertStringIncludes((await run(cwd, "view --export site")).stderr, "room.wrl: no such file");
  assert(
    !listing(`${cwd}/site/data`).includes("scene.glb") && listing(`${cwd}/site`).includes("CNAME"),
  );
  const view = Deno.readTextFileSync(`${cwd}/site/data/view.json`);
  assert(view.includes("room.wrl: no such file") && !view.includes(cwd) && !view.includes("stamp"));
  assertEquals(
    listing(`${cwd}/site/code`).filter((name) => !/^[a-z].*\.(js|wasm|txt)$/.test(name)),
    [],
  );
});

Deno.test("a runtime that cannot take types out has them taken out for it", async () => {
  const code = await stripWithSucrase(
    "import { Size } from './types.ts'; export class Box { #n = 2; constructor(private side: Size) {} get area(): number { return this.side ** this.#n; } }",
  );
  const { Box } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  assertEquals(new Box(3).area, 9);
});

folderTest("a change to a file that the scene names is told, but a mere touch is not", {
  "room.wrl": '#VRML V2.0 utf8\nInline { url "walls.wrl" }',
  "walls.wrl": RED_ROOM,
}, async (cwd: string) => {
  await run(cwd, BAKE);
  await using viewer = await startViewer(cwd);
  const problems = async () => String((await viewAt(viewer.url)).problems),
    later = Date.now() / 1000 + 60;
  Deno.utimeSync(`${cwd}/walls.wrl`, later, later);
  assertEquals(await problems(), "");
  Deno.writeTextFileSync(`${cwd}/walls.wrl`, `${RED_ROOM}PointLight {}`);
  assertStringIncludes(await problems(), "walls.wrl has changed since the bake");
  Deno.removeSync(`${cwd}/walls.wrl`);
  assertStringIncludes(await problems(), "walls.wrl has changed since the bake");
});
