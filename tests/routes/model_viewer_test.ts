// The markup of docs/model-viewer.md, with the scenes of --unlit and --ao.
import { assert, assertEquals } from "@std/assert";
import { convertImage, decodeImage, loadScene, toLinearImage } from "../../mod.ts";
import { bundle, type Chromium } from "../_browser.ts";
import { browserFolderTest } from "../cli/_browser_folder.ts";
import { runTask } from "../cli/_run_task.ts";
import { errorsOn, meanOf, traceReference } from "../engines/_compare_views.ts";
import { servePage } from "../engines/_engine_page.ts";
import { LIT_VIEW, SKY, testHouse } from "../engines/_test_house.ts";

const manual = Deno.readTextFileSync(new URL("../../docs/model-viewer.md", import.meta.url));
const [UNLIT, AO] = [...manual.matchAll(/```html\n(.*?)```/gs)].map((match) => match[1]);
const FILES = { "viewer.js": `import "npm:@google/model-viewer@4.4.0/dist/model-viewer.min.js";` };

/** Puts the camera of LIT_VIEW into the element. */
function withCamera(markup: string): string {
  const { position, target, fieldOfView, width, height } = LIT_VIEW;
  const [, up, back] = position.map((value, axis) => value - target[axis]);
  return markup.replace(
    "<model-viewer",
    `$& style="width: ${width}px; height: ${height}px" interaction-prompt="none"
      camera-target="${target.join("m ")}m" min-camera-orbit="auto auto 0m"
      camera-orbit="0rad ${Math.atan2(back, up)}rad ${Math.hypot(up, back)}m"
      field-of-view="${fieldOfView}rad" max-field-of-view="${fieldOfView}rad"`,
  );
}

/** The linear light that the element shows, and the field of view that it settled on. */
async function show(chromium: Chromium, { folder, markup }: { folder: string; markup: string }) {
  const code = await bundle(`${folder}/viewer.js`);
  const html = `<script type="module" src="code.js"></script>${withCamera(markup)}`;
  await using server = servePage(
    html,
    (path) => path === "/code.js" ? code : Deno.readFile(folder + path).catch(() => undefined),
  );
  const { page, errors } = await chromium.open(server.url),
    element = `document.querySelector("model-viewer")`;
  await page.waitForFunction(`${element}.loaded`, undefined, { timeout: 120_000 });
  const [url, degrees] = await page.evaluate<[string, number]>(`(async (viewer) => {
    viewer.constructor.minimumRenderScale = 1;
    viewer.jumpCameraToGoal();
    for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
    return [viewer.toDataURL(), viewer.getFieldOfView()];
  })(${element})`);
  await page.close();
  assertEquals(errors, []);
  const picture = await decodeImage(new Uint8Array(await (await fetch(url)).arrayBuffer()));
  assertEquals([picture.width, picture.height], [LIT_VIEW.width, LIT_VIEW.height]);
  const light = Array.from(convertImage(toLinearImage(picture), "rgb32f").data);
  return { light, view: { ...LIT_VIEW, fieldOfView: degrees * Math.PI / 180 } };
}

async function bakeHouse(folder: string, flags: string): Promise<Uint8Array> {
  const house = await testHouse(),
    command = `lightmap house.glb --size 256 --samples 64 --backend cpu ${flags}`;
  Deno.writeFileSync(`${folder}/house.glb`, house);
  const { code, stderr } = await runTask(folder, command.split(" "));
  assert(code === 0, stderr);
  return house;
}

browserFolderTest(
  "<model-viewer> shows an --unlit scene as it is traced",
  FILES,
  async (chromium, folder) => {
    const house = await bakeHouse(folder, `--sky ${SKY} --unlit --out unlit`);
    const { exposure = 1 } = JSON.parse(Deno.readTextFileSync(`${folder}/unlit/lightmaps.json`));
    const { light, view } = await show(chromium, { folder, markup: UNLIT });
    const reference = await traceReference(await loadScene(house), { view, sky: SKY });
    for (const name of ["matte floor", "matte front", "matte ceiling", "matte box"]) {
      const { local } = errorsOn(light.map((value) => value / exposure), { reference, name });
      assert(local < 0.05, `${name} is ${local} off`);
    }
  },
);

browserFolderTest(
  "<model-viewer> darkens the corners of an --ao scene",
  FILES,
  async (chromium, folder) => {
    const house = await bakeHouse(folder, "--ao --out ao"),
      linear = AO.replace(" src", ` tone-mapping="none"$&`);
    const { light, view } = await show(chromium, { folder, markup: linear });
    const plain = await show(chromium, { folder, markup: linear.replace("ao/scene", "house") });
    const floor = (await traceReference(await loadScene(house), { view, sky: SKY })).things.get(
      "matte floor",
    )!;
    const share = (pixels: number[]) => meanOf(light, pixels)[0] / meanOf(plain.light, pixels)[0];
    const [byTheWall, inTheOpen] = [floor.slice(0, 60), floor.slice(-300)].map(share);
    assert(byTheWall < 0.8 * inTheOpen && inTheOpen < 1.01, `${byTheWall} and ${inTheOpen}`);
  },
);
