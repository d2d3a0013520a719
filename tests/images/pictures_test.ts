import { assertEquals, assertRejects } from "@std/assert";
import { constants, crc32, deflateSync } from "node:zlib";
import * as fastPng from "npm:fast-png@8.0.0";
import {
  convertImage,
  createImage,
  decodeImage,
  encodePfm,
  encodePng,
  resizeImage,
  toLinearImage,
  toSrgbImage,
} from "../../images/mod.ts";
import { InputError } from "../../streams/input_error.ts";
import { seededRandom } from "../_random.ts";
import { assertClose, assertSurvivesDamage, bytes, noise, peerTest } from "./_fixtures.ts";

const SIZE = { width: 21, height: 13 };

Deno.test("fast-png and we read each other's PNG, at 8 and 16 bits", async () => {
  for (const [index, format] of (["gray8", "grayAlpha8", "rgb8", "rgba8"] as const).entries()) {
    const image = noise(SIZE, format), channels = index + 1;
    assertEquals(fastPng.decode(await encodePng(image), { checkCrc: true }).data, image.data);
    assertEquals(
      await decodeImage(fastPng.encode({ ...SIZE, channels, data: image.data as Uint8Array })),
      image,
    );
    const wide = Uint16Array.from(image.data, (byte) => 257 * byte);
    const file = fastPng.encode({ ...SIZE, channels, depth: 16, data: wide });
    const light = await decodeImage(file), stored = await decodeImage(file, { linearize: false });
    assertClose(stored.data, convertImage(image, stored.format).data, 1e-6);
    assertClose(light.data, toLinearImage(image).data, 1e-6);
    if (channels !== 2) {
      assertEquals(fastPng.decode(await encodePng(light, { bits: 16 })).data, wide);
    }
  }
});

peerTest(
  "ImageMagick's PNG of every type, depth and interlacing",
  "convert",
  async ({ write, read, run }) => {
    write(
      "source.png",
      await encodePng(resizeImage(noise({ width: 5, height: 4 }, "rgba8"), SIZE)),
    );
    const gray = (bits: number) =>
      `-alpha off -colorspace Gray -depth ${bits} -define png:color-type=0 -define png:bit-depth=${bits}`;
    for (
      const args of [
        ...[1, 2, 4, 8, 16].map(gray),
        `${gray(2)} -transparent #555555`,
        "-alpha off -colors 3 -define png:color-type=3 -define png:bit-depth=2",
        "-colors 40 -type PaletteAlpha",
        "-alpha off -posterize 2 -transparent white -define png:color-type=2",
        "-define png:bit-depth=16",
        ...[1, 2, 3, 4].map((filter) => `-quality 9${filter}`),
        "-resize 1x1!",
      ]
    ) {
      for (const interlace of ["None", "PNG"]) {
        run(
          `source.png ${args} -interlace ${interlace} -write theirs.png +delete theirs.png -depth 8 rgba:raw`,
        );
        const image = toSrgbImage(await decodeImage(read("theirs.png")));
        assertClose(
          convertImage(image, "rgba8").data,
          read("raw"),
          args.includes("16") ? 1 : 0,
          args,
        );
      }
    }
  },
);

/** A grey PNG of one row, from its compressed data and any further chunks. */
function pngOfRow(width: number, bits: number, ...chunks: [string, Uint8Array][]): Uint8Array {
  const word = (n: number) => [n >> 24, n >> 16, n >> 8, n];
  const header = bytes(word(width), word(1), [bits, 0, 0, 0, 0]);
  const framed = [["IHDR", header] as const, ...chunks, ["IEND", bytes()] as const]
    .map(([type, body]) => bytes(word(body.length), type, body, word(crc32(bytes(type, body)))));
  return bytes("\x89PNG\r\n\x1a\n", ...framed);
}

