// The viewer in Chromium: what it opens on, how it is steered, and what it tells.
import { assert, assertAlmostEquals, assertEquals, assertStringIncludes } from "@std/assert";
import { KHRTextureBasisu } from "npm:@gltf-transform/extensions@4.5.1";
import { createImage, decodeCubeMap, encodeImage, loadProbes, ProbeSampler } from "../../mod.ts";
import { serveCheckout } from "../_serve_checkout.ts";
import { RED_ROOM } from "../cli/_red_room.ts";
import { ROOT, startViewer } from "../cli/_start_viewer.ts";
import { encodeBasis } from "../images/_basis.ts";
import { COMPRESSIONS, sphere, writeSphere } from "../loaders/_compressed_gltf.ts";
import { assertShows, type Picture, viewerTest } from "./_viewer_page.ts";

const QUICK = "--backend cpu --size 16 --samples 4";
const MARKUP = "<img/src=x/onerror=alert(1)>";
const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };
const RED_WALL = [1, 0.05, 0.05], BLUE_WALL = [0.1, 0.2, 0.8];

/** The room, with a grey block that buries a probe. The second viewpoint faces its −X side. */
const FURNISHED = `${RED_ROOM}
DEF ${MARKUP} Viewpoint { position -1.9 0.75 1.2 orientation 0 1 0 -1.570796 }
Transform { translation 0.5 0.75 1 children DEF ${MARKUP}block Shape {
  appearance Appearance { material DEF ${MARKUP}grey Material { diffuseColor 0.5 0.5 0.5 } }
  geometry Box { size 1.2 1.7 1.2 } } }
PointLight { location -1.5 2 1.2 intensity 0.2 }
Inline { url "${MARKUP}.wrl" }`;

/** The share of the pixels that differ much. */
function difference(a: Picture, b: Picture): number {
  const differs = (pixel: number[], i: number) =>
    pixel.some((value, k) => Math.abs(value - b.pixels[i][k]) > 12);
  return a.pixels.filter(differs).length / a.pixels.length;
}

viewerTest("the rotunda opens inside and upright, whatever its grid spans", {
  "rotunda.x3dv": Deno.readTextFileSync(new URL("examples/rotunda.x3dv", ROOT)),
}, async ({ cwd, run, open }) => {
  const bake = `bake rotunda.x3dv ${QUICK} --directions 128 --grid 6,3,6`;
  for (const bounds of ["", " --bounds -200,-0.5,-200,200,10,200"]) {
    await run(bake + bounds);
    await using viewer = await startViewer(cwd);
    const view = await open(viewer.url), { page } = view, opening = await view.picture();
    assertEquals(await view.eye(), [-0.4, 1.5, 0.2]);
    // Red tiles below and sky above, which a mirror ball around the eye would turn over.
    const half = opening.pixels.length / 2,
      isTile = ([r, g, b]: number[]) => r > 40 && r > g * 1.5 && r > b * 1.3;
    assert(
      opening.pixels.slice(half * 1.5).filter(isTile).length > half * 0.03,
      "No tiles underfoot",
    );
    assert(
      opening.pixels.slice(0, half).filter(([r, , b]) => b > r + 10).length > half * 0.1,
      "No sky",
    );
    await view.set({ cube: false, probes: false });
    assert(difference(opening, await view.picture()) < 0.15, "The markers hide the scene");

    await view.set({ cube: true, probes: true, place: "Overview" });
    const overview = await view.picture();
    await view.set({ cube: false });
    assert(difference(overview, await view.picture()) < 0.1, "The ball hides the building");
    await view.set({ cube: true, place: "Viewpoint 1" });
    assert(difference(opening, await view.picture()) < 0.01);
    await page.evaluate(`for (const type of ["keydown", "keyup"]) {
      document.body.dispatchEvent(new KeyboardEvent(type, { key: "s", code: "KeyS", bubbles: true }));
    }`);
    const step = (await view.eye())[2] - 0.2;
    assert(step > 0.05 && step < 0.5, `A tap of a key walks ${step} m`);
    await page.close();
  }
});

