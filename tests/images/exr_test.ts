import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { FloatType } from "npm:three@0.187.0";
import { EXRLoader } from "npm:three@0.187.0/examples/jsm/loaders/EXRLoader.js";
import { bytesOf, words } from "../../images/bytes.ts";
import { exrAttribute, exrChannels, writeExr } from "../../images/_write_exr.ts";
import {
  convertImage,
  cubeTexelDirection,
  decodeEnvironment,
  decodeImage,
  encodeExr,
  flipImage,
  type FloatImage,
  resizeImage,
} from "../../images/mod.ts";
import { readImageSize } from "../../images/read_image_size.ts";
import { projectSh } from "../../lighting/project_sh.ts";
import { InputError } from "../../streams/input_error.ts";
import { seededRandom } from "../_random.ts";
import {
  assertClose,
  assertSurvivesDamage,
  bytes,
  dumpedPixels,
  noise,
  peerTest,
} from "./_fixtures.ts";

/** Smooth enough that every method finds it worth compressing. */
const smooth = resizeImage(noise({ width: 3, height: 3 }), { width: 70, height: 45 });
const COMPRESSIONS = ["none", "rle", "zips", "zip", "piz", "pxr24", "b44", "b44a", "dwaa", "dwab"];

const SAVE_ALL = COMPRESSIONS.map((name) => `--compression ${name} -o ${name}.exr`).join(" ");

Deno.test("three.js reads our OpenEXR", async () => {
  const image = convertImage(smooth, "rgba32f"),
    file = await encodeExr(image, { encoding: "float" });
  const { data } = new EXRLoader().setDataType(FloatType).parse(file.buffer as ArrayBuffer);
  assertEquals(data, flipImage(image).data);
});

peerTest("oiiotool reads our OpenEXR in every format", "oiiotool", async ({ write, run }) => {
  for (
    const image of [
      smooth,
      noise({ width: 2, height: 17 }, "gray32f"),
      noise({ width: 9, height: 3 }, "rgba32f"),
    ]
  ) {
    for (const [encoding, tolerance] of [["half", 1e-3], ["float", 1e-8]] as const) {
      const file = await encodeExr(image, { encoding });
      write("ours.exr", file);
      const dump = run("--info -v --dumpdata ours.exr");
      assertStringIncludes(dump, 'compression: "zip"');
      assertClose(dumpedPixels(dump), image.data, tolerance);
      assertClose((await decodeImage(file)).data, image.data, tolerance);
    }
  }
});

const VARIANTS = {
  "halves": "-d half",
  "floats": "-d float",
  "tiles": "-d half --tile 32 16",
  "grey": "--ch Y=R -d half",
  "a shifted window, last row first":
    "--origin -5+7 --attrib openexr:lineOrder decreasingY -d half",
  "a layer": "--chnames View.Combined.R,View.Combined.G,View.Combined.B -d half",
  "grey and alpha": "--ch Y=R,A=G -d half",
  "a float beside halves": "--ch R,G,B,C=R -d half -d C=float",
  "an integer beside halves": "--ch R,G,B,C=R -d half -d C=uint",
  "an integer beside floats": "--ch R,G,B,C=R -d float -d C=uint",
};

for (const [name, args] of Object.entries(VARIANTS)) {
  peerTest(
    `OpenEXR with ${name} in every compression`,
    "oiiotool",
    async ({ write, read, run }) => {
      write("source.exr", await encodeExr(smooth));
      run(`source.exr ${args} ${SAVE_ALL}`);
      const expected = name.startsWith("grey")
        ? smooth.data.filter((_, i) => i % 3 === 0)
        : smooth.data;
      for (const compression of COMPRESSIONS) {
        const { data } = await decodeImage(read(`${compression}.exr`), { file: compression });
        assertClose(data, expected, /^(b44|dwa)/.test(compression) ? 0.15 : 1e-3, compression);
      }
    },
  );
}

peerTest(
  "PIZ of odd sizes and of many different values is exact",
  "oiiotool",
  async ({ write, read, run }) => {
    for (
      const size of [{ width: 333, height: 75 }, { width: 1, height: 900 }, {
        width: 1500,
        height: 3,
      }]
    ) {
      const image = resizeImage(noise({ width: 9, height: 4 }), size);
      write("source.exr", await encodeExr(image, { encoding: "float" }));
      run("source.exr --compression piz -o piz.exr");
      assertEquals(await decodeImage(read("piz.exr")), image);
    }
  },
);

