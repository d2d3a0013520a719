import { assert, assertAlmostEquals, assertEquals, assertStringIncludes } from "@std/assert";
import type { Page } from "npm:playwright-core@1.64.1";
import { viewHandler } from "../../cli/_view_server.ts";
import { pageScript } from "../../cli/viewer/_script.ts";
import { unpackView } from "../../cli/viewer/_unpack_view.ts";
import { decodeImage, loadProbes, ProbeSampler, srgbToLinear } from "../../mod.ts";
import { browserFolderTest } from "./_browser_folder.ts";
import { RED_ROOM } from "./_red_room.ts";
import { folderTest, runTask } from "./_run_task.ts";

const ROOT = new URL("../../", import.meta.url);
const BAKE = "bake room.wrl --backend cpu --size 16 --samples 4 --directions 512";
const MARKUP = "<img/src=x/onerror=alert(1)>";

/** The room, with a grey block that buries a probe. The second viewpoint faces its −X side. */
const FURNISHED = `${RED_ROOM}
DEF ${MARKUP} Viewpoint { position -1 0.75 1 orientation 0 1 0 -1.570796 }
Transform { translation 0.5 0.75 1 children Shape {
  appearance Appearance { material Material { diffuseColor 0.5 0.5 0.5 } }
  geometry Box { size 1.2 1.7 1.2 } } }
PointLight { location -1.5 2 1 intensity 0.2 }
Inline { url "${MARKUP}.wrl" }`;

const run = (folder: string, line: string) => runTask(folder, line.split(" "));

/** Runs the viewer, with the permissions of its task, for the length of `use`. */
async function withViewer(
  { cwd, args = [], root = ROOT }: { cwd: string; args?: string[]; root?: URL },
  use: (url: string) => Promise<void>,
): Promise<void> {
  const deno = ["run", "-q", "--no-config", "--allow-read", "--allow-net", `--reload=${root}`];
  const child = new Deno.Command(Deno.execPath(), {
    args: [...deno, `${root}cli/mod.ts`, "view", "--port", "0", ...args],
    cwd,
    stdout: "piped",
    stderr: "null",
  }).spawn();
  const lines = child.stdout.getReader();
  try {
    const url = new TextDecoder().decode((await lines.read()).value).trim();
    assert(url.startsWith("http://127.0.0.1:"), "The viewer did not start");
    await use(url);
  } finally {
    await lines.cancel();
    await child[Symbol.asyncDispose]();
  }
}

/** The canvas's pixels as RGB, once it is drawn. */
async function picture(page: Page) {
  await page.waitForSelector("body[data-state=drawn], body[data-state=failed]");
  assertEquals(await page.getAttribute("body", "data-state"), "drawn");
  const clip = (await page.locator("canvas").boundingBox())!;
  const { width, height, data } = await decodeImage(await page.screenshot({ clip }));
  const step = data.length / (width * height);
  const at = (i: number) => [...data.subarray(i * step, i * step + 3)];
  const pixels = Array.from({ length: width * height }, (_, i) => at(i));
  return { pixels, middle: pixels[(height >> 1) * width + (width >> 1)] };
}

function assertShows(pixel: number[], light: number[]): void {
  light.forEach((value, i) => assertAlmostEquals(srgbToLinear(pixel[i] / 255) / value, 1, 0.05));
}

browserFolderTest("the page shows a bake, and obeys its controls", {
  "room.wrl": FURNISHED,
}, async (chromium, cwd) => {
  await run(cwd, `${BAKE} --grid 4,2,4 --bounds -2,0,-1.5,2,3,2.5`);
  const sampler = new ProbeSampler({
    ...await loadProbes(`${cwd}/baked/probes.bin`),
    visibility: undefined,
  });
  const baked = sampler.irradiance([-0.1, 0.75, 1], [-1, 0, 0]).map((e) => 0.5 * e / Math.PI);
  await withViewer({ cwd }, async (url) => {
    const { page, errors } = await chromium.open(url);
    await page.setViewportSize({ width: 660, height: 400 });
    const marks = async () =>
      (await picture(page)).pixels.filter(([r, g, b]) => r > 250 && g < 45 && b > 150).length;
    assert(await marks() > 10, "The buried probe is not marked");
    assertStringIncludes(await page.innerText("#facts"), "32 (4 × 2 × 4)");
    assertStringIncludes((await page.textContent("#warning-list"))!, MARKUP);
    assertEquals(await page.locator("img").count(), 0);

    await page.selectOption("#place", { label: MARKUP });
    await page.locator("canvas").click();
    assertStringIncludes(await page.innerText("#message"), "Position -0.5, 0.75, 1");
    for (const id of ["#probes", "#cube"]) await page.uncheck(id);
    assertEquals(await marks(), 0);

    await page.fill("#stops", "0");
    const direct = 0.5 * 0.2 * 1.4 / Math.hypot(1.4, 1.25);
    assertShows((await picture(page)).middle, baked.map((value) => value + direct));
    await page.uncheck("#lights");
    assertShows((await picture(page)).middle, baked);
    await page.fill("#stops", "-1");
    assertShows((await picture(page)).middle, baked.map((value) => value / 2));
    await page.uncheck("#lighting");
    assertShows((await picture(page)).middle, [0.5, 0.5, 0.5]);
    assertEquals(errors, []);
  });
});

