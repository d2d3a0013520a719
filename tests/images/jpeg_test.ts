import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import jpeg from "npm:jpeg-js@0.4.4";
import { createImage, decodeImage, type Image, srgbToLinear } from "../../images/mod.ts";
import { readImageSize } from "../../images/read_image_size.ts";
import { InputError } from "../../streams/input_error.ts";
import { seededRandom } from "../_random.ts";
import {
  assertClose,
  assertSurvivesDamage,
  blotches,
  bytes,
  noise,
  peerTest,
} from "./_fixtures.ts";

const SIZE = { width: 75, height: 43 };

function toPpm({ width, height, data }: Image): Uint8Array {
  return bytes(`P6\n${width} ${height}\n255\n`, data);
}

/** A file without its first segment of a kind. */
function without(file: Uint8Array, marker: number): Uint8Array {
  const at = file.findIndex((byte, i) => byte === 0xff && file[i + 1] === marker);
  return bytes(file.subarray(0, at), file.subarray(at + 2 + (file[at + 2] << 8 | file[at + 3])));
}

const SAMPLINGS = ["1x1", "2x1", "1x2", "2x2", "4x1", "3x2", "2x2,2x1,1x2"];

peerTest("JPEG of every sampling and order decodes as libjpeg's does", "cjpeg", async (shop) => {
  const kinds = [
    ...SAMPLINGS.map((steps) => `-sample ${steps}`),
    "-grayscale",
    "-rgb",
    "-quality 3",
  ];
  for (const image of [noise(SIZE, "rgb8"), blotches({ width: 130, height: 17 }, "rgb8")]) {
    shop.write("in.ppm", toPpm(image));
    for (const kind of kinds) {
      for (
        const order of ["-quality 98", "-progressive", "-restart 2B -progressive", "-restart 1"]
      ) {
        shop.run(`${order} ${kind} -outfile out.jpg in.ppm`);
        shop.run("-outfile out.ppm out.jpg", "djpeg");
        const file = shop.read("out.jpg"), { width, height, data } = await decodeImage(file);
        assertClose(data, shop.read("out.ppm").subarray(-data.length), 4, `${order} ${kind}`);
        assertEquals(readImageSize(file), { width, height });
      }
    }
  }
});

peerTest(
  "a JPEG may lack its end marker, or have stray bytes, but no data",
  "cjpeg",
  async (shop) => {
    shop.write("in.ppm", toPpm(noise({ width: 20, height: 12 }, "rgb8")));
    for (const order of ["-optimize", "-progressive", "-restart 1B"]) {
      shop.run(`${order} -outfile out.jpg in.ppm`);
      const file = shop.read("out.jpg"), image = await decodeImage(file), random = seededRandom(1);
      assertEquals(await decodeImage(file.subarray(0, -2)), image);
      const stray = [...file].flatMap((byte, i) =>
        i > 2 && byte === 0xff && [0xc4, 0xdb, 0xd9].includes(file[i + 1])
          ? [0, 7, 0xff, 0, 0xff, byte]
          : byte
      );
      assertEquals(await decodeImage(Uint8Array.from(stray)), image);
      for (let length = 1; length < file.length - 2; length++) {
        await assertRejects(() => decodeImage(file.subarray(0, length)), InputError, "truncated");
      }
      for (let round = 0; round < 300; round++) await assertSurvivesDamage(file, random);

      const warnings: string[] = [], gap = bytes(file.subarray(0, -12), file.subarray(-2));
      await decodeImage(gap, { onWarning: (text) => warnings.push(text) });
      assertEquals(warnings.map((text) => text.includes("damaged")), [true]);
    }
  },
);

/** A JPEG of one block for each component, each of one level, under an optional Adobe segment. */
function flatJpeg(levels: number[], transform?: number): Uint8Array {
  const segment = (marker: number, ...parts: (string | number[])[]) =>
    bytes([0xff, marker, 0, bytes(...parts).length + 2], ...parts);
  // The code 0 says that eight bits of DC follow, and ends a block. A step of DC is half a level.
  const code = (kind: number, symbol: number) => [kind, 1, ...Array(15).fill(0), symbol];
  const steps = levels.map((level) => 2 * (level - 128)), ids = levels.map((_, i) => i + 1);
  const bits = steps.map((step) =>
    `0${(step < 0 ? step + 255 : step).toString(2).padStart(8, "0")}0`
  );
  return bytes(
    [0xff, 0xd8],
    transform === undefined ? [] : segment(0xee, "Adobe", [0, 100, 0, 0, 0, 0, transform]),
    segment(0xdb, [0, ...Array(64).fill(4)]),
    segment(0xc0, [8, 0, 1, 0, 1, ids.length], ...ids.map((id) => [id, 0x11, 0])),
    segment(0xc4, code(0, 8), code(0x10, 0)),
    segment(0xda, [ids.length], ...ids.map((id) => [id, 0]), [0, 63, 0]),
    bits.join("").padEnd(40, "0").match(/.{8}/g)!.map((byte) => parseInt(byte, 2)),
    [0xff, 0xd9],
  );
}