const LAYERS = "R,G,B,A=G,Z=B,AO.R=B,AO.G=R,AO.B=G,AO.A=R,N.X=R,N.Y=G,half.G=B";

peerTest(
  "B44 and DWA give what OpenEXR itself does, beside any channels",
  "oiiotool",
  async (shop) => {
    shop.write(
      "source.exr",
      await encodeExr(resizeImage(noise({ width: 30, height: 9 }), { width: 131, height: 77 })),
    );
    const kinds = [
      "-d half",
      `--ch ${LAYERS} -d half -d Z=float -d N.X=uint`,
      `--ch ${LAYERS} -d float --tile 64 32`,
      "--ch Y=R,Z=G -d half",
    ];
    for (const kind of kinds) {
      const saves = ["b44", "b44a", "dwaa", "dwab:200"].map((name, i) =>
        `--compression ${name} -o ${i}.exr`
      );
      shop.run(`source.exr --subc 0.4 --powc 3 --box:fill=1 0,0,20,20 ${kind} ${saves.join(" ")}`);
      shop.run(`--compression none ${saves.map((_, i) => `${i}.exr -o plain${i}.exr`).join(" ")}`);
      for (const i of saves.keys()) {
        const ours = await decodeImage(shop.read(`${i}.exr`)) as FloatImage;
        const theirs = await decodeImage(shop.read(`plain${i}.exr`));
        if (i < 2) assertEquals(ours, theirs);
        // The transform's rounding may differ by a half's last bit, which the curve then widens.
        const isNear = (value: number, j: number) =>
          Math.abs(value - theirs.data[j]) <= 0.005 * Math.abs(value) + 1e-6;
        assert(ours.data.every(isNear), `${kind} ${saves[i]}`);
      }
    }
  },
);

peerTest(
  "surroundings fill the display window, cropped or overscanned",
  "oiiotool",
  async (shop) => {
    shop.write("source.exr", await encodeExr(smooth));
    for (const window of ["100x50-9-3", "40x20+7+11", "80x40+30-20", "8x4+200+0"]) {
      shop.run(`source.exr --fullsize ${window} -o framed.exr --croptofull -o shown.exr`);
      const file = shop.read("framed.exr"), shown = await decodeImage(shop.read("shown.exr"));
      assertEquals(await decodeEnvironment(file), shown);
      assertEquals(await decodeImage(file, { window: "display" }), shown);
      assertEquals(readImageSize(file), { width: shown.width, height: shown.height });
      assertEquals((await decodeImage(file)).width, smooth.width);
    }
  },
);

peerTest("DWA layers whose order depends on the writer get a warning", "oiiotool", async (shop) => {
  shop.write("source.exr", await encodeExr(smooth));
  for (const [layer, count] of [["AO", 1], ["diffuse", 0]] as const) {
    shop.run(
      `source.exr --ch R,G,B,${layer}.R=G,${layer}.G=B,${layer}.B=R --compression dwaa -o a.exr`,
    );
    const warnings: string[] = [];
    await decodeImage(shop.read("a.exr"), { onWarning: (text) => warnings.push(text) });
    assertEquals(warnings.length, count);
  }
});

Deno.test("OpenEXR's own panorama, with +Z in the middle and +X to its left, is turned", async () => {
  for (const width of [64, 50]) {
    const row = Float32Array.from({ length: width }, (_, x) => {
      const longitude = Math.PI * (1 - 2 * (x + 0.5) / width);
      return 1 + 0.6 * Math.sin(longitude) + 0.3 * Math.cos(longitude);
    });
    const file = writeExr([
      exrChannels([{ name: "Y", fields: words(2, 0, 1, 1) }]),
      exrAttribute("compression", "compression", Uint8Array.of(0)),
      exrAttribute("dataWindow", "box2i", words(0, 0, width - 1, width / 2 - 1)),
      exrAttribute("envmap", "envmap", Uint8Array.of(0)),
    ], Array.from({ length: width / 2 }, (_, y) => bytes(words(y, 4 * width), bytesOf(row))));
    const [, , z, x] = projectSh(await decodeEnvironment(file), { channels: 1 }).data;
    assertClose([x, z], [0.6, 0.3].map((share) => share * 0.488603 * Math.PI ** 2 / 2), 0.005);
  }
});

