import { assert, assertAlmostEquals, assertEquals, assertStringIncludes } from "@std/assert";
import type { Vec3 } from "../../geometry/mesh.ts";
import { convertImage } from "../../images/convert_image.ts";
import { cubeMapToImage } from "../../images/cube_layout.ts";
import { decodeCubeMap } from "../../images/decode_cube_map.ts";
import { decodeImage } from "../../images/decode_image.ts";
import { encodeCubeMap } from "../../images/encode_cube_map.ts";
import { encodeRadiance } from "../../images/encode_radiance.ts";
import type { FloatImage } from "../../images/image.ts";
import { panoramaToCubeMap } from "../../images/panorama_to_cube_map.ts";
import { brdfTable } from "../../lighting/brdf_table.ts";
import { evaluateSh } from "../../lighting/evaluate_sh.ts";
import { exportSh } from "../../lighting/export_sh.ts";
import { irradianceSh } from "../../lighting/irradiance_sh.ts";
import { projectSh } from "../../lighting/project_sh.ts";
import type { Sh } from "../../lighting/sh.ts";
import { gpuTest } from "../_gpu.ts";
import {
  assertAllClose,
  bruteForceGgx,
  cubeOf,
  directionOf,
  glow,
  panoramaOf,
  unit,
} from "../lighting/_environments.ts";

const LAMP = glow(unit([1, 2, -3]), 4);
const SKY = encodeRadiance(panoramaOf(48, (d) => LAMP(d).map((value) => value + 0.1) as Vec3));

