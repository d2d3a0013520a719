import { assert, assertEquals, assertMatch, assertRejects } from "@std/assert";
import { deflateSync } from "node:zlib";
import * as ktx from "npm:ktx-parse@2.0.0";
import { DDSLoader } from "npm:three@0.187.0/examples/jsm/loaders/DDSLoader.js";
import { KTXLoader } from "npm:three@0.187.0/examples/jsm/loaders/KTXLoader.js";
import {
  convertImage,
  createImage,
  type CubeMap,
  cubeMapToFaces,
  decodeCubeMap,
  decodeEnvironment,
  decodeImage,
  encodeCubeMap,
  encodeImage,
  encodeRadiance,
  panoramaToCubeMap,
} from "../../images/mod.ts";
import { InputError } from "../../streams/input_error.ts";
import {
  assertClose,
  bytes,
  dumpedPixels,
  noise,
  noisyCube,
  paintPanorama,
  peerTest,
} from "./_fixtures.ts";

const CONTAINERS = ["ktx2", "ktx", "dds"] as const;
const TOLERANCES = [["half", 1e-3], ["float", 0], ["rgb9e5", 1 / 128]] as const;

Deno.test("every container keeps every level, in every encoding", async () => {
  for (const format of CONTAINERS) {
    for (const size of [1, 5, 8]) {
      const cube = noisyCube(size), byteCube = noisyCube(size, "rgba8");
      assertEquals(await decodeCubeMap(await encodeCubeMap(byteCube, { format })), byteCube);
      for (const [encoding, tolerance] of TOLERANCES) {
        const { levels } = await decodeCubeMap(await encodeCubeMap(cube, { format, encoding }));
        assertEquals(levels.length, cube.levels.length);
        levels.forEach((level, i) =>
          assertClose(convertImage(level, "rgb32f").data, cube.levels[i].data, tolerance)
        );
      }
    }
    const picture = noise({ width: 5, height: 3 }, "rgba32f");
    assertEquals(
      await decodeImage(await encodeImage(picture, { format, encoding: "float" })),
      picture,
    );
  }
});

Deno.test("ktx-parse reads our KTX2, whose smallest level comes first", async () => {
  const cube = noisyCube(8, "rgba32f");
  for (
    const [encoding, vkFormat, texelBytes] of [
      ["half", ktx.VK_FORMAT_R16G16B16A16_SFLOAT, 8],
      ["float", ktx.VK_FORMAT_R32G32B32A32_SFLOAT, 16],
      ["byte", ktx.VK_FORMAT_R8G8B8A8_SRGB, 4],
      ["rgb9e5", ktx.VK_FORMAT_E5B9G9R9_UFLOAT_PACK32, 4],
    ] as const
  ) {
    const file = ktx.read(await encodeCubeMap(cube, { format: "ktx2", encoding }));
    const [descriptor] = file.dataFormatDescriptor,
      levels = file.levels.map((level) => level.levelData);
    assertEquals([file.vkFormat, file.faceCount, file.layerCount, file.pixelDepth], [
      vkFormat,
      6,
      0,
      0,
    ]);
    assertEquals(descriptor.bytesPlane[0], texelBytes);
    assertEquals(descriptor.transferFunction === ktx.KHR_DF_TRANSFER_SRGB, encoding === "byte");
    assertEquals(levels.map(({ length }) => length / 6 / texelBytes), [64, 16, 4, 1]);
    assert(levels[3].byteOffset < levels[0].byteOffset && levels[3].byteOffset % texelBytes === 0);
    if (encoding === "half") {
      assertEquals(
        new Float16Array(levels[1].slice().buffer),
        new Float16Array(cube.levels[1].data),
      );
    }
    if (encoding !== "rgb9e5") continue;
    const reds = [...new Uint32Array(levels[0].slice().buffer)].map((t) =>
      (t & 511) * 2 ** ((t >>> 27) - 24)
    );
    assertClose(reds, cube.levels[0].data.filter((_, i) => i % 4 === 0), 1 / 128);
  }
});

Deno.test("KTX2 from ktx-parse is read, plain and supercompressed", async () => {
  const cube = noisyCube(2, "rgba32f");
  // One frame of one raw block is the simplest Zstandard there is.
  const zstandard = (data: Uint8Array) => {
    const block = data.length << 3 | 1;
    return bytes([0x28, 0xb5, 0x2f, 0xfd, 0, 0, block & 255, block >> 8, 0], data);
  };
  for (const [scheme, pack] of [[0, bytes], [2, zstandard], [3, deflateSync]] as const) {
    const file = ktx.read(await encodeCubeMap(cube, { format: "ktx2", encoding: "float" }));
    file.supercompressionScheme = scheme;
    for (const level of file.levels) level.levelData = new Uint8Array(pack(level.levelData));
    assertEquals(await decodeCubeMap(ktx.write(file)), cube);
  }
});

Deno.test("three.js finds each face and level of our DDS", async () => {
  const cube = noisyCube(8, "rgba8");
  const expected = [0, 1, 2, 3, 4, 5].flatMap((face) =>
    cube.levels.map((_, level) => cubeMapToFaces(cube, level)[face].data)
  );
  const dds = new DDSLoader().parse(
    (await encodeCubeMap(cube, { format: "dds" })).buffer as ArrayBuffer,
    true,
  );
  assert(dds.isCubemap);
  assertEquals(dds.mipmaps.map(({ data }) => data), expected);
});

