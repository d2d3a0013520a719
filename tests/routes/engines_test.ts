// The lines of each engine's page in the manual, on each of its back ends.
import { assert, assertEquals } from "@std/assert";
import { browserFolderTest } from "../cli/_browser_folder.ts";
import { bundleSetup, type Call, SETUPS, withEngine } from "../engines/_engine_page.ts";
import { expectedPixels, VIEW, writeMadeUpBake } from "../engines/_made_up_bake.ts";

/** The panels of the made-up bake that are more than 3% off, or 0.006 where they are dark. */
function wrongPanels(picture: number[]): Map<number, string> {
  const wrong = new Map<number, string>();
  for (const { panel, index, color } of expectedPixels()) {
    const seen = picture.slice(index, index + 3);
    if (color.every((v, i) => Math.abs(seen[i] - v) < Math.max(0.03 * v, 0.006))) continue;
    wrong.set(panel, `${seen.map((v) => v.toFixed(3))}, not ${color.map((v) => v.toFixed(3))}`);
  }
  return wrong;
}

async function checkMadeUpBake(call: Call): Promise<void> {
  const expectRight = async (when: string) =>
    assertEquals([...wrongPanels(await call("draw", VIEW))], [], when);
  await expectRight("as the manual has it");

  await call("undo");
  await call("addAmbient");
  const unbaked = await call("draw", VIEW);
  assertEquals(wrongPanels(unbaked).size, 6);
  await call("apply");
  await expectRight("beside the engine's own ambient light");
  await call("undo");
  assertEquals(await call("draw", VIEW), unbaked);

  await call("apply", { keepLights: true });
  const [{ index, color }] = expectedPixels(), kept = await call("draw", VIEW);
  assert(kept[index + 1] > color[1] + 0.05, "The engine's light is not kept");
  await call("apply");
  await expectRight("over another bake");
  await call("vary");
  await call("apply");
  await call("shift");
  await expectRight("with other materials, after the model has moved");
}

for (const setup of SETUPS) {
  browserFolderTest(`a bake lights ${setup.name}`, {}, async (chromium, folder) => {
    const code = await bundleSetup(setup);
    await writeMadeUpBake(folder);
    await withEngine(chromium, { setup, code, folder, view: VIEW }, checkMadeUpBake);
  });
}
