import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import * as images from "../../images/mod.ts";
import { assertClose, noise } from "./_fixtures.ts";

const { createImage, convertImage } = images;
const FORMATS = ["rgb32f", "rgba32f", "gray32f", "gray8", "grayAlpha8", "rgb8", "rgba8"] as const;
const SIZE = { width: 3, height: 2, depth: 2 };

Deno.test("formats have their pixel sizes and component counts", () => {
  const infos = FORMATS.map(images.imageFormatInfo);
  assertEquals(infos.map((info) => info.bytesPerPixel), [12, 16, 4, 1, 2, 3, 4]);
  assertEquals(infos.map((info) => info.channels), [3, 4, 1, 1, 2, 3, 4]);
  assertThrows(
    () => images.imageFormatInfo("toString" as "rgb8"),
    TypeError,
    "Unknown image format",
  );
  assertThrows(() => createImage({ width: 1.5, height: 1 }), RangeError);
  assertThrows(() => createImage({ width: 1, height: 1, data: [1] }), RangeError, "3 components");
});

Deno.test("a grey survives conversion and assignment between every two formats", () => {
  for (const from of FORMATS) {
    for (const to of FORMATS) {
      const source = createImage({ ...SIZE, format: from });
      images.clearImage(source, [0.2, 0.2, 0.2, 0.6]);
      const target = createImage({ width: 1, height: 1, format: to });
      images.assignImage(target, source);
      assertEquals(target, convertImage(source, to));
      const alpha = [from, to].every((format) => images.imageFormatInfo(format).hasAlpha) ? 0.6 : 1;
      assertClose(
        images.getPixelColor(target, { x: 2, y: 1, z: 1 }),
        [0.2, 0.2, 0.2, alpha],
        1e-6,
        `${from} ${to}`,
      );
    }
  }
});

Deno.test("bytes round and clamp, and grey is luminance", () => {
  const floats = createImage({
    width: 2,
    height: 1,
    data: [NaN, Infinity, -3, 0.4 / 255, 0.6 / 255, 1],
  });
  assertEquals([...convertImage(floats, "rgb8").data], [0, 255, 0, 0, 1, 255]);
  const green = createImage({ width: 1, height: 1, data: [0, 1, 0] });
  assertAlmostEquals(convertImage(green, "gray32f").data[0], 0.7152);
});

Deno.test("clear, set and is-clear agree in every format, for bytes and floats", () => {
  for (const format of FORMATS) {
    for (const color of [[0.1, 0.2, 0.3], Uint8Array.of(10, 20, 30, 40)]) {
      const image = noise(SIZE, format);
      assert(!images.isImageClear(image, color));
      images.clearImage(image, color);
      assert(images.isImageClear(image, color));
      images.setPixelColor(image, { x: 2, y: 1, z: 1, color: [1, 1, 1] });
      assert(!images.isImageClear(image, color));
      assertEquals(images.getPixelColor(image, { x: 2, y: 1, z: 1 }), [1, 1, 1, 1]);
    }
  }
});

Deno.test("views share memory and refuse what is outside", () => {
  const image = createImage({ ...SIZE, format: "gray8" });
  images.rowView(image, { y: 1, z: 1 }).fill(7);
  images.pixelView(images.imageSlice(image, 1), { x: 1, y: 0 })[0] = 9;
  assertEquals([...image.data], [0, 0, 0, 0, 0, 0, 0, 9, 0, 7, 7, 7]);
  for (const at of [{ x: 3, y: 0 }, { x: 0, y: -1 }, { x: 0.5, y: 0 }, { x: 0, y: 0, z: 2 }]) {
    assertThrows(() => images.pixelView(image, at), RangeError, "no pixel");
  }
});

