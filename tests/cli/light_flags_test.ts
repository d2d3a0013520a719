import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { UsageError } from "../../cli/_command.ts";
import { lightSource } from "../../cli/_light_flags.ts";
import { folderTest, runTask } from "./_run_task.ts";

const Y00 = Math.sqrt(4 * Math.PI);
const FILES = {
  // A wide floor of an exporter whose up is Z. It reflects 80%.
  "floor.obj": "v -999 -999 0\nv 999 -999 0\nv 999 999 0\nv -999 999 0\nf 1 2 3 4",
};

async function bake(folder: string, flags: string): Promise<number[][]> {
  const line = `bake floor.obj --at 0,1,0 --size 8 --backend cpu --threads 1 ${flags}`;
  assertEquals((await runTask(folder, line.split(" "))).code, 0);
  return JSON.parse(Deno.readTextFileSync(`${folder}/baked/probes.json`)).probes[0].sh;
}

Deno.test("CSS colours are sRGB, and anything else is a file", async () => {
  for (const sky of ["#87CEEB", "SkyBlue", "rgb(135, 206, 235)"]) {
    const found = (await lightSource({ sky })).sky as number[];
    [0.2423, 0.6172, 0.8308].forEach((value, i) => assertAlmostEquals(found[i], value, 1e-4));
  }
  assertEquals((await lightSource({ sky: "#f00" })).sky, [1, 0, 0]);
  assertEquals((await lightSource({ sky: "constructor" })).files, ["constructor"]);
  await assertRejects(() => lightSource({ sky: "#12345" }), UsageError, "#rrggbb");
});

folderTest("--sun lights a floor that --up has laid flat", FILES, async (folder: string) => {
  const sh = await bake(folder, "--up z --sun 90,30,1000");
  // The lower half of the view has the radiance ρ E sin(elevation) / π.
  assertAlmostEquals(sh[0][0] / Y00, 0.8 * 500 / Math.PI / 2, 0.5);
  assertAlmostEquals(sh[1][0] / sh[0][0], -Math.sqrt(3) / 2, 0.02);
  const { sun, up } = JSON.parse(Deno.readTextFileSync(`${folder}/baked/bake.json`));
  assertEquals([sun, up], [[90, 30, 1000], "z"]);
  // East is +X, the fourth coefficient.
  const direct = await bake(folder, "--up z --sun 90,30,1000 --bounces 0 --direct");
  assertAlmostEquals(direct[3][0] / direct[1][0], Math.sqrt(3), 0.01);
  assertAlmostEquals(direct[2][0], 0, 0.01);
});

folderTest(
  "--sky daylight is blue, and brightest towards the sun",
  FILES,
  async (folder: string) => {
    const [[red, , blue], , south] = await bake(
      folder,
      "--up z --sky daylight --sun 180,30,3 --bounces 0",
    );
    assert(blue > 1.2 * red && south[1] > 0.1 * red && blue < 1, `${[red, blue, south]}`);
    assertEquals(JSON.parse(Deno.readTextFileSync(`${folder}/baked/bake.json`)).sky, "daylight");
  },
);
