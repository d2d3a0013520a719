import { assertEquals, assertRejects } from "@std/assert";
import * as ktx from "npm:ktx-parse@2.0.0";
import { decodeTexture } from "../../images/decode_texture.ts";
import { convertImage, decodeImage, encodeImage, type Image } from "../../images/mod.ts";
import { InputError } from "../../streams/input_error.ts";
import { seededRandom } from "../_random.ts";
import { encodeBasis, transcodeBasis } from "./_basis.ts";
import { assertSurvivesDamage, blotches, noise } from "./_fixtures.ts";

const rgba = (image: Image) => [...convertImage(image, "rgba8").data];

/** Blotches over noise, with a flat band that makes long runs. */
function picture(format: "gray8" | "rgb8" | "rgba8", width = 150): Image {
  const image = blotches({ width, height: 61 }, format), { data } = image;
  data.set(noise({ width, height: 9 }, format).data);
  data.fill(90, data.length / 2);
  return image;
}

const CODINGS = {
  ETC1S: { isUASTC: false, qualityLevel: 200, compressionLevel: 1 },
  UASTC: { isUASTC: true, needSupercompression: false },
  "UASTC with Zstandard": { isUASTC: true, needSupercompression: true },
};

for (const [name, coding] of Object.entries(CODINGS)) {
  Deno.test(`${name} gives the transcoder's bytes, in every level and face`, async () => {
    const cube = [1, 2, 3, 4, 5, 6].map((n) => {
      const face = blotches({ width: 12, height: 12 }, "rgb8");
      return face.data.fill(40 * n, 0, 100), face;
    });
    for (const faces of [[picture("rgb8")], [picture("rgba8", 43)], [picture("gray8", 40)], cube]) {
      const file = await encodeBasis(faces, { ...coding, generateMipmap: true });
      const { levels } = await decodeTexture(file, {});
      assertEquals(levels[0].format, faces[0].format === "rgba8" ? "rgba8" : "rgb8");
      assertEquals([levels[0].depth, levels.at(-1)!.width], [faces.length, 1]);
      for (const [i, level] of levels.entries()) {
        assertEquals(rgba(level), await transcodeBasis(file, i));
      }
    }
  });

  Deno.test(`${name}, cut or changed, gives an InputError or an image`, async () => {
    const file = await encodeBasis([noise({ width: 9, height: 8 }, "rgba8")], coding);
    for (let length = 1; length < file.length; length += 3) {
      await assertRejects(() => decodeImage(file.subarray(0, length)), InputError, "truncated");
    }
    const random = seededRandom(2);
    for (let round = 0; round < 200; round++) await assertSurvivesDamage(file, random);
  });
}

Deno.test("random UASTC blocks of every mode and pattern decode as the transcoder's do", async () => {
  const file = await encodeBasis([noise({ width: 4, height: 4 }, "rgba8")], CODINGS.UASTC);
  const block = file.subarray(-16), random = seededRandom(3);
  for (let round = 0; round < 8000; round++) {
    block.set(block.map(() => 256 * random()));
    const ours = await decodeImage(file).then(rgba, () => undefined);
    assertEquals(ours, await transcodeBasis(file), `block ${block}`);
  }
});

Deno.test("KTXswizzle is applied, and two channels are grey with alpha only by it", async () => {
  const read = async (vkFormat: number, texel: Uint8Array | Float32Array, swizzle?: string) => {
    const file = ktx.read(await encodeImage(noise({ width: 1, height: 1 }), { format: "ktx2" }));
    file.vkFormat = vkFormat as typeof file.vkFormat;
    file.levels[0].levelData = new Uint8Array(texel.buffer as ArrayBuffer);
    if (swizzle) file.keyValue.KTXswizzle = swizzle;
    const { format, data } = await decodeImage(ktx.write(file));
    return [format, ...data];
  };
  const bytes = (...values: number[]) => Uint8Array.from(values);
  assertEquals(await read(22, bytes(10, 20), "rrrg"), ["grayAlpha8", 10, 20]);
  assertEquals(await read(16, bytes(10, 20)), ["rgb8", 10, 20, 0]);
  assertEquals(await read(103, Float32Array.of(3, 0.5), "rrrg"), ["rgba32f", 3, 3, 3, 0.5]);
  assertEquals(await read(9, bytes(10), "111r"), ["grayAlpha8", 255, 10]);
  assertEquals(await read(9, bytes(10), "rgba"), ["gray8", 10]);
  assertEquals(await read(9, bytes(10), "r001"), ["rgb8", 10, 0, 0]);
  assertEquals(await read(43, bytes(1, 2, 3, 4), "bgr1"), ["rgb8", 3, 2, 1]);
  assertEquals(await read(44, bytes(1, 2, 3, 4), "agrr"), ["rgba8", 4, 2, 3, 3]);
});