Deno.test("three.js reads our KTX picture, and a cube's imageSize is one face's", async () => {
  // KTXLoader takes no cubes, and only compressed files, which differ from others in having no type.
  const image = noise({ width: 5, height: 3 }, "rgba8");
  const picture = (await encodeImage(image, { format: "ktx" })).fill(0, 16, 20);
  assertEquals(
    new KTXLoader().parse(picture.buffer as ArrayBuffer, true).mipmaps[0].data,
    image.data,
  );

  const cube = noisyCube(4, "rgba8"), file = await encodeCubeMap(cube, { format: "ktx" });
  const keysBytes = file[60];
  const levels = cube.levels.flatMap(({ width, data }) => [[4 * width * width, 0, 0, 0], data]);
  assertEquals(file.slice(64 + keysBytes), bytes(...levels));
});

Deno.test("a big-endian KTX with padded rows that run upwards", async () => {
  const word = (...values: number[]) => values.flatMap((v) => [v >> 24, v >> 16, v >> 8, v]);
  const file = bytes(
    "\xabKTX 11\xbb\r\n\x1a\n",
    word(0x04030201, 0x140b, 2, 0x1907, 0x881b, 0x1907, 1, 2, 0, 0, 1, 1, 28, 23),
    "KTXorientation\0S=r,T=u\0\0",
    word(16, 0x3c004000, 0x42000000, 0x44004500, 0x46000000),
  );
  assertEquals([...(await decodeImage(file)).data], [4, 5, 6, 1, 2, 3]);
});

peerTest(
  "nvddsinfo sees a DX10 cube with an array size of 1",
  "nvddsinfo",
  async ({ write, run }) => {
    for (
      const [encoding, name] of [["half", /R16G16B16A16_FLOAT/], ["float", /R32G32B32A32_FLOAT/], [
        "rgb9e5",
        /R9G9B9E5/,
      ]] as const
    ) {
      write("cube.dds", await encodeCubeMap(noisyCube(8), { format: "dds", encoding }));
      const info = run("cube.dds");
      for (
        const fact of [name, /Array size: 1\b/, /CUBEMAP_ALL_FACES/, /Mipmap count: 4/]
      ) assertMatch(info, fact);
    }
  },
);

peerTest("oiiotool reads the pixels of our DDS", "oiiotool", async ({ write, run }) => {
  const image = noise({ width: 5, height: 3 }, "rgb8");
  write("picture.dds", await encodeImage(image, { format: "dds" }));
  assertClose(dumpedPixels(run("--dumpdata picture.dds")), convertImage(image, "rgba8").data, 0);
});

peerTest("cmgen's KTX is read", "cmgen", async ({ write, read, run }) => {
  const sky = paintPanorama(128, 64, ([, y]) => [1 + y, 2 - y, 1]);
  write("sky.hdr", encodeRadiance(sky));
  run("--quiet --format=ktx --size=32 --ibl-samples=8 -x out sky.hdr");
  const skybox = await decodeEnvironment(read("out/out_skybox.ktx")) as CubeMap;
  assertClose(skybox.levels[0].data, panoramaToCubeMap(sky).levels[0].data, 0.12);
  assert((await decodeCubeMap(read("out/out_ibl.ktx"))).levels.length > 1);
});

Deno.test("halves round as the platform's do", async () => {
  const exact = new Float16Array(Uint16Array.from({ length: 0x7c00 }, (_, bits) => bits).buffer);
  const data = [...exact].flatMap((value, i) => {
    const tie = (value + (exact[i + 1] ?? value)) / 2;
    return [-value, tie, tie * (1 + 2e-7), tie * (1 - 2e-7)].map((v) => Math.min(v, 65504));
  });
  const image = createImage({ width: exact.length, height: 1, format: "rgba32f", data });
  const decoded = await decodeImage(await encodeImage(image, { format: "ktx" }));
  assertEquals(decoded.data, image.data.map(Math.f16round));
});

Deno.test("what a file cannot hold is clamped with a warning, never made infinite", async () => {
  const data = [1e6, 65520, Infinity, NaN, 0, 0],
    image = createImage({ width: 2, height: 1, data });
  for (
    const [options, top, count] of [
      [{ format: "ktx2" }, 65504, "3 values"],
      [{ format: "exr" }, 65504, "3 values"],
      [{ format: "dds", encoding: "rgb9e5" }, 65408, "3 values"],
      [{ format: "png" }, 255, "3 values"],
      [{ format: "hdr" }, 255 * 2 ** 119, "1 value"],
    ] as const
  ) {
    const warnings: string[] = [];
    const file = await encodeImage(image, { ...options, onWarning: (text) => warnings.push(text) });
    assertEquals(Math.max(...(await decodeImage(file)).data), top);
    assertMatch(warnings.join("\n"), new RegExp(`^clamped ${count} .*\nwrote 1 NaN value as 0$`));
    assertEquals([...image.data], data);
  }
});

Deno.test("block compression and wrong cubes are refused by name", async () => {
  const dds = await encodeCubeMap(noisyCube(4), { format: "dds" });
  dds.set(bytes("DXT5"), 84);
  await assertRejects(() => decodeCubeMap(dds), InputError, "DXT5");
  const wrong = { size: 8, levels: noisyCube(4).levels };
  await assertRejects(() => encodeCubeMap(wrong, { format: "ktx2" }), RangeError, "must be 8×8×6");
});
