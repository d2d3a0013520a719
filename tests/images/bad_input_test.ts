import { assertEquals, assertRejects } from "@std/assert";
import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";
import { decodeImage, encodeCubeMap, resizeCubeMap } from "../../images/mod.ts";
import { InputError } from "../../streams/input_error.ts";
import { seededRandom } from "../_random.ts";
import { assertSurvivesDamage, bytes, noisyCube } from "./_fixtures.ts";

const cube = resizeCubeMap(noisyCube(1), { size: 4, mipmaps: true });

/** Changes the width in a file's header to a million. */
const WIDEN = {
  hdr: (file: Buffer) => bytes(file.toString("latin1").replace("+X 16", "+X 1000000")),
  pfm: (file: Buffer) => bytes(file.toString("latin1").replace("16 8", "1000000 8")),
  exr: (file: Buffer) => void file.writeInt32LE(1e6, file.indexOf("box2i") + 18),
  png(file: Buffer) {
    file.writeInt32BE(1e6, 16);
    file.writeUInt32BE(crc32(file.subarray(12, 29)), 29);
  },
  // A cube's faces are square, so its height changes too.
  ktx2: (file: Buffer) => void file.fill(bytes([0, 16, 0, 0]), 20, 28),
  ktx: (file: Buffer) => void file.fill(bytes([0, 16, 0, 0]), 36, 44),
  dds: (file: Buffer) => void file.fill(bytes([0, 16, 0, 0]), 12, 20),
};

for (const format of Object.keys(WIDEN) as (keyof typeof WIDEN)[]) {
  const file = await encodeCubeMap(cube, { format });

  Deno.test(`${format}: cut anywhere, it is an error that says so`, async () => {
    for (let length = 1; length < file.length; length++) {
      const error = await assertRejects(
        () => decodeImage(file.slice(0, length), { file: "cut" }),
        InputError,
        "truncated",
      );
      assertEquals(error.file, "cut");
    }
  });

  Deno.test(`${format}: more pixels than the file holds, or than the limit, are refused`, async () => {
    const copy = Buffer.from(file), widened = WIDEN[format](copy) ?? copy;
    await assertRejects(() => decodeImage(widened), InputError);
    await assertRejects(() => decodeImage(file, { maxPixels: 95 }), InputError, "limit of 95");
  });

  Deno.test(`${format}: it may lie anywhere in a buffer, which is left alone`, async () => {
    const shifted = Buffer.from(bytes([0], file, [0])).subarray(1, -1);
    assertEquals(await decodeImage(shifted), await decodeImage(file));
    assertEquals(new Uint8Array(shifted), file);
  });

  Deno.test(`${format}: with bytes changed, it loads or throws an InputError`, async () => {
    const random = seededRandom(file.length);
    for (let round = 0; round < 400; round++) await assertSurvivesDamage(file, random);
  });
}