viewerTest("the page shows the baked light, tells of it, and works by keyboard alone", {
  "room.wrl": FURNISHED,
}, async ({ cwd, run, open }) => {
  await run(`bake room.wrl ${QUICK} --directions 512 --grid 4,2,4 --bounds -2,0,-1.5,2,3,2.5`);
  const sampler = new ProbeSampler(await loadProbes(`${cwd}/baked/probes.bin`));
  const baked = sampler.irradiance([-0.1, 0.75, 1.2], [-1, 0, 0]);
  const direct = Math.PI * 0.2 * 1.4 / Math.hypot(1.4, 1.25), total = baked.map((e) => e + direct);
  await using viewer = await startViewer(cwd);
  const view = await open(viewer.url),
    { page } = view,
    middle = async () => (await view.picture()).at(0.5, 0.5);

  // Keys work before anything has the focus, and walls stop a walker.
  await page.keyboard.down("Shift");
  await page.keyboard.down("w");
  await page.waitForURL(/eye=-1\.2,1\.[56]\d*,-1\.[12]/);
  await page.waitForTimeout(500);
  for (const key of ["w", "Shift"]) await page.keyboard.up(key);
  const [, height, z] = await view.eye();
  assert(z > -1.5 && Math.abs(height - 1.6) < 0.01, `The eye is at ${height}, ${z}`);
  await page.keyboard.press("Tab");
  assertEquals(await page.evaluate("document.activeElement.id"), "canvas");

  // Home opens the roof, whatever has the focus, and the menu follows.
  await page.focus("#place");
  await page.keyboard.press("Home");
  assertEquals([await page.inputValue("#place"), await page.inputValue("#mode")], ["0", "orbit"]);
  await view.set({ stops: 0, probes: false, cube: false });
  assertShows((await view.picture()).at(0.45, 0.33), BLUE_WALL);

  await view.set({ place: MARKUP });
  await page.focus("canvas");
  await page.keyboard.press("Enter");
  assertStringIncludes(await page.innerText("#pointed"), `${MARKUP}block\nMaterial\n${MARKUP}grey`);
  assertStringIncludes((await page.textContent("#warning-list"))!, MARKUP);
  assertEquals(await page.locator("img").count(), 0);
  (await view.reading("Irradiance")).forEach((e, i) => assertAlmostEquals(e / total[i], 1, 0.01));
  await view.set({ stops: -1 });
  assertShows(await middle(), total.map((e) => 0.25 * e / Math.PI));
  await view.set({ view: "Light only" });
  assertShows(await middle(), total.map((e) => 0.5 * e / Math.PI));
  await view.set({ lights: false });
  assertShows(await middle(), baked.map((e) => 0.5 * e / Math.PI));
  await view.set({ view: "Colours only" });
  assertShows(await middle(), [0.5, 0.5, 0.5]);
  for (const id of ["lights", "baked", "reflections", "roughness"]) {
    assert(await page.isDisabled(`#${id}`), id);
  }

  // The colour of a surface is the one that the legend gives for its irradiance.
  await view.set({ view: "False colour", lights: true });
  const bands = await page.evaluate<[number, string][]>(
    `[...document.querySelectorAll("#legend-steps span")].map((it) => [+it.textContent, it.style.borderColor])`,
  );
  const luminance = total[0] * 0.2126 + total[1] * 0.7152 + total[2] * 0.0722;
  assertEquals(
    `rgb(${(await middle()).join(", ")})`,
    bands.findLast(([from]) => from <= luminance)![1],
  );

  // Probes 18 and 19 are in and behind the block, on the line of sight; 17 is before it.
  await view.go("eye=-0.3,0.75,1&look=-90,0,1");
  await page.locator("canvas").click();
  assertEquals(await page.innerText("#chosen"), "");
  await view.go("eye=-1.9,0.75,1&look=-90,0,1");
  await page.locator("canvas").click();
  assertStringIncludes(await page.innerText("#chosen"), "17, valid");
  await page.keyboard.press("]");
  assertStringIncludes(await page.innerText("#chosen"), "18, invalid");
  await page.fill("#find", "1.4, 2.2, -1.1");
  await page.keyboard.press("Enter");
  assertEquals(await view.reading("Position"), [1.5, 2.25, -1]);
  const isRing = ([r, g, b]: number[]) => r > 250 && Math.abs(g - 178) < 3 && b < 30;
  assert((await view.picture()).pixels.filter(isRing).length > 20, "The probe is not marked");
  await page.fill("#find", "32");
  await page.keyboard.press("Enter");
  assertStringIncludes(await page.innerText("#find-error"), "from 0 to 31");

  // The address brings the view back.
  const eye = await view.eye();
  await page.reload();
  assertEquals([await view.eye(), await view.reading("Position")], [eye, [1.5, 2.25, -1]]);
});

