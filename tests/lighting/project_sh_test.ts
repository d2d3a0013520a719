import { assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { createImage } from "../../images/create_image.ts";
import { decodeImage } from "../../images/decode_image.ts";
import type { FloatImage } from "../../images/image.ts";
import { panoramaToCubeMap } from "../../images/panorama_to_cube_map.ts";
import { evaluateSh } from "../../lighting/evaluate_sh.ts";
import { projectRadianceSh } from "../../lighting/project_radiance_sh.ts";
import { projectSh } from "../../lighting/project_sh.ts";
import type { Sh } from "../../lighting/sh.ts";
import { shBasis } from "../../lighting/sh_basis.ts";
import { InputError } from "../../streams/input_error.ts";
import { seededRandom } from "../_random.ts";
import {
  assertAllClose,
  cubeOf,
  directionOf,
  panoramaDirection,
  panoramaOf,
  solidAngleOf,
} from "./_environments.ts";

const streamOf = (bytes: Uint8Array) => new Response(bytes.slice()).body!;

/** A flat Radiance file of random pixels, `first` by `second` in the order of its size line. */
function randomRadiance(sizeLine: string, pixels: number, space = "rgbe"): Uint8Array {
  const random = seededRandom(pixels);
  const header = new TextEncoder().encode(
    `#?RADIANCE\nFORMAT=32-bit_rle_${space}\n\n${sizeLine}\n`,
  );
  const pixel = () => [128 + 127 * random(), 255 * random(), 255 * random(), 125 + 6 * random()];
  const body = Array.from({ length: pixels }, (_, i) => i % 7 ? pixel() : [9, 9, 9, 0]).flat();
  return Uint8Array.from([...header, ...body]);
}

Deno.test("a cube is the plain sum over its texels, at odd and even sizes", () => {
  const random = seededRandom(1);
  for (const size of [1, 2, 5, 8]) {
    const cube = cubeOf(size, () => [random(), random(), random()]);
    const expected = new Float64Array(3 * 256);
    cube.levels[0].data.forEach((value, at) => {
      const texel = Math.floor(at / 3), light = value * solidAngleOf(texel, size);
      shBasis(directionOf(texel, size), { bands: 16 })
        .forEach((basis, i) => expected[3 * i + at % 3] += light * basis);
    });
    assertAllClose(projectSh(cube, { bands: 16 }).data, expected, 1e-6, `size ${size}`);
  }
});

Deno.test("a function of 16 bands comes back from a panorama", () => {
  const random = seededRandom(2);
  const sh: Sh = { bands: 16, channels: 3, data: new Float32Array(768).map(() => random() - 0.5) };
  const panorama = panoramaOf(128, (direction) => evaluateSh(sh, direction));
  assertAllClose(projectSh(panorama, { bands: 16 }).data, sh.data, 0.01);
});

Deno.test("an even panorama of any shape and format has only its first coefficient", () => {
  const expected = new Float32Array(256).fill(2 * Math.sqrt(4 * Math.PI), 0, 1);
  for (const [width, height] of [[1, 1], [2, 1], [7, 3], [5, 40], [4001, 2]]) {
    for (const format of ["gray32f", "rgb32f", "rgba32f"] as const) {
      const panorama = createImage({ width, height, format });
      panorama.data.fill(1);
      const { data } = projectSh(panorama, { bands: 16, channels: 1, scale: 2 });
      assertAllClose(data, expected, 2e-5, `${width}×${height} ${format}`);
    }
  }
});

Deno.test("a one-pixel sun keeps its energy, hue and place at every cube size", () => {
  for (const [x, y] of [[77, 31], [0, 0], [255, 64], [32, 39]]) {
    const panorama = createImage({ width: 256, height: 128 }), color = [9e6, 6e6, 2e6];
    panorama.data.set(color, 3 * (y * 256 + x));
    const ring = Math.cos(Math.PI * y / 128) - Math.cos(Math.PI * (y + 1) / 128);
    const light = color.map((value) => value * ring * 2 * Math.PI / 256);
    const expected = [...shBasis(panoramaDirection(x, y, 128))]
      .flatMap((basis) => light.map((value) => value * basis));
    assertAllClose(projectSh(panorama).data, expected, 0.02 * expected[0]);
    for (const size of [1, 2, 7, 16, 64, 100]) {
      const { data } = projectSh(panoramaToCubeMap(panorama, { size }));
      for (const c of [0, 1, 2]) assertAlmostEquals(data[c] / expected[c], 1, 5e-3, `size ${size}`);
      if (size >= 64) assertAllClose(data, expected, 0.06 * expected[0]);
    }
  }
});

Deno.test("a stream gives what the decoded picture does, in all eight orientations", async () => {
  const files = ["-+", "--", "++", "+-"].flatMap(([y, x]) => [
    randomRadiance(`${y}Y 5 ${x}X 7`, 35),
    randomRadiance(`${x}X 6 ${y}Y 3`, 18),
  ]);
  for (const file of [...files, randomRadiance("-Y 3 +X 6", 18, "xyze")]) {
    let progress = 0;
    const onProgress = (fraction: number) => progress = fraction;
    const sh = await projectRadianceSh(streamOf(file), { bands: 5, onProgress });
    const expected = projectSh(await decodeImage(file) as FloatImage, { bands: 5 });
    assertAllClose(sh.data, expected.data, 1e-5);
    assertEquals(progress, 1);
  }
});

Deno.test("bad sources are refused", async () => {
  const cut = streamOf(randomRadiance("-Y 4 +X 4", 15));
  await assertRejects(() => projectRadianceSh(cut, { file: "sky.hdr" }), InputError, "sky.hdr");
  await assertRejects(
    () => projectRadianceSh(streamOf(randomRadiance("-Y 0 +X 4", 0))),
    InputError,
  );
  const bytes = createImage({ width: 2, height: 1, format: "rgb8" });
  assertThrows(() => projectSh(bytes as unknown as FloatImage), TypeError, "rgb8");
  const volume = createImage({ width: 2, height: 2, depth: 3 });
  assertThrows(() => projectSh(volume), RangeError, "2×2×3");
  assertThrows(() => projectSh({ ...volume, depth: 6 }), RangeError, "36 numbers");
});
