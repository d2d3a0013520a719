import { assert, assertEquals, assertRejects } from "@std/assert";
import { createImage, decodeImage, encodeImage } from "../../images/mod.ts";
import { seededRandom } from "../_random.ts";

const size = { width: 9, height: 4 };
const picture = createImage({ ...size, data: Float32Array.from({ length: 108 }, seededRandom(1)) });

for (const format of ["hdr", "exr", "pfm", "png", "ktx2"] as const) {
  Deno.test(`${format} is decoded into \`out\`, which must fit`, async () => {
    const file = await encodeImage(picture, { format }), expected = await decodeImage(file);
    const out = createImage({ ...size, format: expected.format }), { data } = out;
    data.fill(7);
    assert(await decodeImage(file, { out }) === out && out.data === data);
    assertEquals(out, expected);

    const turned = createImage({ width: 4, height: 9, format: expected.format });
    for (const out of [turned, createImage({ ...size, format: "gray32f" })]) {
      await assertRejects(() => decodeImage(file, { out, file: "a" }), RangeError, "a is 9×4");
      assert(out.data.every((value) => value === 0));
    }
  });
}