Deno.test("Adobe's segment says what the components are; four without it are inverted inks", async () => {
  const colorOf = async (file: Uint8Array) => [...(await decodeImage(file)).data];
  assertEquals(await colorOf(flatJpeg([200, 60, 30], 0)), [200, 60, 30]);
  assertEquals(await colorOf(flatJpeg([200, 60, 30], 1)), [63, 255, 80]);
  assertEquals(await colorOf(flatJpeg([200, 60, 30])), [63, 255, 80]);
  assertEquals(await colorOf(flatJpeg([200, 60, 30, 204], 0)), [160, 48, 24]);
  assertEquals(await colorOf(without(flatJpeg([200, 60, 30, 204], 0), 0xee)), [160, 48, 24]);
  assertEquals(await colorOf(flatJpeg([200, 60, 30, 204], 2)), [154, 0, 140]);
});

/** A grey picture, and after it a gain map whose left half is 0 and right half 255. */
function ultraHdr(marker: number, description: Uint8Array): Uint8Array {
  const picture = createImage({ width: 64, height: 8, format: "rgba8" });
  const map = createImage({ width: 16, height: 2, format: "rgba8" });
  picture.data.fill(128);
  map.data.set(map.data.map((_, i) => i % 64 < 32 ? 0 : 255));
  const [first, second] = [picture, map].map((image) => jpeg.encode(image, 100).data);
  const length = description.length + 2, head = [0xff, 0xd8, 0xff, marker, length >> 8, length];
  return bytes(first, head, description, second.subarray(2));
}

Deno.test("an Ultra HDR file gives its light, by XMP or by ISO 21496-1", async () => {
  const xmp = (text: string) =>
    ultraHdr(0xe1, bytes(`http://ns.adobe.com/xap/1.0/\0<a ${text}</a>`));
  const fractions = [0, 10, -1, 10, 1, 0, 0].flatMap((
    n,
  ) => [n >> 24, n >> 16, n >> 8, n, 0, 0, 0, 1]);
  const list = [10, 2, 1].map((n) => `<rdf:li>${n}</rdf:li>`).join("");
  const gray = srgbToLinear(128 / 255),
    lifted = (stops: number) => (gray + 1 / 64) * 2 ** stops - 1 / 64;
  const cases: [Uint8Array, number, number[]][] = [
    [xmp(`hdrgm:GainMapMax="3">`), gray, [3, 3, 3].map(lifted)],
    [
      xmp(`><hdrgm:GainMapMax><rdf:Seq>${list}</rdf:Seq></hdrgm:GainMapMax>`),
      gray,
      [10, 2, 1].map(lifted),
    ],
    [
      ultraHdr(0xe2, bytes("urn:iso:std:iso:ts:21496:-1\0", [0, 0, 0, 0, 0x40], fractions)),
      gray / 2,
      Array(3).fill(1024 * gray),
    ],
  ];
  for (const [file, dark, bright] of cases) {
    const { format, data } = await decodeImage(file);
    assertEquals(format, "rgb32f");
    assertAlmostEquals(data[0], dark, 1e-6);
    assertClose(data.subarray(-3), bright, 1e-3);
    // The map is interpolated across its edge.
    assert(data[3 * 31] > dark * 1.1 && data[3 * 32] < bright[0] / 1.1);
    for (const options of [{ gainMap: false }, { ignoreColorSpace: true }]) {
      assertEquals((await decodeImage(file, options)).data[0], 128);
    }
    const warnings: string[] = [];
    await decodeImage(file.subarray(0, -9), { onWarning: (text) => warnings.push(text) });
    assertEquals(warnings.map((text) => text.includes("gain map is left out")), [true]);
  }
});
