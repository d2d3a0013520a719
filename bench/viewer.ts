// How long Sponza takes to open: from starting `view` to the first picture, and to the sharp one.
import { withChromium } from "../tests/_browser.ts";
import { findProgram } from "../tests/_optional.ts";
import { runTask } from "../tests/cli/_run_task.ts";
import { startViewer } from "../tests/cli/_start_viewer.ts";
import { dataFolder } from "./_harness.ts";

const ROUNDS = 3, WINDOW = { viewport: { width: 1280, height: 720 } };
const QUICK = "--grid 8,4,5 --size 64 --samples 4 --directions 256 --backend cpu".split(" ");

const folder = Deno.makeTempDirSync(), data = Deno.realPathSync(dataFolder());
const sky = ["--sky", `${data}/lighting/sunset.hdr`];
const { code, stderr } = await runTask(folder, [
  "bake",
  `${data}/real/sponza.glb`,
  ...sky,
  ...QUICK,
]);
if (code) throw new Error(stderr);

const rounds: number[][] = [];
for (let round = 0; round < ROUNDS; round++) {
  // A new browser has no compiled shaders or scripts to reuse.
  await withChromium(findProgram("chromium")!, async (chromium) => {
    const { page } = await chromium.open("about:blank", WINDOW), start = performance.now();
    await using viewer = await startViewer(folder);
    const times = [performance.now() - start];
    await page.goto(viewer.url);
    for (const state of ["[data-frames]", "[data-state=drawn]"]) {
      await page.waitForSelector(`body${state}`, { timeout: 0 });
      times.push(performance.now() - start);
    }
    rounds.push(times);
  });
}
Deno.removeSync(folder, { recursive: true });

["the address is printed", "the first picture", "the sharp picture"].forEach((what, step) => {
  const median = rounds.map((times) => times[step]).sort((a, b) => a - b)[ROUNDS >> 1];
  console.log(`Sponza, until ${what}: ${(median / 1000).toFixed(1)} s`);
});
console.log("  Chromium draws in software, at 1280 × 720");