viewerTest("the open page follows the folder and the scene, and says what is amiss", {
  "room.wrl": RED_ROOM,
  "yard.wrl": `#VRML V2.0 utf8
    Shape { appearance Appearance { material Material { diffuseColor 0.5 0.5 0.5 } } geometry Box { size 4 0.1 4 } }`,
}, async ({ cwd, run, open }) => {
  const at = (name: string) => `${cwd}/${name}`, bake = `bake yard.wrl ${QUICK} --at 0,1,0 --sky`;
  await run(`${bake} 1,0,0`);
  await using viewer = await startViewer(cwd);
  const view = await open(viewer.url, PHONE), { page } = view;
  await view.go("eye=1,1,1.5&look=0,-30,2&stops=0");
  const expectYard = async (sky: number[]) => {
    const picture = await view.picture();
    assertShows(picture.at(0.9, 0.02), sky);
    assertShows(picture.at(0.5, 0.6), sky.map((value) => value / 2), 0.1);
    assertEquals(await view.eye(), [1, 1, 1.5]);
  };
  const settled = () => page.waitForSelector("#problems:empty", { state: "attached" });
  await expectYard([1, 0, 0]);

  // Probes alone are never shown with the scene, sky and cube map of an earlier bake.
  await run(`${bake} 0,1,0 --sh-only`);
  await view.expectProblem("--scene");
  assert(
    !(await view.picture()).pixels.some(([r, g, b]) => r > 100 && g < 30 && b < 30),
    "The red sky stays",
  );
  await run(`${bake} 0,0,1`);
  await settled();
  await expectYard([0, 0, 1]);

  Deno.renameSync(at("yard.wrl"), at("moved.wrl"));
  await view.expectProblem(/yard\.wrl: no such file.*--scene/);
  assert(await page.isHidden("#view"));
  Deno.renameSync(at("moved.wrl"), at("yard.wrl"));
  await settled();
  await expectYard([0, 0, 1]);
  Deno.writeTextFileSync(at("yard.wrl"), " ", { append: true });
  await view.expectProblem("yard.wrl has changed since the bake");

  // Damaged cube maps leave the rest to be seen.
  for (const name of ["cubemap.ktx2", "reflection-0.chdr"]) {
    Deno.truncateSync(at(`baked/${name}`), 20);
  }
  await view.expectProblem("cubemap.ktx2");
  assertStringIncludes(await view.problems(), "reflection-0.chdr");
  assertShows((await view.picture()).at(0.5, 0.6), [0, 0, 0.5], 0.1);

  await viewer.stop();
  await view.expectProblem("server has stopped");
  await run(`${bake} 0,1,0`);
  await using _again = await startViewer(cwd, { line: `--port ${new URL(viewer.url).port}` });
  await settled();
  await expectYard([0, 1, 0]);
});

viewerTest(
  "a panorama shows the levels that were baked, under their own roughness",
  {},
  async ({ cwd, run, open }) => {
    // Only the upper half shines, so each level has its own light at each height.
    const data = Array.from({ length: 64 * 32 * 3 }, (_, i) => i < 64 * 16 * 3 ? 1 : 0);
    Deno.writeFileSync(
      `${cwd}/sky.hdr`,
      await encodeImage(createImage({ width: 64, height: 32, data }), { format: "hdr" }),
    );
    await run("bake sky.hdr --backend cpu --size 32 --prefilter --roughness 0.6,1");
    const { levels } = await decodeCubeMap(Deno.readFileSync(`${cwd}/baked/cubemap.ktx2`));
    await using viewer = await startViewer(cwd);
    const view = await open(viewer.url);
    // The middle of the lowest quarter of the face +X.
    await view.go(`eye=9,0,0&look=-90,${-Math.atan(0.5) * 180 / Math.PI},1&stops=0`);
    for (const [level, label] of ["0.60", "1.00"].entries()) {
      await view.set({ roughness: level });
      assertEquals(await view.page.innerText("#roughness-value"), label);
      const { width, data } = levels[level], step = data.length / (6 * width * width);
      const [a, b] = [-1, 0].map((row) => data[((width * 0.75 + row) * width + width / 2) * step]);
      assertShows((await view.picture()).at(0.5, 0.5), Array(3).fill((a + b) / 2));
    }
  },
);

