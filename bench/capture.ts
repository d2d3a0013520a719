// Captures: many positions against as many calls, projection against three.js, and memory.
// One part runs alone if it is named: batch, projection or memory.
import { composeMatrix, type Vec3 } from "../geometry/mod.ts";
import { captureSh, captureShMany, createSceneRenderer, requestGpuDevice } from "../gpu/mod.ts";
import { type Geometry, Light, Scene, Shape } from "../scene/mod.ts";
import { withChromium } from "../tests/_browser.ts";
import { findProgram } from "../tests/_optional.ts";
import { race, report } from "./_harness.ts";

const device = await requestGpuDevice().catch((error) => {
  console.log(`Skipped. ${error.message}`);
  Deno.exit();
});

// A room with a lamp and eight crates.
const crate: Geometry = { type: "box", size: [1, 1, 1] };
const scene = new Scene().add(
  new Shape({ geometry: { type: "box", size: [12, 4, 12] } }),
  new Light({ intensity: 20, matrix: composeMatrix({ translation: [0, 1.5, 0] }) }),
);
for (let i = 0; i < 8; i++) {
  const matrix = composeMatrix({ translation: [4 * Math.cos(i), -1.5, 4 * Math.sin(i)] });
  scene.add(new Shape({ geometry: crate, matrix, material: { baseColor: [i / 8, 0.5, 0.2] } }));
}
const render = createSceneRenderer(scene, { device });
const grid = Array.from({ length: 256 }, (_, i): Vec3 => [i % 16 / 2 - 4, 0, (i >> 4) / 2 - 4]);

const parts: Record<string, () => Promise<void>> = {
  async batch() {
    for (const size of [16, 32]) {
      await captureSh(render, { device, size, at: grid[0] });
      const oneByOne = async () => {
        for (const at of grid) await captureSh(render, { device, size, at });
      };
      const together = () => captureShMany(render, { device, size, at: grid });
      const [ours, theirs] = await race([together, oneByOne], 2);
      report(`SH at 256 positions, faces of ${size}²`, { ours, theirs, peer: "256 calls of one" });
    }
  },

  async projection() {
    const title = "SH of six 256² faces", peer = "three.js LightProbeGenerator";
    const [ours, theirs] = await (await import("./_three_probe.ts")).raceProjections();
    report(`${title}, in Deno`, { ours, theirs, peer });
    const path = findProgram("chromium");
    if (!path) return console.log("Skipped in a browser: apt-get install chromium");
    await withChromium(path, async (chromium) => {
      const tab = await chromium.load(new URL("_three_probe.ts", import.meta.url));
      const [ours, onGpu, onGl] = await tab.call<number[]>("raceProjections");
      report(`${title}, in Chromium`, { ours, theirs: onGpu, peer: `${peer} on WebGPU` });
      report(`${title}, in Chromium`, { ours, theirs: onGl, peer: `${peer} on WebGL` });
    });
  },

  async memory() {
    const mebibytes: string[] = [];
    for (let i = 1; i <= 1250; i++) {
      await captureSh(render, { device, at: grid[i % 256] });
      if (i % 250) continue;
      Reflect.get(globalThis, "gc")?.();
      mebibytes.push((Deno.memoryUsage().rss / 2 ** 20).toFixed(1));
    }
    console.log(`Resident MiB after each 250 captures in a row: ${mebibytes.join(", ")}`);
  },
};

for (const name of Deno.args.length ? Deno.args : Object.keys(parts)) await parts[name]();
render.dispose();
device.destroy();
