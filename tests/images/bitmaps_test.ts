import { assertEquals, assertRejects } from "@std/assert";
import {
  convertImage,
  decodeImage,
  detectImageType,
  encodePng,
  resizeImage,
} from "../../images/mod.ts";
import { InputError } from "../../streams/input_error.ts";
import { MAPPED_TGA, MASKED_BMP, RUN_BMP, SMALL_GIF } from "./_bitmaps.ts";
import { assertClose, bytes, noise, peerTest } from "./_fixtures.ts";

const COLORS: Record<string, number[]> = {
  r: [255, 0, 0, 255],
  b: [0, 0, 255, 255],
  k: [0, 0, 0, 255],
  ".": [0, 0, 0, 0],
};

async function assertPicture(file: Uint8Array, format: string, rows: string[]): Promise<void> {
  const image = await decodeImage(file);
  assertEquals([image.format, image.width, image.height], [format, rows[0].length, rows.length]);
  assertEquals(
    [...convertImage(image, "rgba8").data],
    [...rows.join("")].flatMap((c) => COLORS[c]),
  );
}

Deno.test("BMP runs, jumps and masks, a TGA's map and corner, and a GIF's place on its screen", async () => {
  await assertPicture(RUN_BMP, "rgb8", ["kkrbr", "kkkkk", "rbrbb"]);
  await assertPicture(MAPPED_TGA, "rgb8", ["bbr", "rrb"]);
  await assertPicture(SMALL_GIF, "rgba8", [".bb", ".br"]);
  assertEquals([...(await decodeImage(MASKED_BMP)).data], [17, 34, 51, 255, 170, 187, 204, 136]);
});

Deno.test("a TGA whose alpha is 0 throughout is opaque", async () => {
  const header = [0, 0, 2, ...Array(9).fill(0), 2, 0, 1, 0, 32, 8];
  await assertPicture(bytes(header, [0, 0, 255, 0, 255, 0, 0, 0]), "rgb8", ["rb"]);
  await assertPicture(bytes(header, [0, 0, 255, 255, 0, 0, 0, 0]), "rgba8", ["r."]);
});

Deno.test("a GIF, BMP or TGA that is cut short, or declares too much, says so", async () => {
  for (
    const [file, spare] of [[SMALL_GIF, 1], [RUN_BMP, 0], [MASKED_BMP, 2], [MAPPED_TGA, 0]] as const
  ) {
    for (let length = 16; length < file.length - spare; length++) {
      await assertRejects(() => decodeImage(file.subarray(0, length)), InputError, "truncated");
    }
  }
  for (
    const [file, width, height] of [[SMALL_GIF, 6, 8], [RUN_BMP, 18, 22], [
      MAPPED_TGA,
      12,
      14,
    ]] as const
  ) {
    const huge = file.slice();
    huge[width + 1] = huge[height + 1] = 32;
    await assertRejects(() => decodeImage(huge), InputError, "need at least");
  }
});

Deno.test("the start of a binary STL or of a text is taken for no TGA or BMP", () => {
  for (
    const head of [
      new Uint8Array(16),
      bytes("BMW 320i, exported"),
      bytes([0, 0, 2], new Uint8Array(13)),
    ]
  ) {
    assertEquals(detectImageType(head), undefined);
  }
});

peerTest(
  "ImageMagick's GIF, BMP and TGA of every kind",
  "convert",
  async ({ write, read, run }) => {
    const source = resizeImage(noise({ width: 40, height: 30 }, "rgba8"), {
      width: 131,
      height: 97,
    });
    write("source.png", await encodePng(source));
    const mapped = (colors: number) => `-alpha off -colors ${colors} -type Palette`;
    const kinds = [
      "gif87:|-alpha off",
      "gif:|-interlace GIF",
      "gif:|-alpha off -colors 2",
      "gif:|-alpha off -fill red -colorize 100",
      "bmp:|-type TrueColorAlpha",
      "bmp:|-alpha off -define bmp:subtype=RGB565",
      "bmp:|-alpha off -define bmp:subtype=RGB555",
      "bmp3:|-alpha off",
      `bmp3:|${mapped(200)} -compress RLE`,
      ...[2, 16, 200].flatMap((n) =>
        ["bmp2", "bmp3"].map((to) => `${to}:|${mapped(n)} -compress None`)
      ),
      ...["None", "RLE"].flatMap((packing) =>
        ["-type TrueColorAlpha", "-alpha off", "-alpha off -colorspace Gray", mapped(50)]
          .map((type) => `tga:|${type} -compress ${packing} -orient TopLeft`)
      ),
      "tga:|-alpha off -orient BottomLeft",
    ];
    for (const kind of kinds) {
      const [type, args] = kind.split("|");
      run(
        `source.png ${args} -write ${type}theirs +delete ${type}theirs -auto-orient -depth 8 rgba:raw`,
      );
      // Readers round a channel of five or six bits each in their own way.
      const image = convertImage(await decodeImage(read("theirs")), "rgba8");
      assertClose(image.data, read("raw"), args.includes("RGB5") ? 1 : 0, kind);
    }
  },
);
