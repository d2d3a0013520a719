import { assert, assertEquals, assertRejects } from "@std/assert";
import { FloatType } from "npm:three@0.187.0";
import { HDRLoader } from "npm:three@0.187.0/examples/jsm/loaders/HDRLoader.js";
import { createImage, decodeImage, encodeRadiance, readRadiance } from "../../images/mod.ts";
import { InputError } from "../../streams/input_error.ts";
import { assertClose, bytes, dumpedPixels, noise, peerTest } from "./_fixtures.ts";

const WIDTH = 9, HEIGHT = 8;

/** A file whose pixel at x, y is (x, y, 200), written in the order that the axes say. */
function coordinates(outer: string, inner: string, packed: boolean): Uint8Array {
  const steps = (axis: string) => {
    const all = Array.from({ length: axis[1] === "X" ? WIDTH : HEIGHT }, (_, i) => i);
    return axis === "+X" || axis === "-Y" ? all : all.reverse();
  };
  const lines = steps(outer).map((line) => {
    const pixels = steps(inner).map((
      at,
    ) => [...outer[1] === "Y" ? [at, line] : [line, at], 200, 136]);
    const { length } = pixels, plane = (i: number) => [length, ...pixels.map((pixel) => pixel[i])];
    return packed
      ? [2, 2, 0, length, ...plane(0), ...plane(1), 128 + length, 200, 128 + length, 136]
      : pixels.flat();
  });
  return bytes(
    `#?RADIANCE\n\n${outer} ${lines.length} ${inner} ${steps(inner).length}\n`,
    ...lines,
  );
}

function trickle(file: Uint8Array, step: number, cancel = () => {}): ReadableStream<Uint8Array> {
  let at = 0;
  return new ReadableStream({
    pull: (controller) =>
      at < file.length ? controller.enqueue(file.slice(at, at += step)) : controller.close(),
    cancel,
  });
}

async function gather(stream: ReadableStream<Uint8Array>): Promise<Float32Array> {
  let data: Float32Array | undefined;
  for await (const { width, height, column, index, rgb } of readRadiance(stream)) {
    data ??= new Float32Array(3 * width * height);
    for (const [i, value] of rgb().entries()) {
      const along = Math.floor(i / 3);
      data[3 * (column ? along * width + index : index * width + along) + i % 3] = value;
    }
  }
  return data!;
}

Deno.test("all eight orientations, flat and packed, whole and streamed", async () => {
  const data = Array.from(
    { length: WIDTH * HEIGHT },
    (_, i) => [i % WIDTH, Math.floor(i / WIDTH), 200],
  ).flat();
  const expected = createImage({ width: WIDTH, height: HEIGHT, data });
  for (const x of ["+X", "-X"]) {
    for (const y of ["+Y", "-Y"]) {
      for (
        const file of [true, false].flatMap((
          packed,
        ) => [coordinates(x, y, packed), coordinates(y, x, packed)])
      ) {
        assertEquals(await decodeImage(file), expected);
        assertEquals(await gather(trickle(file, 3)), expected.data);
      }
    }
  }
});

Deno.test("headers come in many spellings", async () => {
  for (
    const header of [
      "#?RGBE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 1\n",
      "#?RADIANCE\nEXPOSURE=0\nFORMAT=32-bit_rle_rgbe\n# late\npfilt -x /2\n\n-Y 1 +X 1\n",
      "#?RADIANCE\r\nFORMAT=32-bit_rle_rgbe \r\n\r\n-Y  1 +X 1\r\n",
      "#?RADIANCE\n# caf\xe9\n\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 1\n",
    ]
  ) assertEquals([...(await decodeImage(bytes(header, [10, 32, 128, 137]))).data], [20, 64, 256]);
});

Deno.test("old-style runs repeat a pixel, and XYZ white is white", async () => {
  const runs = await decodeImage(
    bytes("#?RADIANCE\n\n-Y 1 +X 259\n", [128, 128, 128, 129, 1, 1, 1, 2, 1, 1, 1, 1]),
  );
  assertEquals(runs.data, new Float32Array(3 * 259).fill(1));
  const xyz = await decodeImage(
    bytes("#?RADIANCE\nFORMAT=32-bit_rle_xyze\n\n-Y 1 +X 1\n", [128, 128, 128, 129]),
  );
  assertClose(xyz.data, [1, 1, 1], 1e-4);
});

Deno.test("faults are named, with their place", async () => {
  const head = "#?RADIANCE\n\n-Y 1 +X 8\n";
  for (
    const [file, message] of [
      [
        bytes(head, [2, 2, 0, 8, 137, 0, 0, 0]),
        "sky.hdr: scanline 1 of 1 has a run that does not fit (at byte 22)",
      ],
      [bytes(head, [2, 2, 0, 9, 136, 0, 0, 0]), "is not 8 pixels long"],
      [bytes("#?RADIANCE\n\n-Y 1 -Y 8\n"), "expected a size"],
      [bytes("#?RADIANCE\nFORMAT=ascii\n"), 'unknown Radiance format "ascii"'],
      [bytes("#?RADIANCE\n\n-Y 0 +X 8\n"), "8×0"],
      [bytes("#?RADIANCE\n\n-Y 8192 +X 16384\n", new Uint8Array(70000)), "truncated"],
      [bytes("#?RADIANCE\n\n-Y 99999 +X 99999\n"), "maxPixels"],
    ] as const
  ) await assertRejects(() => decodeImage(file, { file: "sky.hdr" }), InputError, message);
  await assertRejects(
    () => gather(trickle(coordinates("-Y", "+X", true).slice(0, -1), 50)),
    InputError,
    "truncated",
  );
});

Deno.test("a stream is cancelled when the loop is left, and a signal ends a read that waits", async () => {
  let cancelled = false;
  for await (
    const _ of readRadiance(
      trickle(coordinates("-Y", "+X", true), 9, () => void (cancelled = true)),
    )
  ) break;
  assert(cancelled);
  const controller = new AbortController();
  const waiting = readRadiance(new ReadableStream(), controller).next();
  controller.abort(new Error("enough"));
  await assertRejects(() => waiting, Error, "enough");
});

Deno.test("what is written comes back within half a step, also through three.js", async () => {
  for (const width of [1, 7, 8, 700, 40000]) {
    const image = noise({ width, height: width === 700 ? 200 : 2 });
    image.data.fill(1.999, 0, 1.5 * width);
    const file = encodeRadiance(image), { data } = await decodeImage(file);
    assertClose(data, image.data, 1 / 64);
    assertEquals(await gather(trickle(file, 1 << 20)), data);
    // three.js divides mantissas by 255 rather than 256.
    const theirs = new HDRLoader().setDataType(FloatType).parse(file.buffer as ArrayBuffer)
      .data as Float32Array;
    assertClose(theirs.filter((_, i) => i % 4 < 3), data, 0.02);
  }
});

peerTest(
  "oiiotool and we read each other's Radiance files",
  "oiiotool",
  async ({ write, read, run }) => {
    const file = encodeRadiance(noise({ width: 33, height: 5 })),
      { data } = await decodeImage(file);
    write("ours.hdr", file);
    assertClose(dumpedPixels(run("--dumpdata ours.hdr")), data, 1e-6);
    run("ours.hdr -o theirs.hdr");
    assertEquals((await decodeImage(read("theirs.hdr"))).data, data);
  },
);
