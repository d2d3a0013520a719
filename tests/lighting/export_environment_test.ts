import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { decode } from "npm:fast-png@8.0.0";
import { createImage, decodeImage, exportEnvironment } from "../../mod.ts";

function evenCube(light: number) {
  const faces = createImage({ width: 12, height: 12, depth: 6 });
  faces.data.fill(light);
  return { size: 12, levels: [faces] };
}

/** The first red of each engine's file, by the engine's own formula. */
const FIRST_RED = {
  three: async (bytes: Uint8Array) => (await decodeImage(bytes)).data[0],
  playcanvas(bytes: Uint8Array) {
    const [red, , , alpha] = decode(bytes).data;
    return (red / 255 * (8 - 7 * alpha / 255)) ** 2;
  },
  babylon(bytes: Uint8Array) {
    const end = bytes.indexOf(0),
      manifest = JSON.parse(new TextDecoder().decode(bytes.subarray(8, end)));
    assertEquals([manifest.width, manifest.specular.mipmaps.length], [128, 48]);
    const { position, length } = manifest.specular.mipmaps.at(-1);
    const [red, , , alpha] =
      decode(bytes.slice(end + 1 + position, end + 1 + position + length)).data;
    const light = (red / 255) ** 2.2 * 255 / alpha;
    assertAlmostEquals(manifest.irradiance.yy[0] / light, 1, 0.01);
    return light;
  },
};

for (const engine of ["three", "babylon", "playcanvas"] as const) {
  Deno.test(`the file for ${engine} holds any daylight, by its intensity`, async () => {
    for (const light of [0.4, 50, 2e5]) {
      const onWarning = (text: string) => assert(false, text);
      const { bytes, intensity } = await exportEnvironment(evenCube(light), { engine, onWarning });
      assertEquals(intensity === 1, light < 60);
      assertAlmostEquals(intensity * await FIRST_RED[engine](bytes) / light, 1, 0.01);
    }
  });
}

Deno.test("a clipped sun gives a warning, and an unknown engine an error", async () => {
  const cube = evenCube(0.5), warnings: string[] = [];
  cube.levels[0].data.fill(1000, 0, 3);
  const onWarning = (text: string) => warnings.push(text);
  assertEquals((await exportEnvironment(cube, { engine: "playcanvas", onWarning })).intensity, 1);
  assertEquals(warnings.map((text) => text.includes("clipped at 64")), [true]);
  await assertRejects(() => exportEnvironment(cube, { engine: "unity" as "three" }), RangeError);
});