Deno.test("every kind of deflate block is inflated, and a cut or changed one is safe", async () => {
  const random = seededRandom(5), { Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE } = constants;
  const settings = [{ level: 0 }, { level: 1, memLevel: 1 }, { level: 9 }];
  for (const width of [1, 17, 300, 70_000]) {
    // Rare bytes get long codes, and copies come from every distance.
    const row = new Uint8Array(1 + width);
    for (let i = 1; i <= width;) {
      const distance = Math.ceil(random() ** 4 * Math.min(i, 32_000));
      let length = random() < 0.1 ? Math.floor(random() ** 4 * 400) : 0;
      for (; length > 0; length--, i++) row[i] = row[i - distance];
      row[i++] = -4 * Math.log(random() * random()) / (random() < 0.002 ? 0.1 : 1);
    }
    const image = createImage({ width, height: 1, format: "gray8", data: row.slice(1) });
    for (
      const options of [
        ...settings,
        ...[Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE].map((strategy) => ({ strategy })),
      ]
    ) {
      const packed = deflateSync(row, options);
      assertEquals(await decodeImage(pngOfRow(width, 8, ["IDAT", packed])), image);
      if (width !== 300) continue;
      for (let length = 2; length < packed.length - 8; length += 5) {
        const cut = pngOfRow(width, 8, ["IDAT", packed.subarray(0, length)]);
        await assertRejects(() => decodeImage(cut), InputError, "truncated");
        const changed = Uint8Array.from(packed).fill(256 * random(), length, length + 1);
        await assertSurvivesDamage(pngOfRow(width, 8, ["IDAT", changed]), () => 1);
      }
    }
  }
});

Deno.test("a PNG's gamma counts, unless it is to be ignored as glTF demands", async () => {
  const file = pngOfRow(1, 16, ["gAMA", bytes([0, 1, 0x86, 0xa0])], [
    "IDAT",
    deflateSync(bytes([0, 128, 0])),
  ]);
  assertClose((await decodeImage(file)).data, [0.5], 1e-4);
  assertClose((await decodeImage(file, { ignoreColorSpace: true })).data, [0.214], 1e-4);
});

Deno.test("a PNG with a changed byte fails its checksum", async () => {
  const file = await encodePng(noise(SIZE, "rgb8"));
  file[100] ^= 1;
  await assertRejects(() => decodeImage(file), InputError, "IDAT is damaged");
});

peerTest(
  "ImageMagick's JPEG: baseline, progressive, grey and CMYK",
  "convert",
  async ({ write, read, run }) => {
    write(
      "source.png",
      await encodePng(
        resizeImage(noise({ width: 3, height: 2 }, "rgb8"), { width: 90, height: 61 }),
      ),
    );
    for (
      const args of [
        "-sampling-factor 1x1",
        "-sampling-factor 2x2",
        "-interlace JPEG",
        "-colorspace Gray",
        "-colorspace CMYK",
      ]
    ) {
      run(`source.png ${args} theirs.jpg`);
      run("theirs.jpg -colorspace sRGB -depth 8 rgb:raw");
      const file = read("theirs.jpg"), image = await decodeImage(file);
      assertEquals(image.format, args.endsWith("Gray") ? "gray8" : "rgb8");
      assertClose(convertImage(image, "rgb8").data, read("raw"), 8, args);
      for (const length of [10, 200, file.length - 20]) {
        await assertRejects(() => decodeImage(file.subarray(0, length)), InputError, "truncated");
      }
      await assertRejects(() => decodeImage(file, { maxPixels: 99 }), InputError, "maxPixels");
    }
  },
);

Deno.test("PFM is read and written in both byte orders, from the bottom row up", async () => {
  const big = bytes("Pf\n1 2\n1.0\n", [0x3f, 0x80, 0, 0, 0x40, 0, 0, 0x20]);
  const little = bytes("Pf\n1 2\n-1.0\n", [0, 0, 0x80, 0x3f, 0x20, 0, 0, 0x40]);
  const image = await decodeImage(big);
  assertEquals([...image.data], [2 + 2 ** -17, 1]);
  assertEquals(await decodeImage(little), image);
  assertEquals(
    await decodeImage(bytes("Pf\r\n# note\r\n1  2\r\n-1e0\r\n", little.slice(-8))),
    image,
  );
  assertEquals([encodePfm(image), encodePfm(image, { littleEndian: false })], [little, big]);
});