Deno.test("OpenEXR's own cube layout is turned into ours", async () => {
  // Each texel holds the z of its direction, by OpenEXR's table of faces.
  const zs = [[-1, 1, -1, 1], [1, -1, 1, -1], [1, 1, -1, -1], [-1, -1, 1, 1], [1, 1, 1, 1], [
    -1,
    -1,
    -1,
    -1,
  ]].flat();
  const file = writeExr(
    [
      exrChannels([{ name: "Y", fields: words(2, 0, 1, 1) }]),
      exrAttribute("compression", "compression", Uint8Array.of(0)),
      exrAttribute("dataWindow", "box2i", words(0, 0, 1, 11)),
      exrAttribute("envmap", "envmap", Uint8Array.of(1)),
    ],
    Array.from(
      { length: 12 },
      (_, y) => bytes(words(y, 8), bytesOf(new Float32Array(zs.slice(2 * y, 2 * y + 2)))),
    ),
  );
  const expected = zs.map((_, i) =>
    Math.sign(cubeTexelDirection({ face: i >> 2, x: i & 1, y: i >> 1 & 1 }, 2)[2])
  );
  assertEquals([...(await decodeImage(file)).data], expected);
});

Deno.test("every half becomes its float", async () => {
  const halves = Uint16Array.from({ length: 65536 }, (_, bits) => bits);
  const file = writeExr([
    exrChannels([{ name: "Y", fields: words(1, 0, 1, 1) }]),
    exrAttribute("compression", "compression", Uint8Array.of(0)),
    exrAttribute("dataWindow", "box2i", words(0, 0, 65535, 0)),
  ], [bytes(words(0, 2 * 65536), bytesOf(halves))]);
  assertEquals([...(await decodeImage(file)).data], [...new Float16Array(halves.buffer)]);
});

Deno.test("luminance with subsampled chroma becomes RGB", async () => {
  const halves = (...values: number[]) => bytesOf(Float16Array.from(values));
  const channel = (name: string, step: number) => ({ name, fields: words(1, 0, step, step) });
  const file = writeExr([
    exrChannels([channel("BY", 2), channel("RY", 2), channel("Y", 1)]),
    exrAttribute("compression", "compression", Uint8Array.of(0)),
    exrAttribute("dataWindow", "box2i", words(0, 0, 1, 1)),
  ], [bytes(words(0, 8), halves(-0.5, 1, 1, 2)), bytes(words(1, 4), halves(3, 4))]);
  const green = (1 - 2 * 0.2126 - 0.5 * 0.0722) / 0.7152;
  assertClose(
    (await decodeImage(file)).data,
    [1, 2, 3, 4].flatMap((y) => [2 * y, green * y, y / 2]),
    1e-6,
  );
});

peerTest(
  "OpenEXR with bytes changed loads or throws an InputError",
  "oiiotool",
  async ({ write, read, run }) => {
    write("source.exr", await encodeExr(smooth));
    run(`source.exr --cut 40x20 --ch R,G,B,A=R ${SAVE_ALL}`);
    const random = seededRandom(3);
    for (const compression of COMPRESSIONS) {
      const file = read(`${compression}.exr`);
      for (let round = 0; round < 20; round++) await assertSurvivesDamage(file, random);
    }
  },
);

peerTest(
  "parts and mip levels after the first are passed over",
  "oiiotool",
  async ({ write, read, run }) => {
    write("source.exr", await encodeExr(smooth));
    run("source.exr -otex mipped.exr source.exr --mulc 2 --siappend -o parts.exr");
    const warnings: string[] = [];
    for (const name of ["mipped.exr", "parts.exr"]) {
      const { data } = await decodeImage(read(name), {
        onWarning: (message) => warnings.push(message),
      });
      assertClose(data, smooth.data, 1e-3, name);
    }
    assertEquals(warnings, ["left out 1 part after the first"]);
    run("source.exr --chnames U,V,W -o vectors.exr");
    await assertRejects(() => decodeImage(read("vectors.exr")), InputError, '["U","V","W"]');
  },
);