viewerTest("on a phone, with a flat grid, fingers walk through the whole room", {
  "room.wrl": RED_ROOM,
}, async ({ cwd, run, open }) => {
  await run(`bake room.wrl ${QUICK} --directions 64 --grid 8,1,8 --bounds -2,0.2,-1.5,2,0.3,2.5`);
  await using viewer = await startViewer(cwd);
  const view = await open(viewer.url, PHONE),
    { page } = view,
    hints = await page.innerText("footer");
  assert(/pinch/.test(hints) && !/drag|click|scroll/i.test(hints), hints);
  for (
    const control of await page.locator("aside :is(select, [type=range], [type=text]):visible")
      .all()
  ) {
    assert((await control.boundingBox())!.height >= 44);
  }
  assertEquals(await page.evaluate("document.documentElement.scrollWidth"), 360);

  const cdp = await page.context().newCDPSession(page);
  const touch = (type: "touchStart" | "touchMove" | "touchEnd", ...points: number[][]) =>
    cdp.send("Input.dispatchTouchEvent", { type, touchPoints: points.map(([x, y]) => ({ x, y })) });
  const gesture = async (from: number[][], to: number[][]) => {
    await touch("touchStart", ...from);
    await touch("touchMove", ...to);
    await touch("touchEnd");
  };
  await view.set({ stops: 0 });
  assertShows((await view.picture()).at(0.5, 0.5), BLUE_WALL);
  await gesture([[330, 100]], [[30, 100]]);
  assertShows((await view.picture()).at(0.5, 0.5), RED_WALL);
  await page.touchscreen.tap(180, 190);
  assertEquals((await view.reading("Position"))[0], -2);
  await gesture([[100, 200], [260, 200]], [[120, 200], [240, 200]]);
  const [pinched] = await view.eye();
  assert(pinched > -1, `A pinch goes back to ${pinched}`);
  const stick = (await page.locator("#stick").boundingBox())!;
  await touch("touchStart", [stick.x + stick.width / 2, stick.y + 8]);
  await page.waitForURL(/eye=-1\.[67]/);
  await touch("touchEnd");

  // The cut is just under the ceiling, and not at the top of the grid.
  await view.set({ place: "Overview" });
  const isWall = ([r, , b]: number[]) => Math.abs(r - 89) < 4 && Math.abs(b - 231) < 4;
  const { pixels } = await view.picture();
  assert(pixels.filter(isWall).length > pixels.length * 0.06, "The far wall is cut away");
  assert(Number(await page.inputValue("#cut")) < 35);
});

viewerTest("an exported site shows lightmaps on a plain host, beside the path tracer", {
  "room.wrl": FURNISHED,
}, async ({ cwd, run, open }) => {
  await run("lightmap room.wrl --backend cpu --size 128 --samples 64");
  await run("view --export host/my-room");
  const types: Record<string, string> = {
    html: "text/html",
    js: "text/javascript",
    css: "text/css",
  };
  await using host = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async ({ url }) => {
      const path = new URL(url).pathname.replace(/\/$/, "/index.html");
      const bytes = await Deno.readFile(`${cwd}/host${path}`).catch(() => null);
      const headers = { "content-type": types[path.split(".").at(-1)!] ?? "text/plain" };
      return new Response(bytes, { status: bytes ? 200 : 404, headers });
    },
  );
  const view = await open(`http://127.0.0.1:${host.addr.port}/my-room/`), { page } = view;
  await view.set({ place: MARKUP, stops: -1 });
  await page.locator("canvas").hover();
  assertStringIncludes(await page.innerText("#pointed"), "page 0, texel");
  const light = (await view.reading("Irradiance")).map((e) => 0.25 * e / Math.PI);
  await page.mouse.move(0, 0);
  const lit = await view.picture();
  assertShows(lit.at(0.5, 0.5), light);

  // Unbaked, only the lamp lights the block.
  await view.set({ compare: "Unbaked", split: 20 });
  const unbaked = await view.picture();
  assertEquals(unbaked.at(0.1, 0.3), lit.at(0.1, 0.3));
  assert(unbaked.at(0.5, 0.5)[0] < lit.at(0.5, 0.5)[0] * 0.7);

  await view.set({ compare: "Path tracer" });
  await page.locator("#right-name", { hasText: /: ([4-9]|\d\d+) samples|failed/ }).waitFor();
  assertStringIncludes(await page.innerText("#right-name"), "samples");
  const traced = await view.picture();
  const patch = Array.from(
    { length: 225 },
    (_, i) => traced.at(0.48 + i % 15 / 375, 0.48 + Math.floor(i / 15) / 375),
  );
  assertShows(
    [0, 1, 2].map((i) => patch.reduce((sum, pixel) => sum + pixel[i] / 225, 0)),
    light,
    0.12,
  );
  assert(new Set(patch.map(String)).size > 20, "The right side has no noise, and so is not traced");
  // The two pictures are from one camera: the block's edges meet the walls at the same places.
  for (const [x, y] of [[0.3, 0.05], [0.9, 0.3], [0.95, 0.95]]) {
    traced.at(x, y).forEach((value, i) => assertAlmostEquals(value, lit.at(x, y)[i], 40));
  }

  await view.set({ compare: "Nothing", view: "Texel density" });
  const [r, g, b] = (await view.picture()).at(0.5, 0.5);
  assert(g > r * 1.5 && g > b * 1.5, "The block has not the atlas's density");
  await view.set({ view: "Charts" });
  const charts = await view.picture();
  assert(difference(charts, lit) > 0.9 && await page.isDisabled("#stops"));
  await view.set({ view: "Atlas" });
  const atlas = await view.picture();
  assert(new Set(atlas.pixels.map(String)).size > 200 && String(atlas.at(0.01, 0.5)) === "0,0,0");
  assertEquals(await view.problems(), "");
});

