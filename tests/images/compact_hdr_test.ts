import { assert, assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "@std/assert";
import {
  createImage,
  decodeCompactHdr,
  decodeCubeMap,
  decodeImage,
  encodeCompactHdr,
  encodeCubeMap,
  halfToFloat,
  type Image,
} from "../../images/mod.ts";
import { InputError } from "../../streams/input_error.ts";
import { seededRandom } from "../_random.ts";
import { paintAtlas } from "./_atlas.ts";
import { assertSurvivesDamage, noise, noisyCube } from "./_fixtures.ts";

/** The mean and the largest relative error. Black must stay black. */
function errors(actual: Image, expected: Image): { mean: number; most: number } {
  assertEquals(actual.data.length, expected.data.length);
  let sum = 0, count = 0, most = 0;
  expected.data.forEach((value: number, i: number) => {
    if (value === 0) return assert(actual.data[i] === 0, `value ${i} is not black`);
    const error = Math.abs(actual.data[i] / value - 1);
    sum += error;
    count++;
    most = Math.max(most, error);
  });
  return { mean: sum / count, most };
}

Deno.test("compact HDR keeps every value within 1%, at any size and brightness", async () => {
  for (const [width, height] of [[1, 1], [1, 9], [16, 1], [16, 16], [17, 33], [70, 5]]) {
    for (const brightness of [1e-20, 1e-3, 1, 1e5, 1e30]) {
      const image = createImage({ width, height }), random = seededRandom(width);
      image.data.set(image.data.map(() => random() < 0.2 ? 0 : brightness * 500 ** -random()));
      const file = encodeCompactHdr(image), { levels: [halves], scale } = decodeCompactHdr(file);
      const decoded = await decodeImage(file);
      assert(errors(decoded, image).most < 0.01, `${width}×${height} at ${brightness}`);
      const floats = Float32Array.from(new Float16Array(halves.buffer));
      assertEquals(Float32Array.from(halves, halfToFloat), floats);
      assertEquals(floats.filter((_, i) => i % 4 < 3).map((half) => half * scale), decoded.data);
      assert(floats.every((value, i) => i % 4 < 3 || value === 1));
      if (brightness === 1) assertEquals(scale, 1);
    }
  }
});

Deno.test("a compact cube map keeps its levels, and its sun when it is squeezed", async () => {
  const cube = noisyCube(32);
  cube.levels[0].data.set([50_000, 41_000, 33_000], 3 * 777);
  const back = await decodeCubeMap(await encodeCubeMap(cube, { format: "chdr" }));
  assertEquals(back.levels.length, 6);
  back.levels.forEach((level, i) => assert(errors(level, cube.levels[i]).mean < 0.005));

  const warnings: string[] = [];
  const file = encodeCompactHdr(cube, { maxBytes: 100, onWarning: (text) => warnings.push(text) });
  const squeezed = await decodeImage(file), { mean } = errors(squeezed, cube.levels[0]);
  assert(mean > 0.015 && mean < 0.019, `${mean}`);
  assertAlmostEquals(squeezed.data[3 * 777] / 50_000, 1, 0.003);
  assertEquals(warnings.map((text) => text.includes("would need an error above")), [true]);
});

Deno.test("a grainy lightmap fits the bits a texel of 1.5 MB at 2048², within 2%", async () => {
  const image = paintAtlas(384, 0.02), maxBytes = 1.5e6 * (384 / 2048) ** 2;
  const file = encodeCompactHdr(image, { maxBytes });
  assert(file.length <= maxBytes, `${file.length} bytes`);
  assert(errors(await decodeImage(file), image).mean < 0.02);
});

Deno.test("a dark corner beside a bright light has no bands", async () => {
  const image = createImage({ width: 512, height: 16 });
  image.data.set(image.data.map((_, i) => 1e-3 * (1 + Math.floor(i / 3) % 512 / 512)));
  image.data.fill(1e4, -3);
  const row = (await decodeImage(encodeCompactHdr(image, { maxBytes: 1 }))).data;
  const jumps = Array.from({ length: 380 }, (_, x) => Math.abs(row[3 * x + 3] / row[3 * x] - 1));
  assert(Math.max(...jumps) < 0.01, `${Math.max(...jumps)}`);
});

Deno.test("compact HDR clamps what is no light, and refuses bad options and files", async () => {
  const warnings: string[] = [];
  const odd = createImage({ width: 1, height: 1, data: [NaN, -1, 2] });
  const clamped = encodeCompactHdr(odd, { onWarning: (text) => warnings.push(text) });
  assertEquals([[...(await decodeImage(clamped)).data], warnings.length], [[0, 0, 2], 2]);
  assertThrows(() => encodeCompactHdr(odd, { maxError: 2 }), RangeError, "maxError");
  assertThrows(() => decodeCompactHdr(new TextEncoder().encode("<!doctype html><title>404")));

  const file = encodeCompactHdr(noise({ width: 9, height: 7 })), random = seededRandom(1);
  for (let length = 4; length < file.length; length += 7) {
    await assertRejects(() => decodeImage(file.subarray(0, length)), InputError, "truncated");
  }
  await assertRejects(() => decodeImage(file.with(4, 2)), InputError, "version 2");
  await assertRejects(() => decodeImage(file.with(60, ~file[60])), InputError, "damaged");
  for (let round = 0; round < 100; round++) await assertSurvivesDamage(file, random);
});

Deno.test("a compact file of version 1 opens", () => {
  const file = Uint8Array.from(
    atob(
      "Q0hEUgEBAQAFAAAABgAAAJ4AAAAUAEGM//6QwikjwayCE3aXIevzkxhzM0UWT6NXFYAIQYNmTCvlpyxKySCOp0jJ" +
        "cB0l3iWWNCA8id/YduzBTYrTtmblM+j4RyInAfCGNeNehcGWQXszbNWFcqmQgq7XayxhsEgCbTteUqW0ugrw0Vws" +
        "W7V0bEA53RhwjjReNQcF2+kYcCXsvZ9M1gA=",
    ),
    (character) => character.charCodeAt(0),
  );
  const expected = Array.from({ length: 5 * 6 * 3 }, (_, i) => i === 40 ? 900 : 1 + i * i % 7 / 3);
  const halves = decodeCompactHdr(file).levels[0].filter((_, i) => i % 4 < 3);
  expected.forEach((value, i) => assertAlmostEquals(halfToFloat(halves[i]) / value, 1, 0.01));
});
