import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { fileURLToPath } from "node:url";
import { cubeTexelAt, decodeCubeMap, imageFormatInfo } from "../../images/mod.ts";
import { gpuTest } from "../_gpu.ts";

/** Runs an example, and gives the three numbers that end each line that has them. */
async function runExample(name: string, ...rest: string[]): Promise<number[][]> {
  const path = fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));
  const args = ["run", "--quiet", "--allow-write", path, ...rest];
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  assert(success, new TextDecoder().decode(stderr));
  return [...new TextDecoder().decode(stdout).matchAll(/: (\S+) (\S+) (\S+)$/gm)]
    .map((match) => match.slice(1).map(Number));
}

gpuTest("the hand-written pipeline has its red panel at +X", async () => {
  const folder = await Deno.makeTempDir();
  try {
    const [west, middle, east] = await runExample("capture_pipeline.ts", folder);
    assert(west[0] < middle[0] && middle[0] < east[0]);
    const { size, levels } = await decodeCubeMap(await Deno.readFile(`${folder}/ring.ktx2`));
    const { x, y } = cubeTexelAt([1, 0, 0], size), { channels } = imageFormatInfo(levels[0].format);
    const at = channels * (y * size + x);
    [1, 1 / 16, 1 / 16].forEach((value, i) =>
      assertAlmostEquals(levels[0].data[at + i], value, 0.01)
    );
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});

gpuTest("the three.js example finds the irradiance of its lamps", async () => {
  const lamps = [[3, 0, 1], [0, 3, 0], [-1, -1, 3]];
  const found = await runExample("three_cube_to_sh.ts");
  assertEquals(found.length, 3);
  for (const [axis, light] of found.entries()) {
    // A sphere of radius 1 at a distance d gives π cos θ / d² times its radiance.
    const lamp = lamps[axis], share = Math.PI * lamp[axis] / Math.hypot(...lamp) ** 3;
    assertAlmostEquals(light[axis], 0.1 * Math.PI + 3.9 * share, 0.1);
  }
});
