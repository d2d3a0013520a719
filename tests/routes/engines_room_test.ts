// A real bake, drawn by each engine without tone mapping, against our own path-traced view.
import { assert, assertEquals } from "@std/assert";
import { loadScene } from "../../mod.ts";
import { browserFolderTest } from "../cli/_browser_folder.ts";
import { runTask } from "../cli/_run_task.ts";
import { errorsOn, meanOf, type Reference, traceReference } from "../engines/_compare_views.ts";
import { bundleSetup, type Call, SETUPS, withEngine } from "../engines/_engine_page.ts";
import { LIT_VIEW, SEALED_VIEW, SKY, testHouse } from "../engines/_test_house.ts";

const COMMANDS = [
  "lightmap house.glb --size 256 --samples 128",
  "bake house.glb --size 64 --samples 32 --grid 10,5,7 --directions 1024 --at 0,1.3,0 --at 3,1.3,1 --direct",
];

/** The errors allowed. Probes are coarser than lightmaps, and a cube map sees from one point. */
const LIMITS: Record<string, number> = {
  "matte floor": 0.05,
  "matte ceiling": 0.05,
  "matte left": 0.05,
  "matte right": 0.05,
  "matte front": 0.05,
  "matte box": 0.05,
  "moving ball": 0.15,
  "glass": 0.15,
  "mirror": 0.15,
  "metal ball": 0.25,
};

/** What is wrong with an engine's pictures. */
async function faultsOf(call: Call, reference: Reference): Promise<string[]> {
  const drawn = await call("draw", LIT_VIEW), faults: string[] = [], report: string[] = [];
  for (const [name, limit] of Object.entries(LIMITS)) {
    const { whole, local } = errorsOn(drawn, { reference, name });
    report.push(`${name} ${(100 * whole).toFixed(1)}/${(100 * local).toFixed(1)}%`);
    if (!(Math.max(whole, local) <= limit)) faults.push(report.at(-1)!);
  }
  console.log(`  ${report.join(", ")}`);

  for (const name of ["mirror", "metal ball"]) {
    const columnOf = (pixel: number) => pixel % reference.width;
    const pixels = reference.things.get(name)!.toSorted((a, b) => columnOf(a) - columnOf(b));
    const count = pixels.length >> 3;
    const [left, right] = [pixels.slice(0, count), pixels.slice(-count)].map((p) =>
      meanOf(drawn, p)
    );
    if (!(left[0] > left[1] && right[1] > right[0])) faults.push(`${name} is the wrong way round`);
  }

  const lit = meanOf(drawn, reference.things.get("moving ball")!)[1];
  // Multisampling reads a lightmap past the edge of a triangle, in a few pixels.
  const glow = (await call("draw", SEALED_VIEW)).sort((a, b) => b - a)[60];
  if (!(glow < 0.02 * lit)) faults.push(`the sealed room shows ${glow / lit} of the other's light`);
  return faults;
}

browserFolderTest(
  "each engine draws a baked room as it is traced",
  {},
  async (chromium, folder) => {
    const house = await testHouse(), faults: Record<string, string[]> = {};
    Deno.writeFileSync(`${folder}/house.glb`, house);
    for (const command of COMMANDS) {
      const { code, stderr } = await runTask(
        folder,
        `${command} --sky ${SKY} --backend cpu`.split(" "),
      );
      assert(code === 0, stderr);
    }
    const reference = await traceReference(await loadScene(house), { view: LIT_VIEW, sky: SKY });
    for (const setup of SETUPS) {
      console.log(setup.name);
      const page = {
        setup,
        code: await bundleSetup(setup),
        folder: `${folder}/baked`,
        view: LIT_VIEW,
      };
      await withEngine(chromium, page, async (call) => {
        const found = await faultsOf(call, reference);
        if (found.length) faults[setup.name] = found;
      });
    }
    assertEquals(faults, {});
  },
);
