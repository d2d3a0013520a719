import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import * as fastPng from "npm:fast-png@8.0.0";
import { decodeTextures, type TextureJob } from "../../images/decode_textures.ts";
import {
  createImage,
  decodeImage,
  encodeImage,
  encodePng,
  type Image,
  resizeImage,
  toLinearImage,
  toSrgbImage,
} from "../../images/mod.ts";
import { readImageSize } from "../../images/read_image_size.ts";
import { reduceImage } from "../../images/reduce_image.ts";
import { InputError } from "../../streams/input_error.ts";
import { MAPPED_TGA, MASKED_BMP, SMALL_GIF } from "./_bitmaps.ts";
import { assertClose, blotches, bytes, noise } from "./_fixtures.ts";

/** The share of an RGBA image's rows, from the top, whose alpha reaches a level. */
function coverage({ data }: Image, level: number, part = 1): number {
  let passed = 0;
  for (let i = 3; i < part * data.length; i += 4) passed += Number(data[i] >= level);
  return 4 * passed / (part * data.length);
}

Deno.test("colour is reduced as light, and data as it is", () => {
  for (const format of ["gray8", "rgb8", "rgba8", "gray32f", "rgb32f", "rgba32f"] as const) {
    for (const [maxSize, height] of [[30, 21], [17, 12], [1, 1]]) {
      const image = noise({ width: 60, height: 42 }, format), size = { width: maxSize, height };
      const light = resizeImage(toLinearImage(image), size), isByte = format.endsWith("8");
      const color = reduceImage(image, { maxSize });
      assertEquals([color.width, color.height, color.format], [maxSize, height, format]);
      assertClose(color.data, (isByte ? toSrgbImage(light) : light).data, isByte ? 1 : 1e-4);
      const data = reduceImage(image, { maxSize, colorSpace: "linear" });
      assertClose(data.data, resizeImage(image, size).data, isByte ? 1 : 1e-4);
    }
  }
  const checks = createImage({ width: 2, height: 1, format: "grayAlpha8", data: [0, 9, 255, 5] });
  assertEquals([...reduceImage(checks, { maxSize: 1 }).data], [188, 7]);
  assert(reduceImage(checks, { maxSize: 2 }) === checks);
});

Deno.test("hidden texels lend no colour to a mask or a blend", () => {
  const data = [200, 0, 0, 255, 0, 255, 0, 0];
  const image = createImage({ width: 2, height: 1, format: "rgba8", data });
  assertEquals([...reduceImage(image, { maxSize: 1, alphaBlend: true }).data], [200, 0, 0, 128]);
  assertEquals([...reduceImage(image, { maxSize: 1, alphaCutoff: 0.5 }).data], [200, 0, 0, 128]);
});

Deno.test("a mask keeps its coverage, even of bars that are finer than a texel", () => {
  const size = { width: 256, height: 256 }, fence = createImage({ ...size, format: "rgba8" });
  for (let i = 0; i < 256 * 256; i++) {
    fence.data[4 * i + 3] = (i % 4 === 0) === (i < 128 * 256) ? 255 : 0;
  }
  for (const image of [fence, noise(size, "rgba8"), blotches(size, "rgba8")]) {
    for (const alphaCutoff of [0.1, 0.5, 0.9, 1]) {
      const small = reduceImage(image, { maxSize: 32, alphaCutoff }), level = 255 * alphaCutoff;
      for (const part of [0.5, 1]) {
        assertAlmostEquals(coverage(small, level, part), coverage(image, level, part), 0.002);
      }
    }
  }
});

Deno.test("a header gives the size that decoding does", async () => {
  const image = noise({ width: 7, height: 5 }), files = [SMALL_GIF, MASKED_BMP, MAPPED_TGA];
  for (const format of ["hdr", "exr", "pfm", "png", "ktx2", "ktx", "dds"] as const) {
    files.push(await encodeImage(image, { format }));
  }
  for (const file of files) {
    const { width, height } = await decodeImage(file);
    assertEquals(readImageSize(file), { width, height });
    assertEquals(readImageSize(file.subarray(0, 4)), undefined);
  }
});

/** Jobs whose bytes come late, and so count as large enough for workers. */
async function mixedJobs(): Promise<TextureJob[]> {
  const files = [
    await encodePng(noise({ width: 40, height: 20 }, "rgba8")),
    bytes("no picture at all"),
    fastPng.encode({ width: 1, height: 1, channels: 1, depth: 16, data: Uint16Array.of(13107) }),
    SMALL_GIF,
  ];
  return files.map((file, i) => ({
    bytes: () => Promise.resolve(file),
    file: `file ${i}`,
    maxSize: 10,
    colorSpace: i === 2 ? "linear" : "srgb",
  }));
}

/** Runs `work` with another `Worker` class. */
async function withWorker<T>(construct: () => void, work: () => Promise<T>): Promise<T> {
  const { Worker } = globalThis;
  globalThis.Worker = new Proxy(Worker, {
    construct: (type, args) => (construct(), Reflect.construct(type, args)),
  });
  return await work().finally(() => globalThis.Worker = Worker);
}

Deno.test("textures come in order, the same from workers as from the calling thread", async () => {
  const jobs = await mixedJobs(), progress: number[] = [];
  const alone = await decodeTextures(jobs, { threads: 1, onProgress: (f) => progress.push(f) });
  assertEquals(progress, [0.25, 0.5, 0.75, 1]);
  const [first, bad, heights] = alone;
  assert("image" in first && "error" in bad && "image" in heights);
  assertEquals([first.width, first.height, first.image.width, first.image.height], [40, 20, 10, 5]);
  assert(bad.error instanceof InputError && bad.error.file === "file 1");
  assertAlmostEquals(heights.image.data[0], 0.2, 1e-6);

  let started = 0;
  const inTwo = () => decodeTextures(jobs, { threads: 2 });
  assertEquals([await withWorker(() => started++, inTwo), started], [alone, 2]);
  const refuse = () => {
    throw new DOMException("Forbidden by the page's policy", "SecurityError");
  };
  assertEquals(await withWorker(refuse, inTwo), alone);
  assertEquals(await decodeTextures([]), []);
});

Deno.test("a signal stops the decoding of textures", async () => {
  for (const threads of [1, 2]) {
    const stop = new AbortController(), { signal } = stop;
    const work = decodeTextures(await mixedJobs(), {
      threads,
      signal,
      onProgress: () => stop.abort(),
    });
    await assertRejects(() => work, DOMException, "aborted");
  }
});