viewerTest("run by URL, the viewer draws", { "room.wrl": RED_ROOM }, async ({ cwd, run, open }) => {
  await run(`bake room.wrl ${QUICK} --format hdr`);
  await using checkout = serveCheckout();
  await using viewer = await startViewer(cwd, { root: new URL(checkout.origin) });
  const view = await open(viewer.url);
  await view.set({ stops: 0 });
  assertShows((await view.picture()).at(0.5, 0.5), BLUE_WALL);
});

viewerTest(
  "a compressed glTF far from the origin is lit from the right side, baked or not",
  {},
  async ({ cwd, run, open }) => {
    const data = new Uint8Array(256).fill(255).map((value, i) => i % 4 ? value : 124);
    const ktx2 = await encodeBasis([{ width: 8, height: 8, depth: 1, format: "rgba8", data }], {
      isUASTC: true,
    });
    Deno.writeFileSync(
      `${cwd}/ball.glb`,
      await writeSphere((document) => {
        COMPRESSIONS.Draco(document);
        document.createExtension(KHRTextureBasisu).setRequired(true);
        const root = document.getRoot(),
          texture = document.createTexture().setMimeType("image/ktx2").setImage(ktx2);
        const uvs = document.createAccessor("", root.listBuffers()[0]).setType("VEC2").setArray(
          sphere.uvs!.slice(),
        );
        root.listMeshes()[0].listPrimitives()[0].setAttribute("TEXCOORD_0", uvs)
          .setMaterial(document.createMaterial().setMetallicFactor(0).setBaseColorTexture(texture));
        root.listNodes()[0].setTranslation([512345.25, 0, 6500000.25]);
      }),
    );
    // Only the half of the sky around +X shines.
    const sky = Array.from(
      { length: 64 * 32 * 3 },
      (_, i) => Number(Math.abs(i / 3 % 64 - 32) < 16),
    );
    Deno.writeFileSync(
      `${cwd}/sky.hdr`,
      await encodeImage(createImage({ width: 64, height: 32, data: sky }), { format: "hdr" }),
    );
    await run(`bake ball.glb ${QUICK} --sky sky.hdr --at 512345,90,6500000`);
    await using viewer = await startViewer(cwd);
    const view = await open(viewer.url);
    for (const compare of ["none", "unbaked"]) {
      await view.go(
        `eye=512345.25,0,6500005.25&look=0,0,5&stops=0&cube=0&compare=${compare}&split=0`,
      );
      const picture = await view.picture(),
        [left, right] = [0.3, 0.7].map((x) => picture.at(x, 0.5));
      assert(right[0] > left[0] * 1.5, `${left} on the left, ${right} on the right`);
      // The texture leaves a fifth of the red and the vertices a fifth of the green, under half of the sky.
      assertShows(picture.at(0.5, 0.5).slice(0, 2), [0.1, 0.1], 0.2);
    }
    assertEquals(await view.problems(), "");
  },
);