/** Bakes an input, and gives all that came of it. */
async function bake(input: Uint8Array, flags: string) {
  const folder = await Deno.makeTempDir(), out = `${folder}/out`;
  try {
    await Deno.writeFile(`${folder}/input`, input);
    const command = ["run", "-qA", import.meta.resolve("../../cli/mod.ts"), "bake"];
    const args = [...command, `${folder}/input`, "--out", out, ...flags.split(" ")];
    const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
    const files: Record<string, Uint8Array> = {}, text = new TextDecoder();
    for (const { name } of await Array.fromAsync(Deno.readDir(out)).catch(() => [])) {
      files[name] = await Deno.readFile(`${out}/${name}`);
    }
    const json = (name: string) => JSON.parse(text.decode(files[name]));
    return { code, stdout: text.decode(stdout), stderr: text.decode(stderr), files, json };
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

async function levelsOf(file: Uint8Array): Promise<FloatImage[]> {
  return (await decodeCubeMap(file)).levels.map((level) => convertImage(level, "rgb32f"));
}

/** Bakes with `--prefilter`, and holds each file to what `prefilter.json` says of it. */
async function checkPrefilter(backend: string): Promise<void> {
  const { stdout, files, json } = await bake(SKY, `--prefilter --size 16 --backend ${backend}`);
  assertStringIncludes(stdout, `on ${backend}`);
  const manifest = json("prefilter.json"), levels = await levelsOf(files[manifest.levels[0].file]);
  const [diffuse] = await levelsOf(files[manifest.irradiance]), exact = bruteForceGgx(levels[0]);
  assertEquals(levels.map(({ width }) => width), [16, 8, 4]);
  for (const [i, { width, data }] of [...levels.slice(1), diffuse].entries()) {
    const { roughness = 1 } = manifest.levels[i + 1] ?? {};
    for (let texel = 0; texel < 6 * width * width; texel += 29) {
      const [red] = exact(directionOf(texel, width), roughness);
      assertAlmostEquals(data[3 * texel] / red, 1, 0.02);
    }
  }
  const table = convertImage(await decodeImage(files[manifest.brdf]), "rgb32f");
  assertAllClose(table.data, brdfTable().data, 1e-3);
  const sh = projectSh(await decodeImage(SKY) as FloatImage);
  assertAllClose(json("probes.json").probes[0].sh.flat(), sh.data, 1e-5);
}

Deno.test("--prefilter writes the chain, the irradiance and the table", () =>
  checkPrefilter("cpu"));

gpuTest("--prefilter writes the same on the gpu back end", () => checkPrefilter("gpu"));

Deno.test("a stream gives the decoded panorama's cube map, in either row order", async () => {
  const header = new TextEncoder().encode("#?RADIANCE\n\n+Y 16 +X 32\n");
  const pixels = Array.from(
    { length: 512 },
    (_, i) => [128 + i % 100, i % 251, i >> 1, 127 + i % 3],
  );
  const bottomUp = Uint8Array.from([...header, ...pixels.flat()]);
  for (const [file, size] of [[SKY, 16], [bottomUp, 7]] as const) {
    const { files } = await bake(file, `--size ${size}`);
    const expected = panoramaToCubeMap(await decodeImage(file), { size }).levels[0];
    assertAllClose((await levelsOf(files["cubemap.ktx2"]))[0].data, expected.data, 1e-3);
  }
});

Deno.test("--sh-only takes a cross or a container as a cube, and writes one file", async () => {
  const cube = cubeOf(8, LAMP);
  const cross = encodeRadiance(cubeMapToImage(cube, { layout: "horizontal-cross" }));
  for (const input of [cross, await encodeCubeMap(cube, { format: "dds" })]) {
    const { files, json } = await bake(input, "--sh-only --at 1,2,3 --backend cpu");
    const [{ position, sh }] = json("probes.json").probes;
    assertEquals([Object.keys(files), position], [["probes.json"], [1, 2, 3]]);
    assertAllClose(sh.flat(), projectSh(cube).data, 3e-3);
  }
});

Deno.test("--window, --engine and --bands shape the coefficients", async () => {
  const sun = encodeRadiance(panoramaOf(32, glow([0, 1, 0], 200)));
  const { json } = await bake(sun, "--sh-only --window --engine filament --bands 5");
  const shOf = (triples: Vec3[]): Sh => (
    { bands: Math.sqrt(triples.length), channels: 3, data: Float32Array.from(triples.flat()) }
  );
  const probe = shOf(json("probes.json").probes[0].sh), wide = shOf(json("sh.json").sh);
  assertEquals([probe.bands, wide.bands], [3, 5]);
  for (let angle = 0; angle < Math.PI; angle += 0.05) {
    const normal = [Math.sin(angle), Math.cos(angle), 0];
    for (const sh of [probe, wide]) assert(evaluateSh(irradianceSh(sh), normal)[0] >= 0);
  }
  const exported = json("probes.filament.json").probes[0].sh;
  assertAllClose(exported.flat(), exportSh(probe, "filament").flat(), 1e-7);
});

Deno.test("--engine writes the cube map for the engine's own loader", async () => {
  const sky = encodeRadiance(panoramaOf(32, () => [1, 2, 3]));
  const { files } = await bake(sky, "--size 8 --engine model-viewer");
  assertEquals(Object.keys(files).filter((name) => name.includes("model-viewer")), [
    "environment.model-viewer.hdr",
  ]);
  assertAllClose((await decodeImage(files["environment.model-viewer.hdr"])).data.slice(0, 3), [
    1,
    2,
    3,
  ], 0.02);
});

Deno.test("a picture format gets a file for each level, and a table in linear bytes", async () => {
  const flags = "--prefilter --size 8 --format png --roughness 0,0.4 --backend cpu";
  const { files, json } = await bake(SKY, flags);
  assertEquals(json("prefilter.json").levels, [
    { file: "cubemap.png", size: 8, roughness: 0 },
    { file: "cubemap.1.png", size: 4, roughness: 0.4 },
  ]);
  assertEquals((await decodeImage(files["cubemap.1.png"])).width, 16);
  const bytes = convertImage(await decodeImage(files["brdf.png"]), "rgb8").data;
  assertAllClose(bytes, brdfTable().data.map((value) => 255 * value), 0.51);
});

Deno.test("bad input and bad usage are told apart, and write nothing", async () => {
  const cases: [Uint8Array, string, number, string][] = [
    [SKY.subarray(0, SKY.length - 99), "--sh-only", 1, "truncated"],
    [SKY.subarray(0, 25), "--size 4", 1, "truncated"],
    [SKY, "--grid 2,2,2", 2, "--grid is for a scene"],
    [SKY, "--at 0,0,0 --at 1,1,1", 2, "one probe"],
    [SKY, "--roughness 0,1", 2, "needs --prefilter"],
    [SKY, "--prefilter --size 2 --roughness 0,0.5,1", 2, "at most 2"],
  ];
  await Promise.all(cases.map(async ([input, flags, expectedCode, message]) => {
    const { code, stderr, files } = await bake(input, flags);
    assertEquals([code, files], [expectedCode, {}], stderr);
    assertStringIncludes(stderr, message);
  }));
});