browserFolderTest("run by URL and without its scene, the page shows the cube map", {
  "room.wrl": RED_ROOM,
}, async (chromium, cwd) => {
  await run(cwd, `${BAKE} --format hdr`);
  Deno.removeSync(`${cwd}/room.wrl`);
  const source = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async ({ url }) => {
    const file = await Deno.readFile(new URL(`.${new URL(url).pathname}`, ROOT));
    return new Response(file, { headers: { "content-type": "application/typescript" } });
  });
  const root = new URL(`http://127.0.0.1:${source.addr.port}/`);
  await withViewer({ cwd, root }, async (url) => {
    const { page, errors } = await chromium.open(url);
    await page.setViewportSize({ width: 660, height: 400 });
    await page.fill("#stops", "-1");
    // The overview looks along −Z, so the top right corner shows the blue wall.
    const corner = async () => (await picture(page)).pixels[380];
    const sharp = await corner();
    assertShows(sharp, [0.05, 0.1, 0.4]);
    await page.fill("#roughness", "1");
    assert((await corner())[2] < sharp[2] - 10, "Roughness does not blur");
    assertStringIncludes((await page.textContent("#warning-list"))!, "room.wrl: no such file");
    assertEquals(errors, []);
  }).finally(() => source.shutdown());
});

Deno.test("the server answers only its four routes, and only to names of loopback", async () => {
  const handler = viewHandler(() => Promise.resolve(new Blob(["bake"])));
  const status = async (path: string, host = "127.0.0.1:1", method = "GET") =>
    (await handler(new Request(`http://127.0.0.1:1${path}`, { method, headers: { host } }))).status;
  for (const path of ["/", "/viewer.js", "/viewer.css", "/view.bin"]) {
    assertEquals([await status(path), await status(path, "localhost:9000")], [200, 200]);
    for (const host of ["site.example", "localhost.example", "127.0.0.1.example:1", ""]) {
      assertEquals(await status(path, host), 403);
    }
    assertEquals(await status(path, "localhost", "POST"), 405);
  }
  for (const path of ["/probes.json", "/../deno.json", "/..%2fdeno.json", "/constructor"]) {
    assertEquals(await status(path), 404);
  }
});

folderTest("--scene names the scene, and a new bake shows on reload", {
  "room.wrl": RED_ROOM,
}, async (cwd: string) => {
  await run(cwd, `${BAKE} --sh-only --at 0,1,0 --at 1,1,0`);
  await withViewer({ cwd, args: ["baked", "--scene", "room.wrl"] }, async (url) => {
    const load = async () => unpackView(await (await fetch(`${url}view.bin`)).arrayBuffer());
    const { scene, probes, resampled, cube } = await load();
    assertEquals([scene?.triangles, probes.count, resampled?.count], [72, 2, 24 ** 3]);
    assertEquals(cube, undefined);
    await run(cwd, `${BAKE} --sh-only --grid 3,1,1`);
    assertEquals((await load()).probes.count, 3);
  });
});

folderTest("a record cannot lead out of its folder or onto the network", {
  "probes.json": Deno.readTextFileSync(new URL("tests/lighting/fixtures/probes_v1.json", ROOT)),
}, async (cwd: string) => {
  let requests = 0;
  const remote = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => (requests++, new Response(RED_ROOM)),
  );
  const input = `http://127.0.0.1:${remote.addr.port}/room.wrl`;
  const record = { version: 1, input, kind: "scene", cubeMap: "cubemap.ktx2" };
  const write = (changes = {}) =>
    Deno.writeTextFileSync(`${cwd}/bake.json`, JSON.stringify({ ...record, ...changes }));
  try {
    write();
    for (const allowed of [false, true]) {
      await withViewer({ cwd, args: allowed ? [".", "--allow-network"] : ["."] }, async (url) => {
        const { scene } = unpackView(await (await fetch(`${url}view.bin`)).arrayBuffer());
        assertEquals([!!scene, requests > 0], [allowed, allowed]);
      });
    }
  } finally {
    await remote.shutdown();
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
});

Deno.test("the page's script has all that its modules declare", () => {
  const script = pageScript(), folder = new URL("cli/viewer/", ROOT);
  const modules = Deno.readTextFileSync(new URL("_script.ts", folder)).match(/(?<="\.\/)\w+\.ts/g)!;
  for (const module of modules) {
    const source = Deno.readTextFileSync(new URL(module, folder));
    const declared = source.matchAll(
      /^(?:export )?(?:async )?((?:const|let|function|class) \w+)/gm,
    );
    for (const [, declaration] of declared) assertStringIncludes(script, declaration, module);
  }
});