Deno.test("invert, scale and power leave alpha and their input alone", () => {
  const image = createImage({ width: 1, height: 1, format: "rgba32f", data: [0.25, 4, 0, 0.25] });
  assertEquals([...images.invertImage(image).data], [0.75, -3, 1, 0.25]);
  assertEquals([...images.scaleImageColors(image, 2).data], [0.5, 8, 0, 0.25]);
  assertEquals([...images.powImageColors(image, 0.5).data], [0.5, 2, 0, 0.25]);
  const bytes = createImage({ width: 1, height: 1, format: "rgba8", data: [10, 200, 0, 10] });
  assertEquals([...images.scaleImageColors(bytes, 2).data], [20, 255, 0, 10]);
  assertThrows(() => images.invertImage<images.Image>(image, { out: bytes }), TypeError);
});

Deno.test("lerp blends, with one error for sizes and another for formats", () => {
  const first = createImage({ width: 1, height: 1, format: "rgba8", data: [0, 100, 255, 55] });
  const gray = createImage({ width: 1, height: 1, format: "gray8", data: [101] });
  assertEquals([...images.lerpImages(first, gray, { amount: 0.5 }).data], [51, 101, 178, 155]);
  assertThrows(
    () => images.lerpImages(first, noise(SIZE, "rgba8"), { amount: 0 }),
    RangeError,
    "differ in size",
  );
  assertThrows(
    () => images.lerpImages(first, convertImage(first, "rgba32f"), { amount: 0 }),
    TypeError,
    "incompatible",
  );
});

Deno.test("mixing bytes rounds and clamps", () => {
  const colors = [[200, 1], [200, 1], [0, 1], [0, 0]].map((color) => Uint8Array.from(color));
  assertEquals(images.mixColors(colors, [1, 0.5, 0.25, 9]), Uint8Array.of(255, 2));
  assertThrows(() => images.mixColors(colors, [1]), RangeError);
});

Deno.test("encoding to sRGB bytes rounds as the formula does", () => {
  const data = Float32Array.from({ length: 50000 }, (_, i) => (i / 49999) ** 2);
  const encoded = images.toSrgbImage(
    createImage({ width: data.length, height: 1, format: "gray32f", data }),
  );
  const formula = (v: number) => v <= 0.0031308 ? 12.92 * v : 1.055 * v ** (1 / 2.4) - 0.055;
  assertClose(encoded.data, data.map((value) => Math.round(255 * formula(value))), 0);
  const bytes = noise({ width: 40, height: 40 }, "rgba8");
  assertEquals(images.toSrgbImage(images.toLinearImage(bytes)), bytes);
  assertEquals(images.fromImageData(images.toImageData(bytes)), bytes);
});

Deno.test("tone curves rise to white and survive any value", () => {
  const data = [NaN, -Infinity, -2, 0, 0.1, 0.6, 1, 4, 1e9, Infinity];
  const image = createImage({ width: data.length, height: 1, format: "gray32f", data });
  for (const curve of ["soft", "reinhard", "clamp"] as const) {
    const bytes = images.toneMap(image, { curve }).data;
    assertEquals(bytes, bytes.toSorted());
    assertEquals([bytes[3], bytes[8]], [0, 255]);
  }
});

Deno.test("flipping mirrors each slice on its own", () => {
  const image = noise(SIZE), at = { x: 0, y: 0, z: 1 };
  for (
    const [direction, x, y] of [["vertical", 0, 1], ["horizontal", 2, 0], ["both", 2, 1]] as const
  ) {
    assertEquals(
      images.pixelView(images.flipImage(image, direction), at),
      images.pixelView(image, { x, y, z: 1 }),
    );
  }
});

Deno.test("resizing keeps the mean at any ratio", () => {
  const image = noise({ width: 13, height: 7, depth: 2 }, "gray32f");
  const mean = ({ data }: images.Image) => [...data].reduce((a, b) => a + b) / data.length;
  for (const [width, height] of [[1, 1], [5, 3], [13, 7], [14, 6], [40, 50]]) {
    assertAlmostEquals(mean(images.resizeImage(image, { width, height })), mean(image), 1e-6);
  }
  const ramp = createImage({ width: 2, height: 1, format: "gray8", data: [0, 100] });
  assertEquals([...images.resizeImage(ramp, { width: 4, height: 1 }).data], [0, 25, 75, 100]);
});
