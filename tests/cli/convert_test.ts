import { assertEquals, assertStringIncludes } from "@std/assert";
import {
  convertImage,
  cubeMapToFaces,
  decodeCubeMap,
  decodeImage,
  encodeCubeMap,
  encodePfm,
  encodePng,
  panoramaToCubeMap,
  toneMap,
  toSrgbImage,
} from "../../images/mod.ts";
import { assertClose, noise, noisyCube } from "../images/_fixtures.ts";

const CLI = new URL("../../cli/mod.ts", import.meta.url).href;

interface Folder {
  convert(line: string): { code: number; stdout: string; stderr: string };
  read(name: string): Uint8Array;
  names(): string[];
}

/** A test in a folder that holds the given files. */
function convertTest(
  name: string,
  files: Record<string, Uint8Array>,
  test: (folder: Folder) => Promise<void> | void,
) {
  Deno.test(`convert: ${name}`, async () => {
    const cwd = Deno.makeTempDirSync(), decoder = new TextDecoder();
    try {
      for (const [file, bytes] of Object.entries(files)) {
        Deno.writeFileSync(`${cwd}/${file}`, bytes);
      }
      await test({
        convert(line) {
          const args = [
            "run",
            "-q",
            "--allow-read",
            "--allow-write",
            CLI,
            "convert",
            ...line.split(" "),
          ];
          const { code, stdout, stderr } = new Deno.Command(Deno.execPath(), { args, cwd })
            .outputSync();
          return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
        },
        read: (file) => Deno.readFileSync(`${cwd}/${file}`),
        names: () => [...Deno.readDirSync(cwd)].map((entry) => entry.name).sort(),
      });
    } finally {
      Deno.removeSync(cwd, { recursive: true });
    }
  });
}

const sky = noise({ width: 16, height: 8 }), skyFile = { "sky.pfm": encodePfm(sky) };
const cube = noisyCube(4, "rgba8"),
  cubeFile = { "cube.dds": await encodeCubeMap(cube, { format: "dds" }) };

convertTest("a picture stays a picture", skyFile, async ({ convert, read }) => {
  assertEquals(convert("sky.pfm new/sky.EXR --encoding float"), {
    code: 0,
    stdout: "new/sky.EXR\n",
    stderr: "",
  });
  assertEquals(await decodeImage(read("new/sky.EXR")), sky);
  assertStringIncludes(convert("sky.pfm cut.png").stderr, "warning: clamped");
  assertEquals(await decodeImage(read("cut.png")), toSrgbImage(sky));
  convert("sky.pfm soft.png --tone-map soft --exposure 0.5");
  assertEquals(await decodeImage(read("soft.png")), toneMap(sky, { exposure: 0.5 }));
});

convertTest("a panorama becomes a cube map in a container", skyFile, async ({ convert, read }) => {
  convert("sky.pfm sky.ktx2 --size 2 --mipmaps");
  const { levels } = await decodeCubeMap(read("sky.ktx2"));
  assertEquals(levels.length, 2);
  assertClose(
    convertImage(levels[0], "rgb32f").data,
    panoramaToCubeMap(sky, { size: 2 }).levels[0].data,
    1e-3,
  );
  convert("sky.pfm flat.ktx2 --from picture");
  assertEquals((await decodeImage(read("flat.ktx2"))).depth, 1);
});

convertTest(
  "texels survive containers, crosses and six files",
  cubeFile,
  async ({ convert, read }) => {
    convert("cube.dds cube.ktx");
    assertEquals(await decodeCubeMap(read("cube.ktx")), cube);
    assertStringIncludes(convert("cube.ktx {face}.png").stderr, "choose it with --level");
    assertEquals(await decodeImage(read("ny.png")), cubeMapToFaces(cube)[3]);
    convert("{face}.png cross.png --layout vertical-cross");
    convert("cross.png back.ktx2");
    assertEquals((await decodeCubeMap(read("back.ktx2"))).levels, [cube.levels[0]]);
    convert("cube.dds small.png --level 1 --layout horizontal-strip");
    assertEquals((await decodeCubeMap(read("small.png"))).levels, [cube.levels[1]]);
  },
);

const holed = noise({ width: 3, height: 3 });
holed.data[4] = NaN;

convertTest("a NaN is replaced and counted", { "nan.pfm": encodePfm(holed) }, ({ convert }) => {
  assertStringIncludes(
    convert("nan.pfm clean.hdr").stderr,
    "nan.pfm: replaced 1 NaN or infinite pixel ",
  );
});

const cutFile = { "cut.png": (await encodePng(sky)).slice(0, 60) };

convertTest(
  "bad input is 1, bad usage is 2, and nothing is written",
  cutFile,
  ({ convert, names }) => {
    for (
      const [line, code, message] of [
        ["cut.png out.hdr", 1, "cut.png: the file is truncated"],
        ["missing.png out.hdr", 1, "missing.png"],
        ["cut.png", 2, "IN and OUT"],
        ["cut.png out.jpg", 2, "OUT must end in"],
        ["cut.png out.exr --encoding byte", 2, 'no encoding "byte"'],
        ["cut.png out.dds --layout panorama", 2, "--layout"],
      ] as const
    ) {
      const result = convert(line);
      assertEquals(result.code, code);
      assertStringIncludes(result.stderr, message);
    }
    assertEquals(names(), ["cut.png"]);
  },
);
