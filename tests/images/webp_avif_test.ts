import { assertEquals, assertRejects } from "@std/assert";
import {
  convertImage,
  createImage,
  decodeImage,
  detectImageType,
  encodePng,
} from "../../images/mod.ts";
import { InputError } from "../../streams/input_error.ts";
import { seededRandom } from "../_random.ts";
import { assertClose, assertSurvivesDamage, blotches, noise, peerTest } from "./_fixtures.ts";

const SIZE = { width: 37, height: 21 };

/** Asserts that a file which is cut, too large or changed gives only our own errors. */
async function assertGuarded(file: Uint8Array): Promise<void> {
  for (let length = 1; length < file.length - 1; length += 7) {
    await assertRejects(() => decodeImage(file.subarray(0, length)), InputError, "truncated");
  }
  await assertRejects(() => decodeImage(file, { maxPixels: 99 }), InputError, "maxPixels");
  const random = seededRandom(1);
  for (let round = 0; round < 40; round++) await assertSurvivesDamage(file, random);
}

peerTest("WebP, lossless and lossy, with and without alpha", "cwebp", async (shop) => {
  for (const format of ["rgb8", "rgba8"] as const) {
    const image = noise(SIZE, format);
    shop.write("in.png", await encodePng(image));
    shop.run("-lossless -exact in.png -o exact.webp");
    assertEquals(detectImageType(shop.read("exact.webp").subarray(0, 16)), "webp");
    assertEquals(await decodeImage(shop.read("exact.webp")), image);

    shop.run("-q 70 in.png -o lossy.webp");
    shop.run("lossy.webp -o theirs.png", "dwebp");
    const file = shop.read("lossy.webp");
    assertEquals(await decodeImage(file), await decodeImage(shop.read("theirs.png")));
    await assertGuarded(file);
  }
  assertEquals(globalThis.location, undefined);
});

peerTest("an animated WebP gives its first frame, in its place", "cwebp", async (shop) => {
  const red = createImage({ width: 1, height: 1, format: "rgb8", data: [200, 0, 0] });
  shop.write("red.png", await encodePng(red));
  shop.write("next.png", await encodePng(noise({ width: 3, height: 1 }, "rgb8")));
  for (const name of ["red", "next"]) shop.run(`-lossless ${name}.png -o ${name}.webp`);
  shop.run("-frame red.webp +9+2+0 -frame next.webp +9+0+0 -o both.webp", "webpmux");
  const { data } = await decodeImage(shop.read("both.webp"));
  assertEquals([...data], [0, 0, 0, 0, 0, 0, 0, 0, 200, 0, 0, 255]);
});

peerTest("AVIF of each depth and subsampling, with and without alpha", "avifenc", async (shop) => {
  for (const format of ["rgb8", "rgba8"] as const) {
    const image = blotches(SIZE, format);
    shop.write("in.png", await encodePng(image));
    shop.run("-s 10 --lossless in.png exact.avif");
    assertEquals(detectImageType(shop.read("exact.avif").subarray(0, 16)), "avif");
    assertEquals(await decodeImage(shop.read("exact.avif")), image);
    for (const args of ["-y 420", "-y 422 -d 10", "-y 444 -d 12 -r limited", "-y 400"]) {
      shop.run(`-s 10 ${args} in.png lossy.avif`);
      shop.run("-d 8 lossy.avif theirs.png", "avifdec");
      const theirs = convertImage(await decodeImage(shop.read("theirs.png")), format);
      assertClose((await decodeImage(shop.read("lossy.avif"))).data, theirs.data, 4, args);
    }
  }
  await assertGuarded(shop.read("lossy.avif"));
});

peerTest("AVIF is turned and mirrored as it says, and warns of PQ", "avifenc", async (shop) => {
  const data = [10, 20, 30, 40, 50, 60];
  shop.write(
    "in.png",
    await encodePng(
      convertImage(createImage({ width: 3, height: 2, format: "gray8", data }), "rgb8"),
    ),
  );
  const greys = async (args: string) => {
    shop.run(`--lossless ${args} in.png out.avif`);
    return [...convertImage(await decodeImage(shop.read("out.avif")), "gray8").data];
  };
  assertEquals(await greys("--irot 1"), [30, 60, 20, 50, 10, 40]);
  assertEquals(await greys("--imir 0"), [40, 50, 60, 10, 20, 30]);
  assertEquals(await greys("--irot 3 --imir 1"), [10, 40, 20, 50, 30, 60]);

  shop.run("--cicp 9/16/9 in.png pq.avif");
  const warnings: string[] = [];
  await decodeImage(shop.read("pq.avif"), { onWarning: (text) => warnings.push(text) });
  assertEquals(warnings.map((text) => text.includes("PQ")), [true]);
});
